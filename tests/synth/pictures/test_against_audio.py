"""Each picture is compared with what a synthesizer renders from the same settings."""

from typing import get_args

import mido
import numpy as np
import pytest
from scipy import signal

from engines import ENGINES
from synth import Synth
from synth.formats import documents
from synth.model.instrument import Instrument
from synth.pictures import pictures_for

RATE = 44100
MIDDLE_C_HZ = 261.6256
NOISE = {"engine": "add", "voices": [{"wave": "white_noise"}], "volume_db": -40}
STEADY = {"engine": "add", "voices": [{"wave": "constant"}], "fade_in_s": 0}


@pytest.fixture
def played(tmp_path):
    def played(layer, time_s=1.0, key=60, key_up_s=None, **rest):
        instrument, synth = Instrument(layers=[layer], **rest), Synth(RATE, seed=1)
        documents.write(instrument, tmp_path / "sound.yaml")
        synth.load(tmp_path / "sound.yaml")
        synth.send(mido.Message("note_on", note=key, velocity=127))
        if key_up_s:
            synth.send(mido.Message("note_off", note=key), frame=round(key_up_s * RATE))
        return instrument, synth.render(time_s)[:, 0].astype(float)

    return played


def drawn(group, name, curve=0):
    picture = next(each for each in pictures_for(group, RATE) if each["id"] == name)
    return np.array(picture["curves"][curve]["x"]), np.array(picture["curves"][curve]["y"])


def assert_response(group, dry, wet):
    hz, cross = signal.csd(dry, wet, RATE, nperseg=8192)
    measured_db = 20 * np.log10(abs(cross) / signal.welch(dry, RATE, nperseg=8192)[1])
    drawn_hz, drawn_db = drawn(group, "response")
    is_compared = (drawn_hz > 80) & (drawn_hz < 5000) & (drawn_db > -30)
    assert np.ptp(drawn_db[is_compared]) > 6
    assert np.interp(drawn_hz, hz, measured_db)[is_compared] == pytest.approx(drawn_db[is_compared], abs=1.5)


@pytest.mark.parametrize(
    "settings",
    [
        {"type": "lowpass", "q": 4, "stages": 2, "gain_db": -3},
        {"type": "peak", "gain_db": 12, "q": 2},
        {"type": "svf_highpass", "q": 2},
        {"type": "ladder_lowpass", "q": 3},
        {"type": "comb_feedback", "q": 1.5},
        {"type": "formant", "q": 0.3},
    ],
    ids=lambda settings: settings["type"],
)
def test_a_filters_response_is_the_measured_one(played, settings):
    # An add layer's noise is the same whatever its filter, and is too quiet here to saturate one.
    noise = NOISE | {"voices": [{"wave": "white_noise", "volume_db": -40}], "volume_db": 0}
    instrument, wet = played(noise | {"filter": {"cutoff_hz": 900} | settings})
    assert_response(instrument.layers[0].filter, played(noise)[1], wet)


def test_the_equalisers_response_is_the_measured_one(played):
    bands = [{"type": "highpass", "frequency_hz": 150, "q": 2}, {"frequency_hz": 2000, "gain_db": -9, "stages": 2}]
    instrument, wet = played(NOISE, effects=[{"type": "eq", "bands": bands}])
    assert_response(instrument.effects[0], played(NOISE)[1], wet)


@pytest.mark.parametrize(
    "envelope",
    [
        {"attack_s": 0.2, "decay_s": 0.4, "sustain": 0.3, "release_s": 0.5},
        {"points": [[0, 0], [0.2, 1], [0.2, 0.2], [0.2, 0.7], [0.4, 0]], "sustain_point": 3, "curve": "linear"},
    ],
)
def test_an_envelope_is_the_level_of_a_note(played, envelope):
    layer = STEADY | {"amp_envelope": envelope}
    model = Instrument(layers=[layer]).layers[0].amp_envelope
    (times_s, levels), key_up_s = drawn(model, "envelope"), drawn(model, "envelope", curve=1)[0][0]
    audio = played(layer, times_s[-1] + 0.01, key=69, key_up_s=key_up_s)[1]
    assert audio[(times_s * RATE).astype(int)] / audio.max() == pytest.approx(levels, abs=0.03)


