"""A synthesizer that plays on a device. The MIDI thread reads ports and reports; another looks after the device."""

import gc
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Protocol, Self

import mido

from synth.control.core import Core
from synth.errors import SynthError, SynthWarning
from synth.live import devices
from synth.live.clock import FrameClock
from synth.live.devices import Device
from synth.live.forks import left_open_by_forks
from synth.live.inputs import Inputs
from synth.live.output import Output
from synth.studio.dispatcher import Dispatcher

_POLL_S = 0.0005
_WATCH_S = 0.05
_RETRY_S = 0.5
_SWITCH_INTERVAL_S = 0.0002  # the longest that another thread's Python code keeps the MIDI thread waiting
_FADE_S = 0.1
_LONGEST_FADE_WAIT_S = 1.0
_STALLED_AFTER_S = 3.0


class Playable(Protocol):
    """What a player needs of `Synth`, which lies above this package."""

    sample_rate: int
    core: Core

    @property
    def dispatcher(self) -> Dispatcher: ...
    def go_live(self) -> bool: ...
    def panic(self) -> None: ...
    def fade_out(self) -> None: ...
    def fade_in(self) -> None: ...
    def close(self) -> None: ...


def _warn(text: str) -> None:
    warnings.warn(text, SynthWarning, stacklevel=2)


class Player:
    """Plays through the limiter inside a `with` block. When that ends, the sound fades out and all notes end.

    `notify` is told, from another thread, when the device goes away and when it is back.
    """

    def __init__(
        self,
        synth: Playable,
        device: Device,
        buffer_frames: int | None = None,
        has_part_outputs: bool = False,
        notify: Callable[[str], None] = _warn,
    ) -> None:
        self.synth = synth
        self.inputs: Inputs | None = None
        self.is_away = False  # whether the device has gone or stalled
        self.taps: list[Callable[[mido.Message, int], None]] = []  # told all that the musician plays, with its frame
        self._open_output = lambda: Output(device, synth.core, buffer_frames, has_part_outputs)
        self._notify = notify
        self._closing = threading.Event()
        self._device_lock = threading.Lock()  # held to watch, close or reopen the output, or to open its MIDI ports
        self._threads: list[Future[None]] = []

    def __enter__(self) -> Self:
        synth = self.synth
        with ExitStack() as stack:
            if not synth.go_live():
                raise SynthError("this synthesizer is already playing on a device")
            stack.callback(synth.close)
            stack.enter_context(synth.core.lent_to_device())
            stack.callback(synth.dispatcher.played.add(self._tap))
            stack.enter_context(responsive_interpreter())
            self.output = self._open_output()
            self._clock = FrameClock(synth.sample_rate, self.frame)
            stack.callback(self._end_notes)
            stack.callback(self._fade_and_close)
            pool = stack.enter_context(ThreadPoolExecutor(2, "halosynth-player"))
            stack.callback(self._closing.set)
            self._threads = [pool.submit(self._relay), pool.submit(self._look_after_device)]
            self._stack = left_open_by_forks(stack.pop_all())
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
        """The latency of the device, plus that of the limiter, of rate conversion and of blocks that split quanta."""
        return self.output.latency_s + self.output.own_latency_s

    @property
    def description(self) -> str:
        output, synth = self.output, self.synth
        converted = "" if output.sample_rate == synth.sample_rate else f" (converted from {synth.sample_rate})"
        return f"{self.device.title}, {output.sample_rate} Hz{converted}, {1000 * self.latency_s:.1f} ms"

    def play(self, message: mido.Message) -> None:
        """Plays a message as if it came from a MIDI input."""
        self.synth.dispatcher.send(message, self._due_frame(), can_be_learned=True)

    def listen(self, wanted: Sequence[str] = ()) -> Inputs:
        """Opens the MIDI inputs, and plays what arrives from now on."""
        with self._device_lock:
            if not self.inputs:
                self.inputs = Inputs(self.output, wanted)
                self.synth.dispatcher.redeem = self.inputs.redeem
                self.inputs.join()
        return self.inputs

    def check(self) -> None:
        """Raises what has ended one of its threads."""
        for thread in self._threads:
            if thread.done():
                thread.result()

    def _tap(self, message: mido.Message, frame: int) -> None:
        for tap in self.taps:
            tap(message, frame)

    def _due_frame(self) -> int:
        return self._clock.frame(self.frame, time.perf_counter(), self.output.delay_frames)

    def _relay(self) -> None:
        dispatcher = self.synth.dispatcher
        while not self._closing.is_set():
            frame = self._due_frame()
            for message in self.inputs.read(frame, self._clock.buffer_s) if self.inputs else ():
                dispatcher.send(message, frame, can_be_learned=True)
            dispatcher.answer()
            time.sleep(_POLL_S)

    def _look_after_device(self) -> None:
        while not self._closing.wait(_WATCH_S):
            with self._device_lock:
                self.output.watch()
                if self.inputs and not self.output.has_failed:
                    self.inputs.watch()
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
        with self._device_lock:
            self.output.close()
            if self.inputs:
                self.inputs.leave()
        played_at_s = tried_at_s = time.monotonic()
        while not self._closing.wait(_WATCH_S):
            then_s, played_at_s = played_at_s, time.monotonic()
            self.output.render_and_discard(round(min(played_at_s - then_s, _RETRY_S) * self.synth.sample_rate))
            if played_at_s - tried_at_s > _RETRY_S:
                if self._reopen():
                    return
                tried_at_s = time.monotonic()

    def _reopen(self) -> bool:
        with self._device_lock:
            if (is_back := self.output.reopen()) and self.inputs:
                self.inputs.join()
        return is_back

    def _fade_and_close(self) -> None:
        try:
            self.synth.fade_out()
            faded_frame = self.frame + round((_FADE_S + 2 * self.output.latency_s) * self.synth.sample_rate)
            deadline_s = time.monotonic() + _LONGEST_FADE_WAIT_S
            while self.frame < faded_frame and self.output.is_open and time.monotonic() < deadline_s:
                time.sleep(0.005)
        finally:
            self.output.close()
            if self.inputs:
                self.inputs.close()

    def _end_notes(self) -> None:
        """Leaves the synthesizer silent. It still counts as live, so no other thread can render meanwhile."""
        synth, fade_frames = self.synth, round(_FADE_S * self.synth.sample_rate)
        # A panic passes the messages that wait for their frame, so those are played first.
        self.output.render_and_discard(max(self._clock.latest_frame - synth.core.frame, 0) + fade_frames)
        synth.panic()
        self.output.render_and_discard(fade_frames)
        synth.dispatcher.answer()
        synth.dispatcher.redeem = None
        synth.fade_in()


@contextmanager
def playing(
    synth: Playable, device: str | None, buffer_frames: int | None, midi: Sequence[str] | None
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
