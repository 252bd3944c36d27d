"""Python's end of the audio thread: it posts events, takes reports, and renders offline."""

import math
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from dsp.gain import GLIDE_S
from dsp.limiter import LIMITER_STATE, limit, limiter_patch
from dsp.native.kernel import load_all
from dsp.native.records import FLOAT, INT
from dsp.native.setup import Setup, aligned_zeros, span_of
from dsp.quantum import QUANTUM
from engines.common.layer_kernel import BUS, play_layer
from engines.common.source import BATCH
from synth.control.keeper import Keeper
from synth.control.ring import EventWriter, ReportReader, publish_count
from synth.control.tape import TapeReader
from synth.errors import SynthError
from synth.model.session import PARTS, POLYPHONY
from synth.realtime.event import AT_ONCE, EVENT, Event, Kind
from synth.realtime.events import apply_event
from synth.realtime.publishing import publish_word
from synth.realtime.records import MIXER, TAPE_FRAMES
from synth.realtime.render import REQUEST, render
from synth.realtime.set_list import SET_LIST
from synth.realtime.timeline import run_timeline

STEM_CHANNELS = 2 * (PARTS + 1)

_FADE_S = 0.005  # of what is stolen, silenced or replaced
_LONGEST_FADE_WAIT_S = 0.6  # for a device with the largest buffer, or one that has stalled
_SLICE_FRAMES = 512 * QUANTUM  # offline, other threads and Ctrl-C get their turn between slices
_DEVICE_EVENTS = 4096  # room in the queue that Python leaves to a device's own MIDI
_HELD_EVENTS = 256
_STORES = {FLOAT: Kind.STORE_FLOAT, INT: Kind.STORE_INT}
# The fields of the mixer that outlast `clear`.
_LASTING = (
    *("work", "events", "reports", "timeline", "tape", "stems", "sample_rate", "polyphony", "is_faded_out"),
    *("learning", "limiter_kernel", "limiter_patch", "limiter_state"),
)


def number_parts(scene: np.ndarray) -> None:
    """Tells each part of a new SCENE where it is."""
    scene["parts"]["scene"], scene["parts"]["index"] = scene.ctypes.data, range(PARTS)