def test_a_tremolo_is_the_level_of_a_note(played):
    lfo = {"depth": 0.8, "rate_hz": 3, "shape": "triangle", "delay_s": 0.2, "fade_in_s": 0.3}
    instrument, audio = played(STEADY | {"amp_lfo": lfo}, 1.6, key=69)
    times_s, levels = (values[4:] for values in drawn(instrument.layers[0].amp_lfo, "lfo"))
    assert audio[(times_s * RATE).astype(int)] / audio.max() == pytest.approx(levels, abs=0.03)


def test_the_waveform_is_a_cycle_of_the_note(played):
    voice = {"wave": "triangle", "harmonics": [1, 0.5, -0.4], "harmonic_phases": [0, 0.2], "shaper": {"drive": 0.3}}
    instrument, audio = played({"engine": "add", "voices": [voice]}, 0.2)
    phases, cycle = drawn(instrument.layers[0].voices[0], "waveform")
    heard = np.interp((phases + 20) * RATE / MIDDLE_C_HZ, np.arange(len(audio)), audio)
    assert np.corrcoef(heard, cycle)[0, 1] > 0.999


@pytest.mark.parametrize(
    "layer",
    [
        {"engine": "pad", "tables": {"count": 1, "lowest_hz": MIDDLE_C_HZ, "highest_hz": MIDDLE_C_HZ}},
        {"engine": "sub", "stages": 3, "bandwidth_scale": 0.5},
        {"engine": "sub", "stages": 1, "shared_noise": True},
    ],
    ids=["pad", "sub", "shared noise"],
)
def test_a_spectrum_is_that_of_middle_c(played, layer):
    instrument, audio = played(layer | {"harmonics": [1, 0.5, 0, 0.7], "bandwidth_cents": 250}, 12)
    hz, powers = signal.welch(audio, RATE, nperseg=8192)
    drawn_hz, drawn_db = drawn(instrument.layers[0], "spectrum")
    errors_db = (10 * np.log10(np.interp(drawn_hz, hz, powers)) - drawn_db)[drawn_db > -25]
    assert len(errors_db) > 50
    assert errors_db.std() < 1.2


def test_the_resonance_curve_weights_the_harmonics(played):
    resonance = {"points": [[300, -9], [700, 6], [2000, -12]]}
    instrument, audio = played({"engine": "add", "resonance": resonance, "voices": [{"harmonics": [1] * 9}]})
    partials_hz, frames = MIDDLE_C_HZ * np.arange(1, 10), np.arange(len(audio))
    heard = abs(np.exp(-2j * np.pi * np.outer(partials_hz, frames) / RATE) @ (audio * np.hanning(len(audio))))
    hz, gains_db = drawn(instrument.layers[0].resonance, "resonance")
    assert np.ptp(20 * np.log10(heard) - np.interp(np.log(partials_hz), np.log(hz), gains_db)) < 0.2


@pytest.mark.parametrize("engine", ENGINES[3:], ids=lambda each: each.__name__)
def test_an_engine_with_no_painter_is_drawn_as_it_sounds(played, engine):
    instrument, audio = played({"engine": get_args(engine.model_fields["engine"].annotation)[0]}, time_s=1.2)
    shaped = instrument.layers[0].model_copy(update={"volume_db": -30, "transpose_semitones": 5})
    time_s, levels_db = drawn(shaped, "course")
    heard_db = 10 * np.log10(np.mean(audio[RATE : RATE + RATE // 10] ** 2) / 0.01)
    assert levels_db[(time_s > 1) & (time_s < 1.1)].mean() == pytest.approx(heard_db, abs=1.5)
    hz, levels_db = drawn(shaped, "partials")
    harmonic = hz[levels_db.argmax()] / MIDDLE_C_HZ
    assert harmonic == pytest.approx(round(harmonic), rel=0.01)
