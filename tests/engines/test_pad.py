"""PADsynth: its spectra, its tables, and how notes play them."""

import json

import mido
import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from dsp.native.setup import Setup
from engines.pad.model import PadLayer
from engines.pad.profile import Profile
from synth import Synth, SynthError

SIZE = 131072
BIN_HZ = 44100 / SIZE
ONE_TABLE = {"count": 1, "lowest_hz": 440, "highest_hz": 440}
ROUGH = {"exact_levels": False, "antialias": False, "interpolation": "linear"}


def powers(base_hz=440, **fields):
    return PadLayer(**fields).powers(base_hz, SIZE, 22050).astype(float)


def around(values, hz, reach_hz, bin_hz=BIN_HZ):
    """The frequencies within reach of `hz`, and their values."""
    bins = np.arange(round((hz - reach_hz) / bin_hz), round((hz + reach_hz) / bin_hz))
    return bins * bin_hz, values[bins]


def centre_and_width(hz, power):
    """The width is between the points where a Gaussian's magnitude is 1/e."""
    centre = np.average(hz, weights=power)
    return centre, 4 * np.sqrt(np.average((hz - centre) ** 2, weights=power))


def power_spectrum(samples):
    return np.abs(np.fft.rfft(samples * np.kaiser(len(samples), 14))) ** 2


@pytest.fixture
def playing(tmp_path):
    def start(key=69, rate=48000, seed=1, instrument=None, **layer):
        path = tmp_path / "pad.yaml"
        path.write_text(json.dumps({"layers": [{"engine": "pad", **layer}], **(instrument or {})}))
        synth = Synth(sample_rate=rate, seed=seed)
        synth.load(path)
        synth.send(mido.Message("note_on", note=key, velocity=127))
        synth.render(0.2)
        return synth

    return start


# Spectra


@pytest.mark.parametrize("cents", [10, 40, 100])
def test_widths_follow_the_papers_formula(cents):
    spectrum = powers(harmonics=[1, 0, 1, 0, 0, 1], bandwidth_cents=cents)
    for number in 1, 3, 6:
        centre, width = centre_and_width(*around(spectrum, 440 * number, 400))
        assert centre == approx(440 * number, abs=0.05)
        assert width == approx((2 ** (cents / 1200) - 1) * 440 * number, rel=0.02)


@pytest.mark.parametrize("scale", [-0.5, 0, 0.5, 2])
def test_bandwidth_scale_is_the_power_of_the_harmonic(scale):
    spectrum = powers(harmonics=[1, 0, 0, 1], bandwidth_cents=40, bandwidth_scale=scale)
    first, fourth = (centre_and_width(*around(spectrum, hz, 400))[1] for hz in (440, 1760))
    assert fourth / first == approx(4**scale, rel=0.02)


@pytest.mark.parametrize(
    "fields",
    [{"bandwidth_cents": cents} for cents in (0, 0.3, 5, 100)]
    + [
        {"mode": "lines"},
        {"profile": {"shape": "rectangle", "peaks": 5}},
        {"profile": {"contour": {"mode": "divide"}}},
    ],
)
def test_harmonics_are_rms_levels_whatever_their_width(fields):
    spectrum = powers(100.1, harmonics=[1, 0.5, 0, 0.25], **fields)
    levels = [around(spectrum, 100.1 * number, 50)[1].sum() ** 0.5 for number in (1, 2, 3, 4)]
    assert levels == approx([1, 0.5, 0, 0.25], abs=1e-4)


def test_overlapping_harmonics_add_as_power_only_with_exact_levels():
    def gain(**fields):
        both = powers(harmonics=[0] * 19 + [1, 1], bandwidth_cents=600, **fields).sum()
        return both / powers(harmonics=[0] * 19 + [1], bandwidth_cents=600, **fields).sum()

    assert gain() == approx(2, rel=1e-3)
    assert gain(exact_levels=False) == approx(3.94, abs=0.03)


@pytest.mark.parametrize("cents", [30, 400])
def test_sampled_profiles_have_the_same_shape_as_exact_ones(cents):
    exact, sampled = (powers(bandwidth_cents=cents, exact_levels=flag) for flag in (True, False))
    assert centre_and_width(*around(sampled, 440, 400)) == approx(centre_and_width(*around(exact, 440, 400)), abs=0.7)
    assert sampled.sum() == approx(np.sum(Profile().levels() ** 2), rel=0.01)


