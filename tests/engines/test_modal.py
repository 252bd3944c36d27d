import numpy as np
import pytest
from mido import Message
from scipy.special import jn_zeros

from engines.modal.bodies import MOST_MODES, mode_ratios
from tests.sound import RATE, band_rms, cents, click, control, db, hz_of, on, play, rms, spectrum, synth_with

LASTING = {"engine": "modal", "decay_s": 60, "treble_decay_s": 1000, "stereo_spread": 0}


def peak_hz(audio, near_hz, rate=RATE):
    hz, power = spectrum(audio, rate)
    near = abs(hz - near_hz) < 15
    return np.average(hz[near], weights=power[near])


def decay_s(audio, hz, rate=RATE):
    early, late = (band_rms(audio[int(at * rate) :][: rate // 5], hz - 50, hz + 50, rate) for at in (0.05, 0.35))
    return 60 * 0.3 / db(early / late)


def test_a_membrane_rings_at_the_zeros_of_bessels_functions():
    zeros = np.sort(np.concatenate([jn_zeros(order, 20) for order in range(50)]))[:MOST_MODES]
    np.testing.assert_allclose(mode_ratios("membrane", MOST_MODES), zeros / zeros[0], rtol=1e-4)


@pytest.mark.parametrize(("body", "ratios"), [("bar", (2.757, 5.404, 8.933)), ("tine", (6.267, 17.55, 34.39))])
def test_a_body_sounds_its_modes(body, ratios):
    audio = play(LASTING | {"body": body}, key=57)
    for ratio in ratios:
        assert abs(cents(peak_hz(audio, 220 * ratio), 220 * ratio)) < 1
        assert db(band_rms(audio, 220 * ratio - 20, 220 * ratio + 20) / band_rms(audio, 200, 240)) == pytest.approx(
            -6 * np.log2(ratio), abs=0.2
        )


@pytest.mark.parametrize(("key", "stiffness"), [(69, 0.001), (81, 0.002), (36, 0.001 * 2**-1.75)])
def test_stiffness_stretches_the_overtones_and_keeps_the_fundamental(key, stiffness):
    audio = play(LASTING | {"stiffness": 0.001, "stiffness_stretch": 1}, key=key, seconds=2)
    for number in (1, 4, 12):
        hz = hz_of(key) * number * np.sqrt((1 + stiffness * number**2) / (1 + stiffness))
        assert abs(cents(peak_hz(audio, hz), hz)) < 0.2


@pytest.mark.parametrize("rate", [22050, 48000, 192000])
def test_each_mode_has_its_decay_time(rate):
    layer = {"engine": "modal", "modes": [[1, 0, 1], [2, 0, 0.5], [5, 0, 1]], "decay_s": 4, "decay_stretch": 1}
    audio = play(layer | {"treble_decay_s": 3}, key=81, rate=rate)
    for hz, alone_s in ((880, 2), (1760, 1), (4400, 2)):
        expected_s = 1 / (1 / alone_s + ((hz / 4000) ** 1.5 - 0.22**1.5) / 3)
        assert decay_s(audio, hz, rate) == pytest.approx(expected_s, rel=0.01)


def test_a_twin_leaves_an_aftersound():
    layer = {"engine": "modal", "count": 1, "decay_s": 1}
    audio = play(layer | {"twin": {"detune_cents": 0, "level_db": -20, "decay_factor": 8}}, seconds=2.5)
    assert decay_s(audio[2 * RATE - RATE // 10 :], 440) == pytest.approx(8, rel=0.02)
    assert decay_s(audio, 440) < 2


def test_the_strike_position_and_the_resonance_weight_the_modes():
    shelf = {"points": [[1000, 0], [1050, -12]]}
    audio = play(LASTING | {"slope_db": 0, "strike_position": 0.25, "resonance": shelf}, key=57)
    levels_db = [db(band_rms(audio, 220 * number - 20, 220 * number + 20)) for number in (2, 4, 6)]
    assert levels_db[1] < levels_db[0] - 20
    assert levels_db[2] == pytest.approx(levels_db[0] - 12, abs=0.2)


def test_a_bend_neither_clicks_nor_changes_the_level_nor_aliases():
    synth = synth_with(LASTING | {"modes": [[1, 0, 1], [110, -100, 1]]}, controllers={"bend_cents": 1200})
    synth.send(on(45))
    before = synth.render(0.2)
    synth.send(Message("pitchwheel", pitch=8191))
    after = synth.render(0.2)
    assert db(rms(after) / rms(before)) == pytest.approx(0, abs=0.3)
    assert click(np.concatenate([before, after])[500:]) < 5e-3
    high = play(LASTING | {"slope_db": 0}, key=100)
    hz, power = spectrum(high)
    assert power[abs((hz / hz_of(100) + 0.5) % 1 - 0.5) > 0.02].sum() < 1e-8 * power.sum()


def test_an_edit_reaches_a_ringing_note():
    synth = synth_with(LASTING | {"count": 1})
    synth.send(on(69))
    synth.render(0.1)
    synth.set("parts.0.layers.0.decay_s", 1)
    assert decay_s(synth.render(0.6), 440) == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize(("key", "velocity"), [(45, 127), (69, 40), (81, 90)])
def test_a_mallet_weights_the_modes_as_a_low_pass_does(key, velocity):
    hardness = {"cutoff_hz": 3000, "q": 0.7, "key_tracking": 0.5, "velocity_octaves": 2}
    struck, filtered = (play(LASTING | {name: hardness}, key=key, velocity=velocity) for name in ("mallet", "filter"))
    for hz in hz_of(key) * np.array([1, 3, 8, 12]):
        assert db(band_rms(struck, hz - 20, hz + 20) / band_rms(filtered, hz - 20, hz + 20)) == pytest.approx(
            0, abs=0.3
        )


def test_a_mallet_follows_the_brightness_controller_without_a_click():
    layer = LASTING | {"count": 2, "mallet": {"cutoff_hz": 200}}
    moved, bright = synth_with(layer), synth_with(layer)
    bright.send(control(74, 127))
    for synth in (moved, bright):
        synth.send(on(57))
    moved.send(control(74, 127), frame=RATE // 5)
    moved, bright = moved.render(1), bright.render(1)
    assert db(rms(bright[: RATE // 5]) / rms(moved[: RATE // 5])) > 4
    assert db(rms(bright[RATE // 2 :]) / rms(moved[RATE // 2 :])) == pytest.approx(0, abs=0.1)
    assert click(moved[RATE // 10 :]) < 5e-3


def test_only_the_first_modes_have_twins_if_asked():
    layer = LASTING | {"count": 24, "slope_db": 0, "twin": {"detune_cents": 20, "level_db": 0, "count": 8}}
    audio, plain = play(layer, key=57, seconds=2), play(layer | {"twin": None}, key=57, seconds=2)
    for number, expected_db in ((5, -6), (8, -6), (9, 0), (24, 0)):  # a twin takes half, and lies beside the mode
        band = 220 * number - 3, 220 * number + 3
        assert db(band_rms(audio, *band) / band_rms(plain, *band)) == pytest.approx(expected_db, abs=0.2)
