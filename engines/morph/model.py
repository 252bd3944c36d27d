"""A morph layer: its parameters, and the records that it prepares."""

import math
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from dsp.analysis.partials import BAND_EDGES_HZ, MOST_PARTIALS, Partials
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, number, pack, setting, within
from dsp.quantum import QUANTUM
from dsp.scales import FACTOR, GAIN_DB, SEMITONES, SHARE
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.morph.analysis_file import MOST_RECORDINGS, AnalysisFile
from engines.morph.built_in import built_in_recordings
from engines.morph.curves import MorphModel, Shape
from engines.morph.kernel import play_mesh
from engines.morph.mesh import Note, make_mesh
from engines.morph.noise import noise_loop
from engines.morph.records import CONTROLS, CURVE_LOW_HZ, PATCH, STATE, VOICE
from engines.morph.takes import EnvelopeModel, take_bytes

_STEP_S = 0.0027  # the time from one blend to the next: as close as an attack's frames
_GLIDE_S = 0.012  # hides a controller's steps, and still follows a tongued breath
_RANK_OCTAVES = np.log2(np.arange(1, MOST_PARTIALS + 1))
_BAND_OCTAVES = np.log2((BAND_EDGES_HZ[:-1] + BAND_EDGES_HZ[1:]) / 2 / CURVE_LOW_HZ)
_BUILT_IN_NOTES = (
    Note.model_construct(recording="soft-reed", dynamics=0.2, loop_s=(0.3, 0.4)),
    Note.model_construct(recording="loud-reed", dynamics=1.0, loop_s=(0.3, 0.4)),
    Note.model_construct(recording="string", instrument=1.0),
)