def test_continuous_mode_joins_the_harmonics_with_straight_lines():
    levels = np.sqrt(powers(1000 * BIN_HZ, harmonics=[1, 0.5], mode="continuous"))
    assert levels[[500, 1000, 1500, 2000, 2500, 3000, 9000]] == approx([0.5, 1, 0.75, 0.5, 0.25, 0, 0], abs=1e-3)


def test_overtones_and_resonance_place_and_weight_the_harmonics():
    overtones, resonance = {"type": "wider", "amount": 0.125}, {"points": [[440, 0], [1320, -20]]}
    spectrum = powers(harmonics=[1, 1], overtones=overtones, resonance=resonance)
    assert around(spectrum, 1320, 100)[1].sum() == approx(0.01, rel=1e-3)
    assert not around(spectrum, 880, 100)[1].any()


def test_adaptive_harmonics_differ_from_table_to_table():
    for base_hz in 100, 400:
        spectrum = powers(base_hz, harmonics=[0] * 9 + [1], adaptive={"base_hz": 200}, mode="lines")
        assert spectrum.argmax() * BIN_HZ == approx(2000, abs=1)


def test_profile_options():
    def peaks(**fields):
        levels = np.pad(Profile(**fields).levels(), 1)
        return np.flatnonzero((levels[1:-1] > levels[:-2]) & (levels[1:-1] >= levels[2:]) & (levels[1:-1] > 0.5)) / 512

    assert peaks(peaks=2) == approx([0.25, 0.75], abs=0.003)
    assert peaks(peaks=2, fill=0.5) == approx([0.375, 0.625], abs=0.003)
    assert peaks(half="upper") == approx([0], abs=0.003)
    assert peaks(warp_depth=0.2, warp_lobes=1) == approx([0.328], abs=0.003)
    assert peaks(peaks=3, contour={"amount": 0.9}) == approx([0.5], abs=0.003)


# Tables


def test_a_loop_holds_its_spectrum_and_has_no_seam():
    layer = PadLayer(harmonics=[1, 0.5], bandwidth_cents=40, tables=ONE_TABLE, antialias=False)
    ((base_hz, samples),) = layer.loops()
    wanted = layer.powers(base_hz, SIZE, 22050)
    assert 2 * np.abs(np.fft.rfft(samples, norm="forward")[:-1]) ** 2 == approx(wanted / wanted.sum(), abs=1e-6)
    across_seam = power_spectrum(np.roll(samples, 2205)[:4410])
    assert across_seam[200:].sum() < 1e-10 * across_seam.sum()


def test_tables_are_shared_until_a_baked_parameter_changes():
    setup = Setup(48000)
    plain, louder, wider = (
        PadLayer(tables=ONE_TABLE, **fields).patch(setup)["tables"]["address"]
        for fields in ({}, {"volume_db": 3}, {"bandwidth_cents": 50})
    )
    assert plain == louder != wider


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"tables": {"size": 1048576, "count": 128}}, "limit is 256 MB"),
        ({"tables": {"size": 2**40}}, "1048576"),
        ({"tables": {"lowest_hz": 900, "highest_hz": 100}}, "must not be above"),
        ({"wave": "white_noise"}, "mode: continuous"),
    ],
)
def test_refusals(fields, message):
    with pytest.raises(ValidationError, match=message):
        PadLayer(**fields)


def test_many_large_layers_are_refused_together(playing):
    layer = {"engine": "pad", "tables": {"size": 1048576, "count": 64}, "antialias": False}
    with pytest.raises(SynthError, match="768 MB, but the limit is 512 MB"):
        playing(instrument={"layers": [layer] * 3})


@pytest.mark.parametrize("fields", [{}, ROUGH, {"mode": "continuous"}])
@pytest.mark.parametrize(
    "extreme",
    [
        {"harmonics": [0]},
        {"bandwidth_cents": 12000, "bandwidth_scale": 2, "profile": {"reach": 64}},
        {"overtones": {"type": "power", "amount": 1, "shape": 1}, "resonance": {}},
        {"profile": {"shape": "rectangle", "reach": 64, "fill": 0.01, "peaks": 32, "half": "upper"}},
    ],
)
def test_extreme_tables_are_finite(fields, extreme):
    tables = {"size": 16384, "count": 3, "lowest_hz": 1, "highest_hz": 20000}
    loops = PadLayer(wave="saw", tables=tables, **fields, **extreme).table_set(22050, 0).loops
    assert all(np.abs(loop).max() < 20 for loop in loops)


# Playing