class Core:
    """All calls but `render` and the meters need `lock`. What is posted reaches the audio thread with `flush`."""

    def __init__(self, sample_rate: int) -> None:
        load_all([apply_event, run_timeline, render, play_layer, publish_word])
        self.lock: AbstractContextManager[object] = threading.RLock()
        self.answer: Callable[[], None] = lambda: None  # deals with all reports, and then calls `resume`
        self.sample_rate = sample_rate
        self.latency_frames = 0
        self.is_live = False  # if so, a device renders
        self.has_device = False  # its callback renders without taking a lock
        self.keeper = Keeper()
        self.tables: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()  # shared by units, across resets too
        self._setup = Setup(sample_rate)
        self._mixer = aligned_zeros(1, MIXER)
        self.mixer = self._mixer.reshape(())
        self.mixer_address = self._mixer.ctypes.data
        self.scene = self.mixer["channels"]  # the record of the one that plays, as far as Python knows
        self.render_kernel = render.address

        self._events, self.reports = EventWriter(self.mixer["events"]), ReportReader(self.mixer["reports"])
        self._timeline, self._frames_delivered = self.mixer["timeline"], self.mixer["frames_delivered"]
        self._is_waiting = self._timeline["is_waiting"]
        self._queue, self._queue_room = aligned_zeros(2 * _DEVICE_EVENTS, EVENT), 0
        self._render, self._run_timeline = render.function_pointer(), run_timeline.function_pointer(keep_gil=True)
        self._request = np.zeros(1, REQUEST)
        self._limiter_state = aligned_zeros(1, LIMITER_STATE)
        self._no_set_list = self._setup.zeros(1, SET_LIST)[0]
        self._tape: np.ndarray | None = None
        self._rendering = threading.Lock()
        self._fill_constants()
        self.clear()

    def _fill_constants(self) -> None:
        quantum_s, work, timeline = QUANTUM / self.sample_rate, self.mixer["work"], self._timeline
        self.mixer["sample_rate"], self.mixer["polyphony"] = self.sample_rate, POLYPHONY
        work["quantum_s"] = quantum_s
        work["fade_step"] = 1.0001 / max(2, round(_FADE_S / quantum_s))
        work["glide_share"] = 1 - math.exp(-quantum_s / GLIDE_S)
        work["layer"]["batch"], _ = self._setup.zeros(1, BATCH)
        timeline["kernel"], timeline["event_kernel"] = run_timeline.address, apply_event.address
        timeline["queue"]["room"] = span_of(self._queue)
        timeline["held"]["room"] = self._setup.zeros(_HELD_EVENTS, EVENT)

    def clear(self) -> None:
        """Drops all that waits and all that MIDI has moved. Offline, the mixer is then empty and at frame 0."""
        if not self.is_live:
            if self.mixer["scene"]:
                self.post(Event(Kind.POWER_ON))
            self.resume()
            while self.reports.take():
                pass
            for name in set(MIXER.names or ()).difference(_LASTING):
                self.mixer[name] = np.zeros((), MIXER[name].base)
            self._timeline["frame"] = self._timeline["end_frame"] = 0
            self._limiter_state.view(np.uint8)[:] = 0
            number_parts(self.mixer["channels"])
            self.mixer["channels"]["parts"]["channel"], self.mixer["set_list"] = range(PARTS), self._no_set_list
            self.keeper = Keeper()
        self.post(Event(Kind.POWER_ON))

    def silence(self) -> None:
        """Live, waits while all sound fades, so that none of it reaches what is installed next. It takes `lock`."""
        if self.is_live:
            with self.lock:
                self.clear()
                self.flush()
            faded_frame = int(self.mixer["frames_mixed"]) + 3 * _FADE_S * self.sample_rate
            deadline_s = time.monotonic() + _LONGEST_FADE_WAIT_S
            while not self.is_silent and self.mixer["frames_mixed"] < faded_frame and time.monotonic() < deadline_s:
                time.sleep(0.001)

    # Meters

    @property
    def frame(self) -> int:
        return int(self._frames_delivered)

    @property
    def is_silent(self) -> bool:
        """Nothing sounds, and nothing is still to come."""
        mixer, timeline = self.mixer, self._timeline
        if self._events.taken < self._events.posted or timeline["tracks"]["track"]:
            return False
        return not (timeline["queue"]["count"] or timeline["held"]["count"] or mixer["voices"] or mixer["is_sounding"])

    def take_peak(self) -> float:
        """The highest level before the limiter since the last call."""
        peak, self.mixer["peak"] = float(self.mixer["peak"]), 0
        return peak

    def take_part_peaks(self) -> list[float]:
        """The same for each part, after its fader."""
        parts = self.scene["parts"]
        peaks, parts["peak"] = parts["peak"].tolist(), 0
        return list(peaks)

    @property
    def faults(self) -> int:
        """How often a note, an effect or the mix has been silenced because its sound was not finite."""
        return int(self.mixer["work"]["faults"] + self.mixer["work"]["layer"]["faults"])

    # Outputs

    def _lend(self, span: np.ndarray, array: np.ndarray) -> None:
        """The count goes last, and through a call that orders it: until then the audio thread sees an empty span."""
        span["address"], count = self._setup.span(array)
        publish_count(span["count"], count)

    def tape(self) -> TapeReader:
        """A new reader of the output from now on, after the limiter."""
        with self.lock:
            if self._tape is None:
                self._tape = aligned_zeros(2 * TAPE_FRAMES, FLOAT)
                self._lend(self.mixer["tape"], self._tape)
        return TapeReader(self._tape, self.mixer["frames_mixed"])

    def enable_stems(self) -> None:
        """Channels beyond the second then carry each part in turn, and last the system effects. None is limited."""
        if not self.mixer["stems"]["count"]:
            self._lend(self.mixer["stems"], aligned_zeros(PARTS + 1, BUS))

    def limit(self) -> None:
        """Puts the limiter last. Call it before anything renders."""
        patch = limiter_patch(self.sample_rate)
        self._limiter_state.view(np.uint8)[:] = 0
        self.mixer["limiter_patch"] = self._setup.address(patch)
        self.mixer["limiter_state"] = self._limiter_state.ctypes.data
        self.mixer["limiter_kernel"] = limit.address
        self.latency_frames = int(patch["delay_frames"])

    def unlimit(self) -> None:
        """Call it while nothing renders."""
        self.mixer["limiter_kernel"] = self.latency_frames = 0

    # Events

    def post(self, event: Event, frame: int = AT_ONCE) -> None:
        """An event with a frame joins the timeline. If that frame is mixed already, it is due at once."""
        if frame != AT_ONCE:
            if self._queue_room <= 0:
                self._make_queue_room()
            self._queue_room -= 1
        self._events.post(event, frame)

    def _make_queue_room(self) -> None:
        needed = self._events.posted - self._events.taken + int(self._timeline["queue"]["count"]) + _DEVICE_EVENTS
        if needed > 0.75 * len(self._queue):
            self.keeper.keep(self._queue)
            self._queue = aligned_zeros(2 * needed, EVENT)
            self.post(Event(Kind.GROW_QUEUE, target=self._queue.ctypes.data, word=len(self._queue)))
        self._queue_room = len(self._queue) - needed

    def store(self, field: np.ndarray, value: float) -> None:
        """Sets one FLOAT, INT or LONG field of a record that the audio thread is using."""
        kind = _STORES.get(field.dtype, Kind.STORE_LONG)
        self.post(Event(kind, 0, field.ctypes.data, 0 if kind == Kind.STORE_FLOAT else int(value), value))

    def store_number(self, addresses: list[int], value: float) -> None:
        """Sets a live number."""
        for address in addresses:
            self.post(Event(Kind.STORE_FLOAT, 0, address, 0, value))

    def flush(self) -> None:
        """Hands over what was posted, and frees what is no longer in use. Offline, what is due is applied at once."""
        self._events.flush()
        while not self.is_live and self._events.taken < self._events.posted:
            self._run_timeline(self.mixer_address, 0, 0)
            self._events.flush()
        if self.keeper:
            self.keeper.tidy(self._events.posted, self._events.taken)

    def resume(self) -> None:
        """Lets the timeline go on after what was posted in answer to its reports."""
        if self._is_waiting:
            self.store(self._is_waiting, False)
        self.flush()

    @property
    def needs_answer(self) -> bool:
        """It needs no lock."""
        return self.reports.has_unread or bool(self._is_waiting)

    @property
    def needs_flush(self) -> bool:
        return self._events.has_backlog or bool(self.keeper)

    # Rendering

    def set_live(self, is_live: bool) -> None:
        """Call it while nothing renders."""
        self.is_live = self.mixer["is_live"] = is_live
        self.resume()

    @contextmanager
    def lent_to_device(self) -> Iterator[None]:
        """While it is live: a device's callback renders inside this block, through the limiter, and may shed notes."""
        self.limit()
        self.has_device = True
        try:
            yield
        finally:
            self.unlimit()
            self.has_device, self.mixer["polyphony"] = False, POLYPHONY

    def render(self, audio: np.ndarray) -> None:
        """Fills a contiguous float32 array of shape (frames, channels). Live, it stands in for the device."""
        if self.is_live:
            self._render_some(audio)
        else:
            self.render_offline(audio)

    def render_offline(self, audio: np.ndarray) -> None:
        done = 0
        while True:
            with self.lock:
                if self.is_live:
                    raise SynthError("this synthesizer is playing on a device, so it cannot also render")
                done += self._render_some(audio[done : done + _SLICE_FRAMES])
            self.answer()
            if done == len(audio):
                return

    def _render_some(self, audio: np.ndarray) -> int:
        """Returns how many frames, which is fewer than all if the timeline waits for an answer."""
        with self._rendering:
            first = self.frame
            self._request[0] = span_of(audio), audio.shape[1]
            self._render(self.mixer_address, 0, self._request.ctypes.data)
            return self.frame - first
