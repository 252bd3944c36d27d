"""Flanger, vibrato, tremolo and the wahs."""

import numpy as np
import pytest
from scipy import signal

from effects.auto_wah import AutoWah
from effects.flanger import Flanger
from effects.tremolo import Tremolo
from effects.vibrato import Vibrato
from effects.wah import Wah
from synth import apply_effects
from tests.effects.bench import RATE, gains_db, impulse, sine, wet

HZ = np.arange(20, 6000, 2.0)


def pitches_cents(audio, hz, rate=RATE):
    """From one rising zero crossing to the next."""
    rising = np.flatnonzero((audio[:-1] < 0) & (audio[1:] >= 0))
    crossings = rising + audio[rising] / (audio[rising] - audio[rising + 1])
    return 1200 * np.log2(rate / np.diff(crossings) / hz)


def peak_hz(effect, beneath, at_s, rate=RATE):
    """Of the response to a faint click, on top of another signal."""
    at, click = round(at_s * rate), 1e-3 * impulse(0.03, rate)
    clicked = beneath.copy()
    clicked[at : at + len(click)] += click
    response = (wet(effect, clicked, rate) - wet(effect, beneath, rate))[0, at : at + len(click)]
    return HZ[gains_db(response, HZ, rate).argmax()]


@pytest.mark.parametrize("rate", [44100, 96000])
@pytest.mark.parametrize(("at_s", "notches_hz"), [(0, [200, 600, 1000]), (5, [1000, 3000, 5000])])
def test_the_flangers_notches_sweep_with_its_delay(at_s, notches_hz, rate):
    click = np.pad(impulse(0.01, rate), (at_s * rate, 0))
    mixed = (click + wet(Flanger(delay_ms=0.5, depth_ms=2, rate_hz=0.1, feedback=0), click, rate)[0])[at_s * rate :]
    assert HZ[signal.argrelmin(gains_db(mixed, HZ, rate))][:3] == pytest.approx(notches_hz, rel=0.01)


@pytest.mark.parametrize("feedback", [0.8, -0.6])
def test_the_flanger_is_a_comb_with_feedback(feedback):
    mixed = impulse(0.1) + wet(Flanger(delay_ms=1, depth_ms=0, feedback=feedback), impulse(0.1))[0]
    delayed = np.exp(-2j * np.pi * HZ / 1000)
    expected = (1 + delayed * (1 - feedback)) / (1 - delayed * feedback)
    assert gains_db(mixed, HZ) == pytest.approx(20 * np.log10(abs(expected)), abs=0.01)


@pytest.mark.parametrize("rate", [22050, 96000])
@pytest.mark.parametrize(("rate_hz", "depth_cents"), [(5.5, 25), (12, 5), (2, 100), (0.2, 200)])
def test_the_vibrato_is_as_deep_as_it_says(rate_hz, depth_cents, rate):
    bent = wet(Vibrato(rate_hz=rate_hz, depth_cents=depth_cents), sine(500, 0.3 + 2 / rate_hz, rate), rate)
    cents = pitches_cents(bent[0, round(0.3 * rate) :], 500, rate)
    assert np.ptp(cents) / 2 == pytest.approx(depth_cents, rel=0.02)
    assert abs(np.fft.rfft(cents)).argmax() == 2
    np.testing.assert_array_equal(*bent)


@pytest.mark.parametrize(
    ("sync", "tempo_bpm", "cycle_s", "depth_cents"), [("1/16", 90, 1 / 6, 40), ("1/2", 150, 0.8, 40), ("4", 96, 10, 20)]
)
def test_a_synced_vibrato_follows_the_tempo_and_has_its_depth_from_the_start(sync, tempo_bpm, cycle_s, depth_cents):
    bent = apply_effects(sine(500, 2 * cycle_s), Vibrato(sync=sync, depth_cents=40), RATE, tempo_bpm=tempo_bpm)
    cents = pitches_cents(bent[np.flatnonzero(bent)[0] + 8 :], 500)
    assert np.ptp(cents) / 2 == pytest.approx(depth_cents, rel=0.02)
    assert abs(np.fft.rfft(cents)).argmax() == 2


@pytest.mark.parametrize("rate", [22050, 192000])
@pytest.mark.parametrize("swing", [0.3, 1])
def test_the_tremolo_multiplies_by_a_raised_cosine(swing, rate):
    gains = wet(Tremolo(rate_hz=4, depth=2 * swing / (1 + swing)), np.ones(rate), rate)
    expected = (1 + swing * np.cos(2 * np.pi * 4 * np.arange(rate) / rate)) / (1 + swing)
    np.testing.assert_allclose(gains, [expected] * 2, atol=1e-3)


def test_a_square_tremolo_switches_without_a_click():
    gains = wet(Tremolo(depth=0.8, squareness=1), np.ones(RATE))[0]
    assert np.mean(gains > 0.98) == pytest.approx(0.45, abs=0.02)
    assert np.mean(gains < 0.22) == pytest.approx(0.45, abs=0.02)
    assert [gains.min(), gains.max()] == pytest.approx([0.2, 1], abs=1e-3)
    assert abs(np.diff(gains)).max() < 0.006


def test_in_opposite_phase_the_tremolo_pans():
    left, right = wet(Tremolo(depth=1, stereo_phase=0.5), np.ones(RATE))
    assert np.ptp(left) == pytest.approx(1, abs=1e-3)
    np.testing.assert_allclose(left + right, 1, atol=1e-3)


@pytest.mark.parametrize("rate", [22050, 96000])
@pytest.mark.parametrize(("pedal", "expected_hz"), [(0, 400), (0.5, 1000), (1, 2500)])
def test_the_pedal_places_the_wahs_peak(pedal, expected_hz, rate):
    wah = Wah(preset="pedal", pedal=pedal, low_hz=400, high_hz=2500)
    assert peak_hz(wah, np.zeros(rate // 5), 0.1, rate) == pytest.approx(expected_hz, rel=0.01)


@pytest.mark.parametrize(("at_s", "expected_hz"), [(1, 1000), (2, 400), (4, 2500)])
def test_the_wah_rocks_between_heel_and_toe(at_s, expected_hz):
    wah = Wah(rate_hz=0.25, low_hz=400, high_hz=2500)
    assert peak_hz(wah, np.zeros(5 * RATE), at_s) == pytest.approx(expected_hz, rel=0.01)


@pytest.mark.parametrize(("rms_db", "expected_hz"), [(-32, 1000), (-20, 2500), (-6, 2500)])
def test_the_auto_wah_opens_with_the_level_and_no_further_than_its_top(rms_db, expected_hz):
    tone = sine(14983, 0.6, level=np.sqrt(2) * 10 ** (rms_db / 20))
    assert peak_hz(AutoWah(low_hz=400, high_hz=2500, open_db=-20), tone, 0.5) == pytest.approx(expected_hz, rel=0.02)


def test_the_auto_wah_closes_again():
    tone = np.pad(sine(200, 0.3), (0, RATE // 2))
    assert peak_hz(AutoWah(), tone, 0.7) == pytest.approx(AutoWah().low_hz, rel=0.02)
