import numpy as np
import pytest
from mido import Message
from scipy.special import jv

from synth import SynthError
from tests.sound import RATE, band_rms, cents, click, control, db, hz_of, on, pitch_hz, play, rms, spectrum, synth_with


def add(*voices, **layer):
    return {"engine": "add", "voices": list(voices), **layer}


def steady(*voices, key=69, rate=RATE, **layer):
    return play(add(*voices, **layer), key=key, rate=rate, seconds=1.1)[rate // 10 :]


def level(audio, hz, rate=RATE):
    """Of one partial, against a plain voice's."""
    return band_rms(audio, hz - 8, hz + 8, rate) / 0.1


def stray_db(audio, fundamental_hz, rate=RATE):
    hz, power = spectrum(audio, rate)
    is_harmonic = np.abs(hz - np.maximum(np.round(hz / fundamental_hz), 1) * fundamental_hz) < 5.5 * hz[1]
    return 10 * np.log10(power[~is_harmonic].sum() / power.sum())


def test_the_smallest_instrument_is_a_steady_centred_sine():
    audio = play({"engine": "add"}, seconds=1.1)[4800:]
    np.testing.assert_array_equal(audio[:, 0], audio[:, 1])
    assert level(audio, 440) == pytest.approx(1, abs=0.002)
    assert rms(audio[:24000]) == pytest.approx(rms(audio[24000:]), rel=1e-4)
    assert stray_db(audio, 440) < -75


@pytest.mark.parametrize("rate", [44100, 48000, 96000])
def test_a_saw_is_pure_on_every_key(rate):
    synth = synth_with(add({"wave": "saw"}), rate=rate)
    for key in range(28, 101):
        synth.send(control(120, 0))
        synth.send(on(key))
        audio = synth.render(1.1)[rate // 10 :]
        assert stray_db(audio, hz_of(key), rate) < -70, key


def test_a_saw_has_all_harmonics_up_to_the_top_of_hearing():
    audio = steady({"wave": "saw"}, key=45)
    for harmonic in (2, 3, 20, 170):
        assert level(audio, 110 * harmonic) / level(audio, 110) == pytest.approx(1 / harmonic, rel=0.02)


def test_harmonics_have_their_levels():
    audio = steady({"harmonics": [1, 0, -0.5]})
    assert level(audio, 1320) / level(audio, 440) == pytest.approx(0.5, rel=0.01)
    assert level(audio, 880) < 1e-4


@pytest.mark.parametrize("wave", [{}, {"phase_randomness": 0.1}])
@pytest.mark.parametrize(("antialias", "is_clean"), [(True, True), (False, False)])
def test_a_wave_is_band_limited_again_when_bent(wave, antialias, is_clean):
    synth = synth_with(add({"wave": "saw", "antialias": antialias, **wave}), controllers={"bend_cents": 2400})
    synth.send(on(70))
    synth.render(0.1)
    synth.send(Message("pitchwheel", pitch=4096))
    assert (stray_db(synth.render(1.1)[4800:], hz_of(82)) < -70) == is_clean


@pytest.mark.parametrize(
    ("voice", "key", "hz"),
    [
        ({"detune_cents": -700}, 69, hz_of(62)),
        ({"transpose_semitones": 12}, 60, hz_of(72)),
        ({"key_tracking": 0, "reference_hz": 300}, 90, 300),
        ({"key_tracking": 0.5}, 93, 880),
        ({"offset_hz": 7}, 69, 447),
        ({"pitch_envelope": {"sustain_cents": 1200}}, 69, 880),
    ],
)
def test_a_voice_is_tuned(voice, key, hz):
    assert abs(cents(pitch_hz(steady(voice, key=key)), hz)) < 0.1


def test_unison_spreads_flat_copies_left_and_sharp_ones_right():
    audio = steady({"unison": 2, "unison_spread_cents": 200})
    assert abs(cents(pitch_hz(audio[:, 0]), hz_of(68))) < 0.1
    assert abs(cents(pitch_hz(audio[:, 1]), hz_of(70))) < 0.1


@pytest.mark.parametrize("unison", [3, 8, 21])
def test_unison_keeps_the_level_and_stays_in_its_spread(unison):
    audio = play(add({"unison": unison, "unison_spread_cents": 400, "stereo_spread": 0}), key=93, seconds=3)
    np.testing.assert_array_equal(audio[:, 0], audio[:, 1])
    assert db(rms(audio) / 0.1) == pytest.approx(0, abs=0.7)
    assert band_rms(audio, hz_of(91) - 3, hz_of(95) + 3) == pytest.approx(band_rms(audio, 0, 24000), rel=1e-4)


@pytest.mark.parametrize("antialias", [True, False])
@pytest.mark.parametrize("depth", [{"type": "phase", "index_rad": 2}, {"type": "frequency", "deviation_hz": 220}])
def test_phase_and_frequency_modulation_have_bessel_sidebands(depth, antialias):
    audio = steady({"antialias": antialias, "modulator": {"ratio": 1 / 16, **depth}}, key=93)
    for order in range(-4, 5):
        assert level(audio, 1760 + 110 * order) == pytest.approx(abs(jv(order, 2)), abs=0.005)


def test_ring_modulation_and_morphing():
    ring = steady({"modulator": {"type": "ring", "ratio": 0.25}})
    assert [level(ring, hz) for hz in (330, 440, 550)] == pytest.approx([0.5, 0, 0.5], abs=0.005)
    morph = steady({"modulator": {"type": "morph", "ratio": 3, "mix": 0.25}})
    assert [level(morph, hz) for hz in (440, 1320)] == pytest.approx([0.75, 0.25], abs=0.005)


@pytest.mark.parametrize(("width", "missing"), [(1 / 2, 2), (1 / 3, 3)])
def test_two_saws_make_a_pulse(width, missing):
    audio = steady({"wave": "saw", "modulator": {"type": "pulse", "index_rad": 0, "pulse_width": width}})
    assert level(audio, 440 * missing) < 1e-3 < 0.5 < level(audio, 440)


@pytest.mark.parametrize("antialias", [True, False])
def test_a_muted_voice_modulates_a_later_one(antialias):
    source = {"muted": True, "transpose_semitones": -24}
    audio = steady(source, {"antialias": antialias, "modulator": {"type": "ring", "from_voice": 0}})
    assert [level(audio, hz) for hz in (110, 330, 440, 550)] == pytest.approx([0, 0.5, 0, 0.5], abs=0.005)


def test_oversampling_keeps_sidebands_from_folding_back():
    def stray(antialias):
        audio = steady({"antialias": antialias, "modulator": {"index_rad": 12}}, key=100)
        hz, power = spectrum(audio)
        is_stray = (np.abs(hz - np.round(hz / hz_of(100)) * hz_of(100)) > 8) & (hz < 19000)
        return 10 * np.log10(power[is_stray].sum() / power.sum())

    assert stray(True) < -65 < -15 < stray(False)


@pytest.mark.parametrize("rate", [44100, 96000])
@pytest.mark.parametrize(("wave", "octave_db"), [("white_noise", 3), ("pink_noise", 0)])
def test_noise_has_its_colour_and_level_at_any_rate(wave, octave_db, rate):
    audio = play(add({"wave": wave}), rate=rate, seconds=6)
    low, high = band_rms(audio, 500, 1000, rate), band_rms(audio, 4000, 8000, rate)
    assert db(high / low) / 3 == pytest.approx(octave_db, abs=0.3)
    assert db(band_rms(audio, 0, 22050, rate) / 0.1) == pytest.approx(0, abs=0.7)


def test_a_delayed_voice_waits_and_then_starts_smoothly():
    audio = play(add({"delay_s": 0.2, "phase": 0.25}), key=45)
    assert np.flatnonzero(audio[:, 0])[0] / RATE == pytest.approx(0.2, abs=0.002)
    assert click(audio) < 0.01


def test_voice_filters_and_the_bypass():
    lowpass = {"cutoff_hz": 100, "stages": 2}
    audio = steady({"bypass_filter": True}, {"detune_cents": 1200}, filter=lowpass)
    assert level(audio, 440) == pytest.approx(1, abs=0.01)
    assert level(audio, 880) < 0.001
    audio = steady({"filter": lowpass}, {"detune_cents": 1200})
    assert level(audio, 440) < 0.01
    assert level(audio, 880) == pytest.approx(1, abs=0.01)


def test_a_voice_ends_with_its_own_envelope():
    audio = play(add({"amp_envelope": {"decay_s": 0.1, "sustain": 0}}))
    assert rms(audio[:2400]) > 0.02
    assert not audio[6000:].any()


@pytest.mark.parametrize("is_shared", [True, False])
def test_borrowed_waves_can_share_their_randomness(is_shared):
    lender = {"wave": "saw", "phase_randomness": 0.5, "start_randomness": 1}
    audio = steady(lender, {"waveform_of": 0, "inverted": True}, shared_randomness=is_shared)
    assert (rms(audio) < 1e-6) == is_shared


@pytest.mark.parametrize("voice", [{"waveform_of": 0}, {"modulator": {"from_voice": 3}}])
def test_a_voice_can_only_refer_to_an_earlier_one(voice):
    with pytest.raises(SynthError, match="earlier voice"):
        synth_with(add(voice))
