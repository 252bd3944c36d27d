"""A sample layer: its parameters, and the records that it prepares."""

from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from dsp.envelope import LONGEST_S, AmpEnvelope, pack_envelope
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, number, pack, setting
from dsp.scales import FACTOR, SECONDS, SEMITONES, SHARE
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.sample.clip import LEAD_S, clip_of
from engines.sample.psola import overlap_grains
from engines.sample.records import GATE_S, MOST_ZONES, PATCH, PLAYER, STATE, ZONE
from engines.sample.resampling import resample
from engines.sample.tables import Sample, copy_bytes, sincs
from engines.sample.zone import Recording, Zone

_GATE = AmpEnvelope.model_construct(points=((0, 1), (GATE_S, 1), (0.1 * GATE_S, 0)), forced_release=False)


class _Keyboard:
    """A layer's samples, and its ZONE records."""

    def __init__(self, zones: tuple[Zone, ...], samples: list[Sample], *, is_normalized: bool) -> None:
        self.samples, self.records = samples, np.array([sample.record for sample in samples], ZONE)
        for zone, sample, record in zip(zones, samples, self.records, strict=True):
            record["keys"], record["velocities"] = zone.keys, zone.velocities
            record["gain"] = sample.gain(is_normalized=is_normalized) * 10 ** (zone.volume_db / 20)


class SampleLayer(Recording, Layer):
    """Sampler: recordings across keys and velocities, pitched by resampling or by TD-PSOLA."""

    title: ClassVar[str] = "Sampler"

    engine: Literal["sample"] = setting(..., "Which engine makes the sound.", "Engine")
    zones: tuple[Zone, ...] = setting(
        (), "Several recordings, or parts of one.", "Zones", baked=True, max_length=MOST_ZONES, front=True
    )
    method: Literal["resample", "psola"] = setting(
        "resample",
        "`resample` plays higher notes faster. `psola` keeps the formants and the duration of one voice.",
        "Method",
        front=True,
    )
    normalize: bool = setting(
        True, "Makes each recording as loud as the other engines. If false, it keeps its level.", "Normalize"
    )
    one_shot: bool = setting(
        False, "Plays to the end however short the note, with no loop and no `amp_envelope`.", "One-shot"
    )
    position_s: float = number(
        0,
        0,
        LONGEST_S,
        "Skips this much of the recording. With `psola`, moving it scrubs notes that sound.",
        "Position",
        SECONDS.over(0, 10, "square"),
        front=True,
    )
    speed: float = number(
        1, 0, 16, "With `psola`, how fast the recording goes by; 0 freezes it.", "Speed", FACTOR, front=True
    )
    formant_semitones: float = number(
        0, -24, 24, "With `psola`, moves the formants and leaves the pitch.", "Formant shift", SEMITONES, front=True
    )
    intonation: float = number(
        1,
        0,
        2,
        "With `psola`, how much is kept of the recording's own vibrato or melody; 0 holds the key's pitch.",
        "Intonation",
        SHARE,
        front=True,
    )

    @model_validator(mode="after")
    def _has_times_in_order(self) -> Self:
        for index, recording in enumerate(self._recordings()):
            try:
                if self.zones and not recording.file:
                    raise ValueError("it needs a `file`")
                recording.check_times()
            except ValueError as error:
                raise ValueError(f"zone {index}: {error}" if self.zones else str(error)) from None
        return self

    @property
    def kernel(self) -> Kernel:  # type: ignore[override]
        return overlap_grains if self.method == "psola" else resample

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.method != "psola":
            yield Inactive("speed formant_semitones intonation", "Needs the method Psola")
        owners = ["", *(f"zones.{index}." for index in range(len(self.zones)))]
        if self.one_shot:
            looping = (owner + key for owner in owners for key in ("loop", "loop_start_s", "loop_end_s", "crossfade_s"))
            yield Inactive(" ".join(("amp_envelope", *looping)), "Not with One-shot")
        zones = self.zones or (Zone.model_construct(),)
        unused = [
            {key: reason for keys, reason, _ in zone.over(self).unused() for key in keys.split()} for zone in zones
        ]
        for owner, reasons in zip(owners[1:], unused, strict=False):
            yield from (Inactive(owner + key, reason) for key, reason in reasons.items())
        for key in Recording.model_fields:
            takers = [reasons for zone, reasons in zip(zones, unused, strict=True) if getattr(zone, key) is None]
            if all(key in reasons for reasons in takers):
                yield Inactive(key, takers[0][key] if takers else "Each zone has its own")
        if not any(zone.over(self).pitched for zone in zones):
            yield Inactive("key_tracking reference_hz", "Needs Pitched")

    def patch(self, setup: Setup) -> np.ndarray:
        keyboard = self._keyboard(setup)
        steady = [sample for sample in keyboard.samples if self.method == "psola" or not sample.root_hz]
        return pack(
            self,
            PATCH,
            zones=setup.span(keyboard.records),
            sincs=setup.span(sincs()),
            sample_rate=setup.sample_rate,
            longest_s=max((sample.length_s for sample in steady), default=0),
            most_cycles=max(sample.length_s * sample.root_hz for sample in keyboard.samples),
        )

    def state(self, setup: Setup) -> np.ndarray:
        return pack(self, STATE, players=setup.note_zeros(SLOTS, PLAYER))

    def pack_shaping(self, setup: Setup) -> np.ndarray:
        shaping = super().pack_shaping(setup)
        if self.one_shot:
            shaping["amp_envelope"] = pack_envelope(_GATE, setup, rest=1)
        return shaping

    def table_bytes(self) -> int:
        sizes = [(each.frames(), each.file.channels) for each in set(self._recordings()) if each.file]
        return sum(copy_bytes(*size, is_psola=self.method == "psola") for size in sizes)

    def _recordings(self) -> list[Recording]:
        recordings = [zone.over(self) for zone in self.zones or (Zone(),)]
        return [each.model_copy(update={"loop": False}) for each in recordings] if self.one_shot else recordings

    def _keyboard(self, setup: Setup) -> _Keyboard:
        lead_s = 0 if self.instant_onset else LEAD_S

        def sample_of(recording: Recording) -> Sample:
            recipe = ("sample", recording, self.method, lead_s)
            return setup.table(recipe, lambda: Sample(clip_of(recording, lead_s), is_psola=self.method == "psola"))

        def build() -> _Keyboard:
            samples = [sample_of(recording) for recording in self._recordings()]
            return _Keyboard(self.zones or (Zone(),), samples, is_normalized=self.normalize)

        baked = (*Recording.model_fields, "zones", "method", "normalize", "one_shot", "instant_onset")
        return setup.table(("sample zones", *(getattr(self, name) for name in baked)), build)
