"""A synthesizer at play: its sound goes to a device, while a thread feeds it MIDI."""

import gc
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Self

import mido

from synth.errors import SynthError
from synth.live.clock import FrameClock
from synth.live.devices import Device
from synth.live.midi_input import MidiInput
from synth.live.output import Output
from synth.synthesizer import Synth

_POLL_S = 0.0005
_SWITCH_INTERVAL_S = 0.0002  # the longest that another thread's Python code keeps the MIDI thread waiting
_FADE_S = 0.1
_LONGEST_FADE_WAIT_S = 1.0
_STALLED_AFTER_S = 3.0


class Player:
    """Plays through the limiter inside a `with` block. When that ends, the synthesizer fades out for good."""

    def __init__(self, synth: Synth, device: Device, buffer_frames: int | None = None) -> None:
        self.synth = synth
        self.device = device
        self._buffer_frames = buffer_frames
        self._first_frame = self._last_due_frame = synth.frame
        self._listening: Future[None] | None = None
        self._closing = threading.Event()
        self._progress = 0, 0.0  # the device's count of frames, and when that was first seen

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.callback(self.synth.close)
            self.synth.core.limit()
            self.synth.go_live()
            stack.enter_context(_responsive_interpreter())
            self.output = Output(self.device, self.synth.core, self._buffer_frames)
            stack.callback(self._fade_and_close)
            self._progress = 0, time.monotonic()
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    @property
    def frame(self) -> int:
        """The first frame, on the synthesizer's count, that the device has not asked for yet."""
        return self._first_frame + self.output.frames

    def send(self, message: mido.Message, frame: int) -> None:
        self._last_due_frame = frame
        self.synth.send(message, frame)

    def listen(self, wanted: Sequence[str] = ()) -> MidiInput:
        """Opens the MIDI inputs, and plays what arrives from now on."""
        inputs = MidiInput(wanted)
        self._stack.callback(inputs.close)
        thread = self._stack.enter_context(ThreadPoolExecutor(1, "MIDI input"))
        self._stack.callback(self._closing.set)
        self._listening = thread.submit(self._relay, inputs)
        return inputs

    def check(self) -> None:
        """Raises if the device has gone or the MIDI thread has failed. Call it several times a second."""
        if self._listening and self._listening.done():
            self._listening.result()
        frames, since_s = self._progress
        if self.output.frames != frames:
            self._progress = self.output.frames, time.monotonic()
        elif time.monotonic() - since_s > _STALLED_AFTER_S:
            raise SynthError(f"{self.device.title} has stopped taking audio; was it unplugged, or its server stopped?")

    def _relay(self, inputs: MidiInput) -> None:
        clock = FrameClock(self.synth.sample_rate)
        while not self._closing.is_set():
            messages = inputs.read(clock.buffer_s)
            frame = self._first_frame + clock.frame(self.output.frames, time.perf_counter())
            for message in messages:
                self.send(message, frame)
            self.synth.poll()
            time.sleep(_POLL_S)

    def _fade_and_close(self) -> None:
        try:
            self.synth.fade_out()
            fade_frame = max(self.frame, self._last_due_frame)  # it waits its turn behind the messages
            faded_frame = fade_frame + round((_FADE_S + 2 * self.output.latency_s) * self.synth.sample_rate)
            deadline_s = time.monotonic() + _LONGEST_FADE_WAIT_S
            while self.frame < faded_frame and time.monotonic() < deadline_s:
                time.sleep(0.005)
        finally:
            self.output.close()


@contextmanager
def _responsive_interpreter() -> Iterator[None]:
    """The MIDI thread needs the GIL: others hand it over soon, and no collection walks all that is loaded."""
    interval_s = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()
        sys.setswitchinterval(interval_s)