class MorphLayer(Layer):
    """Analysed recordings played as partials, and blended over pitch, dynamics and instrument."""

    kernel: ClassVar[Kernel] = play_mesh

    engine: Literal["morph"] = setting(..., "Which engine makes the sound.", "Engine")
    analysis: AnalysisFile | None = setting(
        None,
        "A file from `halosynth analyze`. Without one there are `soft-reed`, `loud-reed` and `string`.",
        "Analysis",
    )
    notes: tuple[Note, ...] = setting(
        (),
        "The recordings that it plays; if empty, the analysis's first.",
        "Notes",
        baked=True,
        max_length=MOST_RECORDINGS,
        front=True,
    )
    instrument: float = number(
        0,
        -2,
        3,
        "The position among the notes' instruments. Beyond them, it extrapolates.",
        "Instrument",
        SHARE.over(-1, 2),
        front=True,
    )
    dynamics: float = number(
        0,
        -1,
        1,
        "Added to the dynamics that velocity chose: colour, not level. Beyond the notes, it extrapolates.",
        "Dynamics",
        SHARE,
        front=True,
    )
    velocity_dynamics: float = number(
        1,
        0,
        2,
        "How far velocity chooses the dynamics; 0 always takes the softest.",
        "Velocity to dynamics",
        SHARE,
        front=True,
    )
    intensity: float = number(1, 0, 8, "A gain: level, not colour.", "Intensity", FACTOR, front=True)
    key_trend: float = number(
        0,
        0,
        1,
        "How far the change between the outermost two keys goes on beyond them.",
        "Key trend",
        SHARE,
        front=True,
    )
    keep_formants: float = number(
        1,
        0,
        1,
        "1 holds the spectral envelope still; at 0 it moves with the pitch.",
        "Keep formants",
        SHARE,
        front=True,
    )
    formant_shift_semitones: float = number(
        0,
        -36,
        36,
        "Moves the spectral envelope up: a smaller instrument.",
        "Formant shift",
        SEMITONES.over(-24, 24),
        front=True,
    )
    envelope_model: EnvelopeModel = setting(
        "table", "What finds the spectral envelope. The others are smoother.", "Envelope model", front=True
    )
    detail: float = number(
        1, 0, 3, "How much each partial departs from the spectral envelope; 1 is as recorded.", "Detail", SHARE
    )
    morph_model: MorphModel = setting(
        "partials",
        "What is blended between instruments: each partial's decibels alone, or a model of the envelope too.",
        "Morph model",
    )
    shape: Shape | None = setting(None, "A spectral envelope of your own, over the recordings'.", "Shape", front=True)
    brightness_db: float = number(
        0,
        -24,
        24,
        "Tilts the partials by this much in each octave. The level stays.",
        "Brightness",
        GAIN_DB.over(-12, 12),
    )
    harmonics: tuple[Annotated[float, within(0, 100, "Gain", FACTOR)], ...] = setting(
        (),
        "Linear gains of the partials from the fundamental up; 1 where the list ends.",
        "Harmonics",
        max_length=MOST_PARTIALS,
    )
    partials: int = number(MOST_PARTIALS, 1, MOST_PARTIALS, "The most that a note plays.", "Partials")
    noise: float = number(
        1, 0, 16, "The gain of what lay between the partials: breath, bow or hammer.", "Noise", FACTOR
    )
    inharmonicity: float = number(
        1, 0, 4, "How far the partials lie off the harmonic series; 1 is as recorded.", "Inharmonicity", SHARE
    )
    pitch_movement: float = number(
        1, 0, 4, "How much of the recordings' own vibrato and drift is kept.", "Pitch movement", SHARE
    )
    speed: float = number(
        1, 0, 16, "How quickly it moves through the recordings; 0 freezes the sound.", "Speed", FACTOR
    )
    stretch: float = number(
        0, -2, 2, "1 doubles the speed with each octave above the recordings; 0 keeps it.", "Stretch", SHARE.over(-2, 2)
    )

    @model_validator(mode="after")
    def _notes_are_known_and_apart(self) -> Self:
        recordings = self._recordings()
        indices: dict[tuple[float, float, float], int] = {}
        for index, note in enumerate(self.notes):
            if note.recording and note.recording not in recordings:
                owner = self.analysis.path.name if self.analysis else "a layer without `analysis`"
                raise ValueError(f"notes.{index}: {owner} has no `{note.recording}`, only {', '.join(recordings)}")
            if (earlier := indices.setdefault(note.place(recordings), index)) != index:
                raise ValueError(f"notes.{index} has the same key, dynamics and instrument as notes.{earlier}")
        return self

    def inactive(self) -> Reasons:
        yield from super().inactive()
        places = {note.place(self._recordings()) for note in self._notes()}
        instruments, keys = {place[:1] for place in places}, {place[:2] for place in places}
        if len(instruments) == 1:
            yield Inactive("instrument morph_model", "Needs notes of two instruments")
        if (self.instrument,) in instruments:
            yield Inactive("morph_model", "Needs Instrument between those of two notes")
        played = [note for note in self._notes() if note.instrument == self.instrument] or self._notes()
        if not self.analysis:
            yield Inactive("noise pitch_movement", "The built-in recordings have none")
        if not self.analysis and not any(note.recording == "string" for note in played):
            yield Inactive(
                "inharmonicity" + " detail" * (self.envelope_model == "table"), "The built-in reeds have none"
            )
        if len(keys) == len(instruments):
            yield Inactive("key_trend", "Needs an instrument with notes on two keys")
        if len(places) == len(keys):
            yield Inactive("velocity_dynamics", "Needs notes of two dynamics on one key")
        if len(self.notes) == 1:
            yield Inactive("notes.0.dynamics notes.0.instrument", "Needs a second note")
        if self.speed == 0:
            yield Inactive("stretch", "Needs some speed")

    def table_bytes(self) -> int:
        return sum(take_bytes(note.partials(self._recordings())) for note in self._notes())

    def patch(self, setup: Setup) -> np.ndarray:
        notes, models = self._notes(), (self.envelope_model, self.morph_model)
        shape, rate = self.shape, setup.sample_rate
        mesh = setup.table(
            ("morph", self.analysis, notes, *models), lambda: make_mesh(notes, self._recordings(), *models)
        )
        step_quanta = max(round(_STEP_S * rate / QUANTUM), 1)
        step_s = step_quanta * QUANTUM / rate
        return pack(
            self,
            PATCH,
            takes=setup.span(mesh.take_records),
            branches=setup.span(mesh.branches),
            glides=setup.span(mesh.glides),
            shape=setup.span(setup.table(("morph shape", *shape.recipe()), shape.curve)) if shape else (0, 0),
            noise_loop=setup.span(noise_loop(rate)),
            controls=pack(self, CONTROLS, velocity=self.velocity_dynamics, shape_amount=shape.amount if shape else 0),
            shape_shift_semitones=shape.shift_semitones if shape else 0,
            step_quanta=step_quanta,
            step_s=step_s,
            glide_share=-math.expm1(-step_s / _GLIDE_S),
            sample_rate=rate,
            rank_octaves=_RANK_OCTAVES,
            band_octaves=_BAND_OCTAVES,
            gains=(*self.harmonics, *[1] * (MOST_PARTIALS - len(self.harmonics))),
        )

    def state(self, setup: Setup) -> np.ndarray:
        return pack(self, STATE, voices=setup.note_zeros(SLOTS, VOICE))

    def _recordings(self) -> dict[str, Partials]:
        return self.analysis.recordings if self.analysis else built_in_recordings()

    def _notes(self) -> tuple[Note, ...]:
        return self.notes or ((Note(),) if self.analysis else _BUILT_IN_NOTES)
