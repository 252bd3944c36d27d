"""Python's end of the audio thread: posts events, renders offline, and frees what the audio thread is done with."""

import math
import threading
from collections import deque
from typing import Any

import numpy as np

from dsp.gain import GLIDE_S
from dsp.limiter import LIMITER_STATE, limit, limiter_patch
from dsp.native.kernel import load_all
from dsp.native.records import FLOAT, LONG
from dsp.native.setup import Setup, aligned_zeros, span_of
from dsp.quantum import QUANTUM
from engines.common.layer_kernel import BUS, play_layer
from engines.common.source import BATCH
from synth.control.rack import Rack
from synth.control.tape import TAPE_FRAMES, TapeReader
from synth.control.unit import Unit
from synth.model.session import PARTS, POLYPHONY
from synth.realtime.events import apply_events
from synth.realtime.records import MIXER
from synth.realtime.render import REQUEST, render
from synth.realtime.ring import Event, Kind, RingWriter, publish_count, publish_word

STEM_CHANNELS = 2 * (PARTS + 1)

_FADE_S = 0.005  # of what is stolen, silenced or replaced
_MOST_KEPT = 32  # replaced racks and units, which take megabytes each


class Core:
    """All calls but `render` and the meters need the synthesizer's lock."""

    def __init__(self, sample_rate: int) -> None:
        load_all([render, play_layer, apply_events, publish_word])
        self.sample_rate = sample_rate
        self.latency_frames = 0
        self.is_live = False  # if so, a device renders
        self.due_frame = 0  # of the events that are posted next
        self._setup = Setup(sample_rate)
        self._mixer = aligned_zeros(1, MIXER)
        self.mixer = self._mixer.reshape(())
        self.mixer_address = self._mixer.ctypes.data
        self.render_kernel = render.address

        quantum_s = QUANTUM / sample_rate
        self.mixer["events_kernel"], self.mixer["polyphony"] = apply_events.address, POLYPHONY
        self.mixer["tempo"]["beats_per_s"] = 2
        work = self.mixer["work"]
        work["quantum_s"] = quantum_s
        work["fade_step"] = 1.0001 / max(2, round(_FADE_S / quantum_s))
        work["glide_share"] = 1 - math.exp(-quantum_s / GLIDE_S)
        work["layer"]["batch"], _ = self._setup.zeros(1, BATCH)

        self._ring = RingWriter(self.mixer["ring"], self._setup)
        self._frames_delivered = self.mixer["frames_delivered"]
        self._render, self._apply_events = render.function_pointer(), apply_events.function_pointer()
        self._request = np.zeros(1, REQUEST)
        self._tape: np.ndarray | None = None
        self._rendering = threading.Lock()
        self._outdated: deque[tuple[int, Any]] = deque()  # each is in use until so many events are applied
        self._ringing_out: list[Rack | Unit] = []

    @property
    def frame(self) -> int:
        return int(self._frames_delivered)

    @property
    def is_silent(self) -> bool:
        return not self.mixer["is_sounding"] and self._ring.applied == self._ring.posted

    def take_peak(self) -> float:
        """The highest level before the limiter since the last call."""
        peak, self.mixer["peak"] = float(self.mixer["peak"]), 0
        return peak

    def take_part_peaks(self) -> list[float]:
        """The same for each part, after its fader."""
        peaks, self.mixer["parts"]["peak"] = self.mixer["parts"]["peak"].tolist(), 0
        return list(peaks)

    @property
    def faults(self) -> int:
        """How often a note, an effect or the mix has been silenced because its sound was not finite."""
        return int(self.mixer["work"]["faults"] + self.mixer["work"]["layer"]["faults"])

    def _lend(self, span: np.ndarray, array: np.ndarray) -> None:
        """The count goes last, and through a call that orders it: until then the audio thread sees an empty span."""
        span["address"], count = self._setup.span(array)
        publish_count(span["count"], count)

    def tape(self) -> TapeReader:
        """A new reader of the output from now on, after the limiter."""
        with self._rendering:
            if self._tape is None:
                self._tape = aligned_zeros(2 * TAPE_FRAMES, FLOAT)
                self._lend(self.mixer["tape"], self._tape)
        return TapeReader(self._tape, self.mixer["frames_mixed"])

    def enable_stems(self) -> None:
        """Channels beyond the second then carry each part in turn, and last the system effects. None is limited."""
        if not self.mixer["stems"]["count"]:
            self._lend(self.mixer["stems"], aligned_zeros(PARTS + 1, BUS))

    def set_tempo(self, bpm: float, beat: float | None = None) -> None:
        """`beat` is the place in the song, in quarter notes; without it the count carries on."""
        self.store(self.mixer["tempo"]["beats_per_s"], min(max(bpm, 1), 10000) / 60)
        if beat is not None:
            self.store(self.mixer["tempo"]["beats"], max(beat, 0))

    def limit(self) -> None:
        """Puts the limiter last. Call it before anything renders."""
        patch = limiter_patch(self.sample_rate)
        self.mixer["limiter_patch"] = self._setup.address(patch)
        self.mixer["limiter_state"], _ = self._setup.zeros(1, LIMITER_STATE)
        self.mixer["limiter_kernel"] = limit.address
        self.latency_frames = int(patch["delay_frames"])

    def unlimit(self) -> None:
        """Call it while nothing renders."""
        self.mixer["limiter_kernel"] = self.latency_frames = 0

    def post(self, event: Event) -> None:
        self._ring.post(event, self.due_frame)
        if self._ring.has_backlog:
            self.tidy()

    def store(self, field: np.ndarray, value: float) -> None:
        """Sets one FLOAT, DOUBLE or LONG field of a record that the audio thread is using."""
        if field.dtype == FLOAT:
            self.post(Event(Kind.STORE_VALUE, target=field.ctypes.data, value=value))
        else:
            self.post(
                Event(Kind.STORE_WORD, target=field.ctypes.data, word=int(np.array(value, field.dtype).view(LONG)))
            )

    def keep_until_applied(self, memory: Any) -> None:
        """Keeps what the events posted so far replace, or point to."""
        self._outdated.append((self._ring.posted, memory))

    def ring_out(self, old: Rack | Unit) -> None:
        """Keeps a rack or unit that was replaced until the audio thread has let go of it."""
        self._ringing_out.append(old)

    def tidy(self) -> None:
        """Moves waiting events into the ring, and frees what is no longer in use."""
        if not self.is_live and self._rendering.acquire(blocking=False):  # else the renderer applies them
            try:
                self._apply_events(self.mixer_address, 0, 0)
            finally:
                self._rendering.release()
        self._ring.flush()
        while self._outdated and self._outdated[0][0] <= self._ring.applied:
            self._outdated.popleft()
        self._ringing_out = [old for old in self._ringing_out if not old.record["is_finished"]]

    @property
    def needs_tidying(self) -> bool:
        return self._ring.has_backlog or bool(self._outdated or self._ringing_out)

    @property
    def has_backlog(self) -> bool:
        return self._ring.has_backlog

    @property
    def is_crowded(self) -> bool:
        """Whether whoever sends ahead should let the audio catch up."""
        return self.has_backlog or len(self._ringing_out) > _MOST_KEPT

    def render(self, audio: np.ndarray) -> None:
        """Fills a contiguous float32 array of shape (frames, channels)."""
        with self._rendering:
            self._request[0] = span_of(audio), audio.shape[1]
            self._render(self.mixer_address, 0, self._request.ctypes.data)
