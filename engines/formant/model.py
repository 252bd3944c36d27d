"""A formant layer: its parameters, and the records that it prepares."""

from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, model_validator

from dsp.data_file import AudioFile
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, number, pack, setting
from dsp.quantum import REFERENCE_RATE
from dsp.scales import AUDIO_HZ, FACTOR, GAIN_DB, PLAIN, SECONDS, SEMITONES, SHARE
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.formant.cycle import SEQUENCE
from engines.formant.kernel import NOTE_STATE, PATCH, STATE, play_formants
from engines.formant.noise import line_sizes, pack_noise
from engines.formant.singer import FORMANTS, MOST_FORMANTS, VOWEL, sing
from engines.formant.snippets import LONGEST_S, cut_snippets, snippet_bytes
from engines.formant.vocoder import SNIPPETS_PER_S, VOCODER, speak
from engines.formant.vowels import VOWEL_NAMES, FormantPeak, OwnVowel, VoiceType, named_vowel
from engines.formant.waves import Carrier, Modulator

MOST_VOWELS = 64


def _short_enough(recording: AudioFile) -> AudioFile:
    if (length_s := recording.frames / recording.sample_rate) > LONGEST_S:
        raise ValueError(f"{recording} lasts {length_s:.1f} s, and the vocoder takes up to {LONGEST_S} s")
    return recording


def _top_hz(setup: Setup) -> float:
    return min(setup.sample_rate, REFERENCE_RATE) / 2


def _plain(name: str) -> str:
    return name.strip().casefold()


