"""Each check passes a sound instrument, and fails one that has its fault."""

import numpy as np
import pytest
import yaml

from benchmarks.bank import levels, study
from benchmarks.bank.likeness import NEARLY_THE_SAME_DB, distance_db, fingerprint
from benchmarks.bank.roles import CATEGORIES, Pitch
from benchmarks.bank.takes import RATE, Player
from tests.presets import checks
from tests.presets.audition import Audition

ROLE = CATEGORIES["strings"]
STRUCK = {"decay_s": 2, "sustain": 0}
SINE = [{"wave": "sine"}]


@pytest.fixture
def written(tmp_path):
    def written(instrument=None, **layer):
        layer = {
            "engine": "add",
            "voices": [{"wave": "saw"}],
            "filter": {"cutoff_hz": 3000, "velocity_octaves": 2},
        } | layer
        content = {"name": "Saw", "category": "strings", "description": "Plain", "volume_db": -9, "layers": [layer]}
        content |= instrument or {}
        file = tmp_path / f"{len(list(tmp_path.iterdir()))}.yaml"
        file.write_text(yaml.safe_dump(content))
        return file

    return written


def test_a_sound_instrument_passes(written):
    for category, layer in (("strings", {}), ("mallets", {"amp_envelope": STRUCK, "volume_db": 4})):
        audition = Audition(written(**layer), CATEGORIES[category])
        for check in checks.checks_for(audition.role):
            check(audition)


FAULTS = [
    (checks.is_described, {"instrument": {"description": ""}}, "empty"),
    (checks.is_in_tune, {"detune_cents": 7}, r"key 60 is \+7"),
    (checks.is_in_tune, {"key_tracking": 1.005}, "key 40 is -14"),
    (checks.has_the_common_loudness, {"volume_db": 6}, "RMS"),
    (checks.has_the_common_loudness, {"volume_db": -6}, "RMS"),
    (checks.has_the_common_loudness, {"voices": SINE, "transpose_semitones": -36}, "K-weighted"),
    (checks.carries_over_its_range, {"keys": [0, 72]}, "key 84"),
    (checks.has_no_offset, {"voices": [{"phase": 0.25}], "key_tracking": 0, "reference_hz": 0.01}, "DC"),
    (checks.does_not_clip, {"punch": {"gain_db": 30, "time_s": 0.02}}, "peaks"),
    (
        checks.starts_without_a_click,
        {"voices": [{"phase": 0.25}], "filter": None, "fade_in_s": 0, "amp_envelope": {"attack_s": 0}},
        "jump",
    ),
    (checks.ends_without_a_click, {"voices": SINE, "amp_envelope": {"release_s": 0}}, "cut off"),
    (checks.falls_silent, {"amp_envelope": {"release_s": 20}}, "still sounds"),
    (checks.decays, {}, "fallen only"),
    (checks.sustains, {"amp_envelope": STRUCK}, "has fallen"),
    (checks.answers_velocity, {"velocity_sensing": 0}, "quieter"),
    (checks.answers_velocity, {"filter": None}, "brighter"),
    (checks.answers_the_mod_wheel, {"instrument": {"controllers": {"ignore": [1]}}}, "wheel"),
    (checks.answers_mpe, {"bend_scale": 0}, "pitchwheel"),
    (checks.answers_mpe, {"instrument": {"controllers": {"key_pressure": None}}}, "aftertouch"),
    (checks.answers_mpe, {"filter": None}, "timbre"),
]


@pytest.mark.parametrize(("check", "fault", "complaint"), FAULTS)
def test_a_fault_is_found(written, check, fault, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check(Audition(written(**fault), ROLE))


def test_a_jump_at_the_release_is_found_under_a_tail(written):
    audition = Audition(written(voices=SINE), ROLE)
    audition.middle.audio[audition.middle.held_frames + 10 :] *= -1
    with pytest.raises(AssertionError, match="jumps"):
        checks.ends_without_a_click(audition)


@pytest.mark.parametrize(
    ("pitch", "harmonics"),
    [
        (Pitch.HARMONIC, [0.1, 0.5, 1, 0.7, 0.5, 0.3, 0.2]),  # as in a bassoon, the fundamental is weak
        (Pitch.HARMONIC, [1]),
        (Pitch.STACKED, [1, 1, 0.7, 0.5]),
        (Pitch.BAR, [1, 0, 0, 0.5]),
        (Pitch.CHIME, [0, 1, 0.7]),
    ],
)
def test_a_wrong_note_is_found(written, pitch, harmonics):
    def check(semitones):
        file = written(voices=[{"harmonics": harmonics}], transpose_semitones=semitones)
        checks.is_in_tune(Audition(file, ROLE._replace(pitch=pitch)))

    check(0)
    for semitones in (-24, -12, 1, 7, 12, 19):
        if not (pitch is Pitch.STACKED and semitones == -12):  # which is what a 16-foot rank is
            with pytest.raises(AssertionError, match="key"):
                check(semitones)


@pytest.mark.parametrize(
    ("change", "is_alike"),
    [
        ({"volume_db": -10, "pan": 0.3}, True),
        ({"filter": {"cutoff_hz": 3400, "velocity_octaves": 2}, "amp_envelope": {"release_s": 0.12}}, True),
        ({"voices": [{"wave": "saw", "unison": 2, "unison_spread_cents": 15}]}, True),
        ({"voices": [{"wave": "square"}]}, False),
        ({"amp_envelope": {"release_s": 1}}, False),
    ],
)
def test_a_slight_variant_is_nearly_the_same(written, change, is_alike):
    distance = distance_db(fingerprint(Player(written())), fingerprint(Player(written(**change))))
    assert (distance < NEARLY_THE_SAME_DB) == is_alike, distance


@pytest.mark.parametrize(("hz", "gain_db"), [(40, -6.26), (997, 0), (10000, 3.35)])
def test_k_weighting_is_the_standards(hz, gain_db):
    tone = np.sin(2 * np.pi * hz * np.arange(RATE) / RATE)[:, np.newaxis] * [1, 1]
    assert levels.rms_db(levels.k_weighted(tone)) - levels.rms_db(tone) == pytest.approx(gain_db, abs=0.1)


@pytest.mark.parametrize("line", ["", "volume_db: 7  # by ear\n"])
def test_the_trim_reaches_the_target_and_changes_nothing_else(tmp_path, line):
    file, layers = tmp_path / "quiet.yaml", "# A sine\nlayers:\n  - engine: add\n    volume_db: -20\n"
    file.write_text(line + layers)
    volume_db = study.trim(file, ROLE)
    assert file.read_text() == (line.replace("7", f"{volume_db:g}") or f"volume_db: {volume_db:g}\n") + layers
    assert levels.loudest_db(Player(file).take(60).held) == pytest.approx(levels.TARGET_DB, abs=0.7)
