"""A synthesizer at play. Its sound goes to a device, one thread feeds it MIDI, and another looks after the device."""

import gc
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Self

import mido

from synth.errors import SynthWarning
from synth.live import devices
from synth.live.backing import Backing
from synth.live.clock import FrameClock
from synth.live.devices import Device
from synth.live.midi_input import MidiInput
from synth.live.output import Output
from synth.midi.thinning import thinned
from synth.model.session import POLYPHONY
from synth.synthesizer import Synth

_POLL_S = 0.0005
_FLOOD_MESSAGES = 32  # in one poll: more than any player sends
_WATCH_S = 0.05
_RETRY_S = 0.5
_SWITCH_INTERVAL_S = 0.0002  # the longest that another thread's Python code keeps the MIDI thread waiting
_FADE_S = 0.1
_LONGEST_FADE_WAIT_S = 1.0
_STALLED_AFTER_S = 3.0


def _warn(text: str) -> None:
    warnings.warn(text, SynthWarning, stacklevel=2)


class Player:
    """Plays through the limiter inside a `with` block. When that ends, the sound fades out and all notes end.

    `notify` is told, from another thread, when the device goes away and when it is back.
    """

    def __init__(
        self,
        synth: Synth,
        device: Device,
        buffer_frames: int | None = None,
        has_part_outputs: bool = False,
        notify: Callable[[str], None] = _warn,
    ) -> None:
        self.synth = synth
        self.inputs: MidiInput | None = None
        self.backing: Backing | None = None  # a song to play along with
        self.is_away = False  # the device
        self.taps: list[Callable[[mido.Message, int], None]] = []  # told all that the musician plays, with its frame
        self._open_output = lambda: Output(device, synth.core, buffer_frames, has_part_outputs)
        self._notify = notify
        self._last_due_frame = 0
        self._sending = threading.local()
        self._typed: deque[mido.Message] = deque()
        self._closing = threading.Event()
        self._ports = threading.Lock()  # they are closed and opened along with a JACK output
        self._threads: list[Future[None]] = []

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.synth.go_live()
            stack.callback(self._hand_back)
            stack.callback(self.synth.watch_midi(self._tap))
            self.synth.core.limit()
            stack.enter_context(responsive_interpreter())
            self.output = self._open_output()
            stack.callback(self._fade_and_close)
            pool = stack.enter_context(ThreadPoolExecutor(2, "halosynth-player"))
            stack.callback(self._closing.set)
            self._threads = [pool.submit(self._relay), pool.submit(self._look_after_device)]
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    @property
    def device(self) -> Device:
        return self.output.device

    @property
    def frame(self) -> int:
        """The first frame, on the synthesizer's count, that the device has not asked for yet."""
        return self.output.frame

    @property
    def latency_s(self) -> float:
        """The device's and the limiter's."""
        return self.output.latency_s + self.synth.core.latency_frames / self.synth.sample_rate

    @property
    def description(self) -> str:
        output, synth = self.output, self.synth
        converted = "" if output.sample_rate == synth.sample_rate else f" (converted from {synth.sample_rate})"
        return f"{self.device.title}, {output.sample_rate} Hz{converted}, {1000 * self.latency_s:.1f} ms"

    def send(self, message: mido.Message, frame: int, is_played: bool = False) -> None:
        """Unless it `is_played`, it is a song's: the taps are not told, and its controllers are not learned."""
        self._last_due_frame = frame
        self._sending.timing = frame, is_played
        try:
            self.synth.send(message, frame, can_be_learned=is_played)
        finally:
            del self._sending.timing

    def _tap(self, message: mido.Message) -> None:
        """Also hears what others, such as OSC, send straight to the synthesizer."""
        frame, is_played = getattr(self._sending, "timing", None) or (self.synth.frame, True)
        for tap in self.taps if is_played else ():
            tap(message, frame)

    def play(self, message: mido.Message) -> None:
        """As if it came from a MIDI input."""
        self._typed.append(message)

    def listen(self, wanted: Sequence[str] = ()) -> MidiInput:
        """Opens the MIDI inputs, and plays what arrives from now on."""
        with self._ports:
            self.inputs = self.inputs or MidiInput(wanted)
        return self.inputs

    def check(self) -> None:
        """Raises what has ended one of its threads."""
        for thread in self._threads:
            if thread.done():
                thread.result()

    def _relay(self) -> None:
        clock = FrameClock(self.synth.sample_rate)
        while not self._closing.is_set():
            messages = self._arrivals(clock.buffer_s)
            frame = clock.frame(self.frame, time.perf_counter())
            # Events keep their order, so a song that was sent ahead would hold up the keys.
            for due_frame, message in self.backing.due(frame) if self.backing else ():
                self.send(message, due_frame)
            for message in thinned(messages) if len(messages) > _FLOOD_MESSAGES else messages:
                self.send(message, frame, is_played=True)
            self.synth.poll()
            time.sleep(_POLL_S)

    def _arrivals(self, buffer_s: float) -> list[mido.Message]:
        with self._ports:
            # Opening a port after the server has gone would make JACK's library free the clients that we still hold.
            messages = self.inputs.read(buffer_s) if self.inputs and not self.output.has_failed else []
        return messages + [self._typed.popleft() for _ in range(len(self._typed))]

    def _look_after_device(self) -> None:
        while not self._closing.wait(_WATCH_S):
            self.output.watch()
            if self.output.has_failed:
                self._set_away(True)
                self._wait_for_device()
            else:
                self._set_away(self.output.stalled_s > _STALLED_AFTER_S or (self.is_away and self.output.stalled_s > 0))

    def _set_away(self, is_away: bool) -> None:
        if is_away != self.is_away:
            self.is_away = is_away
            gone = f"{self.device.title} has gone away; waiting for it to come back"
            self._notify(gone if is_away else f"the audio is back: {self.description}")

    def _wait_for_device(self) -> None:
        with self._ports:
            if self.inputs and self.device.is_jack:
                self._typed.extend(self.inputs.leave_jack())
            self.output.close()
        played_at_s = tried_at_s = time.monotonic()
        while not self._closing.wait(_WATCH_S):
            then_s, played_at_s = played_at_s, time.monotonic()
            self.output.play_to_nowhere(min(played_at_s - then_s, _RETRY_S))
            if played_at_s - tried_at_s > _RETRY_S:
                if self.output.reopen():
                    with self._ports:
                        if self.inputs:
                            self.inputs.join_drivers()
                    return
                tried_at_s = time.monotonic()

    def _fade_and_close(self) -> None:
        try:
            self.synth.fade_out()
            fade_frame = max(self.frame, self._last_due_frame)  # it waits its turn behind the messages
            faded_frame = fade_frame + round((_FADE_S + 2 * self.output.latency_s) * self.synth.sample_rate)
            deadline_s = time.monotonic() + _LONGEST_FADE_WAIT_S
            while self.frame < faded_frame and self.output.is_open and time.monotonic() < deadline_s:
                time.sleep(0.005)
        finally:
            self.output.close()
            if self.inputs:
                self.inputs.close()

    def _hand_back(self) -> None:
        synth = self.synth
        synth.close()
        synth.panic()
        synth.render(_FADE_S)
        synth.fade_in()
        synth.core.unlimit()
        synth.core.mixer["polyphony"] = POLYPHONY


@contextmanager
def playing(
    synth: Synth, device: str | None, buffer_frames: int | None, midi: Sequence[str] | None
) -> Iterator[Player]:
    """What `Synth.live` returns."""
    with Player(synth, devices.find(device), buffer_frames) as player:
        if midi is not None:
            player.listen(midi)
        yield player
        player.check()


@contextmanager
def responsive_interpreter() -> Iterator[None]:
    """The MIDI thread needs the GIL: others hand it over soon, and no collection walks all that is loaded."""
    interval_s = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()
        sys.setswitchinterval(interval_s)