class FormantLayer(Layer):
    """Formants: peaks that glide freely over a harmonic sound. Vowels, singers, talking basses, and a vocoder."""

    kernel: ClassVar[Kernel] = play_formants
    title: ClassVar[str] = "Formant"

    engine: Literal["formant"] = setting(..., "Which engine makes the sound.", "Engine")
    vowels: tuple[str, ...] = setting(
        ("u", "o", "a", "e", "i"),
        f"The sequence to morph along: {', '.join(VOWEL_NAMES)}, or names from `own_vowels`.",
        "Vowels",
        min_length=1,
        max_length=MOST_VOWELS,
        front=True,
    )
    voice: VoiceType = setting("tenor", "Who sings the named vowels.", "Voice", front=True)
    own_vowels: tuple[OwnVowel, ...] = setting(
        (), "More vowels for the sequence.", "Own vowels", max_length=MOST_VOWELS
    )
    formants: tuple[FormantPeak, ...] = setting(
        (), "One set of formants, in place of the vowels.", "Formants", max_length=MOST_FORMANTS, front=True
    )
    recording: Annotated[AudioFile, AfterValidator(_short_enough)] | None = setting(
        None, "An audio file for the vocoder to speak, in place of vowels and formants.", "Recording"
    )
    position: float = number(
        0, 0, 1, "The place in the vowels or the recording, from the first to the last.", "Position", SHARE, front=True
    )
    vowels_per_s: float = number(
        0,
        -100,
        100,
        "How fast a note moves on through the vowels; backwards if negative.",
        "Vowels per second",
        PLAIN.over(-20, 20, "cube"),
        front=True,
    )
    speed: float = number(
        1,
        -16,
        16,
        "How fast a note moves on through the recording; 0 freezes it.",
        "Speed",
        FACTOR.over(-4, 4),
        front=True,
    )
    loop: bool = setting(False, "After the end comes the start again. If false, a note stays at the end.", "Loop")
    shift_semitones: float = number(
        0, -24, 24, "Moves all formants and not the pitch: a smaller or larger throat.", "Shift", SEMITONES, front=True
    )
    noise: float = number(
        0,
        0,
        1,
        "The share of the power that is noise of the same spectrum; 1 is a whisper.",
        "Noise",
        SHARE,
        front=True,
    )
    stereo: bool = setting(True, "Left and right have their own noise.", "Stereo")

    carrier: Carrier = setting(
        "cosines", "The two harmonics around a centre, or a windowed cosine at the centre.", "Carrier", front=True
    )
    modulator: Modulator = setting(
        "cauchy", "What gives a formant its width, and so the shape of its skirts.", "Modulator"
    )
    bandwidth_factor: float = number(1, 0, 16, "Multiplies every formant's width.", "Bandwidth factor", FACTOR)
    tilt_db: float = number(
        0,
        -24,
        24,
        "Added to the formants' gains for each octave up, as a voice's effort does.",
        "Tilt",
        GAIN_DB.over(-12, 12),
    )
    noise_above_hz: float = number(
        0,
        0,
        20000,
        "Formants below this stay clean, so `noise` is breath and not rasp.",
        "Noise above",
        AUDIO_HZ.over(0, 10000, "square"),
    )
    glide_s: float = number(
        0.015, 0, 10, "Time constant with which the formants follow any change.", "Glide", SECONDS.over(0, 1)
    )

    consonants: float = number(
        1, 0, 1, "How far the recording's unpitched sounds become noise; 0 sings them too.", "Consonants", SHARE
    )
    snippet_periods: int = number(
        2, 1, 2, "The length of the vocoder's window. 2 overlaps, and keeps vowels sharper.", "Snippet periods"
    )

    @model_validator(mode="after")
    def _knows_its_vowels(self) -> Self:
        names = [*VOWEL_NAMES, *(each.name for each in self.own_vowels)]
        for at, vowel in enumerate(self.vowels):
            if _plain(vowel) not in map(_plain, names):
                raise ValueError(f"vowels.{at} must be one of {', '.join(names)}, not {vowel[:20]!r}")
        return self

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.recording:
            singing = "vowels voice own_vowels formants vowels_per_s carrier modulator bandwidth_factor tilt_db"
            yield Inactive(f"{singing} noise_above_hz glide_s", "The recording takes the vowels' place")
            if self.speed == 0:
                yield Inactive("loop", "Needs some speed")
            if self.noise == self.consonants == 0:
                yield Inactive("stereo", "Needs some noise or consonants")
            return
        yield Inactive("speed consonants snippet_periods", "Needs a recording")
        if self.formants:
            yield Inactive("vowels voice own_vowels position vowels_per_s loop", "The formants take the vowels' place")
        if len(self.formants) == 1:
            yield Inactive("tilt_db", "Needs two formants")
        sung, own = set(map(_plain, self.vowels)), [_plain(each.name) for each in self.own_vowels]
        unsung = (f"own_vowels.{index}.formants" for index, name in enumerate(own) if name not in sung)
        yield Inactive(" ".join(unsung), "Not among the vowels")
        if sung <= set(own):
            yield Inactive("voice", "Needs a named vowel")
        if len(sung) == 1:
            yield Inactive("position vowels_per_s loop", "Needs two vowels")
        if self.vowels_per_s == 0:
            yield Inactive("loop", "Needs some vowels per second")
        if self.noise == 0:
            yield Inactive("stereo noise_above_hz", "Needs some noise")
        if self.bandwidth_factor == 0:
            yield Inactive("modulator", "Needs some bandwidth factor")

    def followed_offsets(self) -> set[str]:
        return super().followed_offsets() | {"resonance_center"} | (set() if self.recording else {"bandwidth"})

    def patch(self, setup: Setup) -> np.ndarray:
        return pack(
            self,
            PATCH,
            voice_kernel=self._voice_kernel().address,
            voice_patch=setup.address(self._vocoder(self.recording, setup) if self.recording else self._singer(setup)),
            top_hz=_top_hz(setup),
            noise=pack_noise(setup, self.stereo),
        )

    def state(self, setup: Setup) -> np.ndarray:
        lines = setup.note_zeros(SLOTS * sum(line_sizes(setup.sample_rate)))
        return pack(self, STATE, notes=setup.note_zeros(SLOTS, NOTE_STATE), lines=lines)

    def table_bytes(self) -> int:
        return snippet_bytes(self.recording) if self.recording else 0

    def kernels(self) -> tuple[Kernel, ...]:
        return *super().kernels(), self._voice_kernel()

    def _voice_kernel(self) -> Kernel:
        return speak if self.recording else sing

    def _singer(self, setup: Setup) -> np.ndarray:
        own = {_plain(each.name): each.formants for each in self.own_vowels}
        vowels = [own.get(name) or named_vowel(name, self.voice) for name in map(_plain, self.vowels)]
        if self.formants:
            vowels = [self.formants]
        fullest = max(vowels, key=len)
        table = np.zeros(len(vowels), VOWEL)
        for row, vowel in zip(table, vowels, strict=True):
            peaks = (*vowel, *fullest[len(vowel) :])  # those that a vowel lacks fade out where they are
            row["hz"][: len(peaks)] = [each.hz for each in peaks]
            row["bandwidth_hz"][: len(peaks)] = [each.bandwidth_hz for each in peaks]
            row["gain_db"][: len(vowel)] = [each.gain_db for each in vowel]
            row["presence"][: len(vowel)] = 1
        return pack(
            self,
            FORMANTS,
            vowels=setup.span(table),
            sequence=pack(self, SEQUENCE, count=len(vowels), speed=self.vowels_per_s, steps_per_s=1),
            count=len(fullest),
            sample_rate=setup.sample_rate,
            top_hz=_top_hz(setup),
        )

    def _vocoder(self, recording: AudioFile, setup: Setup) -> np.ndarray:
        cut = setup.table(
            ("snippets", recording, setup.sample_rate), lambda: cut_snippets(recording, setup.sample_rate)
        )
        return pack(
            self,
            VOCODER,
            bands=setup.span(cut.bands),
            snippets=setup.span(cut.snippets),
            sequence=pack(self, SEQUENCE, count=len(cut.snippets), steps_per_s=SNIPPETS_PER_S),
            sample_rate=setup.sample_rate,
        )
