import math

import pytest
from pytest import approx

from engines.add.model import AddLayer
from engines.common.source import LAYER_RMS
from synth.formats.zyn.add import add_layer
from tests.synth.formats.zyn.made_up import branch, xml


def layer(*children, **entries):
    return AddLayer.model_validate(add_layer(branch(*children, **entries)))


def voice(id, *children, enabled=True, **entries):
    return xml("VOICE", *children, id=id, enabled=enabled, **entries)


def test_the_default_voice_peaks_as_in_the_original():
    converted = layer(voice(0))
    gain = 10 ** ((converted.volume_db + converted.voices[0].volume_db) / 20)
    assert gain * LAYER_RMS * math.sqrt(2) == approx(0.150, abs=0.001)


def test_noise_keeps_its_level_against_a_wave_and_has_two_copies_at_most():
    wave, noise = layer(voice(0), voice(1, type=1, unison_size=9)).voices
    assert (noise.wave, noise.unison) == ("white_noise", 2)
    assert 10 ** ((noise.volume_db - wave.volume_db) / 20) == approx(0.577 / 0.3536, rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "volume", "name", "expected"),
    [
        (1, 127, "morph", {"mix": 1, "level": 1, "depth_tracking": 0}),
        (2, 127, "ring", {"mix": 1, "level": 0.5}),
        (3, 90, "phase", {"index_rad": 1.617, "depth_tracking": -1}),
        (4, 64, "frequency", {"deviation_hz": 558, "depth_tracking": 0}),
        (5, 127, "pulse", {"index_rad": 117.6, "pulse_width": 0.25}),
    ],
)
def test_modulation_depths(kind, volume, name, expected):
    modulator = (
        layer(voice(0, xml("FM_PARAMETERS", volume=volume), fm_enabled=kind, oscil_phase=96)).voices[0].modulator
    )
    assert modulator.type == name
    assert {key: getattr(modulator, key) for key in expected} == approx(expected, rel=1e-3)


@pytest.mark.parametrize(("stereo", "index_rad"), [(True, 3.234), (False, 1.617)])
def test_a_silent_voice_stays_only_to_modulate_and_is_renumbered(stereo, index_rad):
    silent = xml("AMPLITUDE_PARAMETERS", volume=0)
    carrier = voice(5, xml("FM_PARAMETERS", volume=90, input_voice=3), fm_enabled=3)
    source, modulated = layer(voice(1, silent), voice(3, silent), carrier, stereo=stereo).voices
    assert (source.muted, modulated.modulator.from_voice) == (True, 0)
    assert modulated.modulator.index_rad == approx(index_rad, rel=1e-3)


def test_a_disabled_voice_still_lends_its_wave_and_borrowing_is_not_transitive():
    lender = voice(0, xml("OSCIL", harmonic_shift=-3), enabled=False)
    borrower = voice(1, xml("OSCIL", harmonic_shift=-5), ext_oscil=0)
    voices = layer(lender, borrower, voice(2, ext_oscil=0), voice(3, ext_oscil=1)).voices
    assert [(each.harmonic_shift, each.waveform_of) for each in voices] == [(3, None), (0, 0), (5, None)]


def test_unison_and_mono():
    wide = voice(0, xml("AMPLITUDE_PARAMETERS", volume=99, panning=32), unison_size=4, unison_invert_phase=2)
    stereo, mono = (layer(wide, stereo=stereo).voices[0] for stereo in (True, False))
    assert (stereo.unison_spread_cents, stereo.unison_vibrato_hz) == approx((44.6, 1.011), rel=1e-3)
    assert (stereo.pan, stereo.stereo_spread, stereo.unison_invert_every) == (0.5, 1.00787, 2)
    assert (mono.pan, mono.stereo_spread, mono.unison_invert_every) == (0, 0, 0)


def test_a_delayed_voice_counts_its_lfo_delay_from_the_note():
    pitch = xml("FREQUENCY_PARAMETERS", xml("FREQUENCY_LFO", delay=127), freq_lfo_enabled=True)
    delayed = layer(voice(0, pitch, delay=64)).voices[0]
    assert (delayed.delay_s, delayed.pitch_lfo.delay_s) == approx((105 * 256 / 44100, 3.39048), rel=1e-5)


def test_voice_and_modulator_inherit_the_layers_detune_type():
    modulator = xml("FM_PARAMETERS", xml("MODULATOR", coarse_detune=1024 + 7), volume=90)
    tuned = voice(0, xml("FREQUENCY_PARAMETERS", coarse_detune=1, detune_type=2), modulator, fm_enabled=3)
    converted = layer(xml("FREQUENCY_PARAMETERS", detune_type=3, bandwidth=96), tuned)
    first = converted.voices[0]
    assert (first.transpose_semitones, first.modulator.ratio, first.modulator.detune_cents) == (0.1, 2, 700)
    assert converted.detune_scale == approx(4.52, abs=0.005)