@pytest.mark.parametrize(("key", "rate"), [(21, 48000), (40, 22050), (69, 44100), (69, 96000), (127, 48000)])
def test_the_narrowest_harmonic_is_in_tune_and_survives_a_mono_sum(playing, key, rate):
    left, right = playing(key, rate, bandwidth_cents=0).render(2).T
    spectrum = power_spectrum(left)
    cents = 1200 * np.log2(np.average(np.arange(len(spectrum)) / 2, weights=spectrum) / 440) - 100 * (key - 69)
    assert abs(cents) < 0.1
    assert left == approx(right, abs=1e-5)


@pytest.mark.parametrize("key", [30, 63, 100])
def test_every_key_has_the_same_level_in_two_unlike_channels(playing, key):
    reference = playing(bandwidth_cents=0).render(1).std()
    audio = playing(key, wave="saw", bandwidth_cents=100).render(4)
    assert audio.std(axis=0) == approx(reference, rel=0.08)
    assert abs(np.corrcoef(audio.T)[0, 1]) < 0.2


def test_cubic_interpolation_keeps_the_treble_and_linear_dulls_it(playing):
    def treble_db(**fields):
        spectrum = power_spectrum(playing(harmonics=[1, *[0] * 21, 1], mode="lines", **fields).render(1)[:, 0])
        return 10 * np.log10(around(spectrum, 10120, 50, 1)[1].sum() / around(spectrum, 440, 50, 1)[1].sum())

    assert treble_db() == approx(0, abs=0.02)
    assert treble_db(tables=ONE_TABLE, **ROUGH) == approx(-1.53, abs=0.05)


def stray_db(samples, hz):
    """The audible power that is not at a harmonic, in one second of sound."""
    spectrum = power_spectrum(samples)[:20000]
    is_stray = np.abs((np.arange(len(spectrum)) + hz / 2) % hz - hz / 2) > 8
    return 10 * np.log10(spectrum[is_stray].sum() / spectrum.sum())


@pytest.mark.parametrize(("key", "rate"), [(38, 44100), (75, 44100), (99, 48000), (116, 44100), (87, 22050)])
def test_nothing_audible_folds_back(playing, key, rate):
    samples = playing(key, rate, wave="saw", mode="lines").render(1)[:, 0]
    assert stray_db(samples, 440 * 2 ** ((key - 69) / 12)) < -55


def test_a_far_bend_changes_table_without_a_click(playing):
    def bent(**fields):
        synth = playing(81, mode="lines", bend_scale=4, **fields)
        synth.send(mido.Message("pitchwheel", pitch=8191))
        return synth.render(1.1)[:, 0]

    bent_hz = 880 * 2 ** (8 / 12)
    assert stray_db(bent(wave="saw")[4800:], bent_hz) < -60
    assert stray_db(bent(wave="saw", antialias=False)[4800:], bent_hz) > -40
    sine = bent()
    assert np.abs(np.diff(sine)).max() < 1.42 * np.abs(np.diff(sine[4800:])).max()


def test_legato_moves_to_the_new_keys_table(playing):
    fields = {"harmonics": [0] * 7 + [1], "adaptive": {"base_hz": 220}, "mode": "lines", "antialias": False}
    synth = playing(
        57, instrument={"mode": "legato"}, tables={"count": 2, "lowest_hz": 220, "highest_hz": 880}, **fields
    )
    synth.send(mido.Message("note_on", note=81))
    assert power_spectrum(synth.render(1)[:, 0]).argmax() == 1760


@pytest.mark.parametrize("interpolation", ["linear", "cubic"])
def test_a_note_plays_through_the_ends_of_its_loop(playing, interpolation):
    audio = playing(rate=44100, bandwidth_cents=200, tables={"size": 16384}, interpolation=interpolation).render(1)
    for samples in audio.T:
        spectrum = power_spectrum(samples)
        assert spectrum[1000:].sum() < 1e-7 * spectrum.sum()


def test_a_pitch_beyond_hearing_is_silent(playing):
    assert not playing(127, transpose_semitones=24).render(0.1).any()


def test_each_note_starts_somewhere_else(playing):
    synth = playing(bandwidth_cents=100, wave="saw", stereo=False)
    notes = []
    for _ in range(2):
        synth.send(mido.Message("control_change", control=120))
        synth.render_frames(9600)
        synth.send(mido.Message("note_on", note=69))
        notes.append(synth.render_frames(48000))
    assert abs(np.corrcoef(notes[0][:, 0], notes[1][:, 0])[0, 1]) < 0.5
    assert np.array_equal(*notes[0].T)
