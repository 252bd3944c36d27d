"""SUBsynth's source by itself: eight notes in stereo give sixteen takes of the noise to average."""

import numpy as np
import pytest
from scipy import signal

from dsp.lanes import LANES
from dsp.native.setup import Setup
from dsp.quantum import QUANTUM
from engines.common.source import BATCH, SOURCE_RMS, TONE
from engines.sub.model import SubLayer

RATES = (22050, 44100, 48000, 96000, 192000)


class Notes:
    def __init__(self, hz=440, rate=48000, **settings):
        self.setup, self.rate = Setup(rate, seed=1), rate
        self.edit(**settings)
        self.state = self.layer.state(self.setup)
        self.tones, self.batch = np.zeros(LANES, TONE), np.zeros((), BATCH)
        self.batch["tones"], self.batch["group"] = self.setup.span(self.tones), 1
        self.tones["random"]["counter"] = np.arange(LANES) << 40
        self.set(is_sounding=1, is_starting=1, is_ticking=1, tick_s=QUANTUM / rate, pitch_ratio=1)
        self.set(key_hz=hz, home_hz=hz)

    def edit(self, **settings):
        self.layer = SubLayer(engine="sub", **settings)
        self.patch = self.layer.patch(self.setup)

    def set(self, **fields):
        for name, value in fields.items():
            self.tones[name] = value
        return self

    def play(self, seconds):
        """Shaped (channel, note, frame)."""
        audio = np.empty((max(round(seconds * self.rate / QUANTUM), 1), 2, LANES, QUANTUM), np.float32)
        kernel, rows, starting = (
            SubLayer.kernel.function_pointer(),
            self.batch["rows"]["audio"],
            self.tones["is_starting"],
        )
        addresses = [each.ctypes.data for each in (self.patch, self.state, self.batch)]
        for quantum in audio:
            kernel(*addresses)
            quantum[:], starting[:] = rows, 0
        return audio.transpose(1, 2, 0, 3).reshape(2, LANES, -1) / SOURCE_RMS

    def spectrum(self, seconds, resolution_hz):
        hz, power = signal.welch(self.play(seconds), self.rate, nperseg=round(self.rate / resolution_hz))
        return hz, power.mean(axis=(0, 1)) * hz[1]


def level_db(audio):
    return 10 * np.log10(np.mean(np.square(audio, dtype=float)))


def power_near(spectrum, centre_hz, within_hz):
    hz, power = spectrum
    return power[abs(hz - centre_hz) < within_hz].sum()


def edges_hz(spectrum, low_hz=0, high_hz=np.inf):
    """The -3 dB points of the one band in a range."""
    hz, power = (each[(spectrum[0] > low_hz) & (spectrum[0] < high_hz)] for each in spectrum)
    inside = hz[power > power[power > 0.85 * power.max()].mean() / 2]
    return inside[0] - (hz[1] - hz[0]) / 2, inside[-1] + (hz[1] - hz[0]) / 2


def width_cents(spectrum, *range_hz):
    low, high = edges_hz(spectrum, *range_hz)
    return 1200 * np.log2(high / low)


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("hz", [27.5, 440, 4186])
def test_a_narrow_band_is_in_tune(hz, rate):
    audio = Notes(hz, rate, bandwidth_cents=0.02).play(0.4)[0, 0]
    rising = np.flatnonzero((audio[:-1] < 0) & (audio[1:] >= 0))
    times = rising + audio[rising] / (audio[rising] - audio[rising + 1])
    assert 1200 * np.log2(rate / np.diff(times).mean() / hz) == pytest.approx(0, abs=0.1)


def test_the_energy_lies_in_the_bands_at_their_levels():
    levels = np.array([1, 0, 0.3, 0, 0, 0.5, *[0.2] * 10])
    spectrum = Notes(500, harmonics=tuple(levels)).spectrum(6, 4)
    found = np.array([power_near(spectrum, 500 * number, 25 + 12 * number) for number in range(1, 17)])
    assert found.sum() > 0.98 * spectrum[1].sum()
    assert np.sqrt(found) == pytest.approx(levels / np.linalg.norm(levels), rel=0.05, abs=0.005)


@pytest.mark.parametrize(
    ("cents", "stages", "rate"),
    [
        (100, 1, 48000),
        (100, 2, 22050),
        (100, 5, 96000),
        (1200, 3, 44100),
        (2400, 1, 96000),
        (2400, 2, 48000),
        (2400, 8, 48000),
    ],
)
def test_the_bandwidth_lies_between_the_half_power_points(cents, stages, rate):
    spectrum = Notes(1000, rate, bandwidth_cents=cents, stages=stages).spectrum(12 if cents == 100 else 4, cents / 45)
    assert width_cents(spectrum) == pytest.approx(cents, rel=0.08)


@pytest.mark.parametrize(
    ("hz", "rate", "settings"),
    [
        *((440, 48000, {"stages": stages, "bandwidth_cents": 200}) for stages in range(1, 9)),
        *((1000, rate, {"bandwidth_cents": cents}) for rate in RATES for cents in (100, 2400)),
        (55, 48000, {"bandwidth_cents": 1200}),
        (12000, 48000, {"bandwidth_cents": 2400, "stages": 5}),
        (110, 48000, {"harmonics": [1] * 64, "bandwidth_cents": 2400}),  # all overlap
        (2000, 48000, {"harmonics": [1] * 64}),  # most are beyond hearing
        (220, 48000, {"harmonics": [0.01, 0.02], "bandwidth_factors": [30, 1000], "bandwidth_scale": -1}),
        (440, 48000, {"bandwidth_envelope": {"start_octaves": 6, "sustain_octaves": 3, "attack_s": 1}}),
    ],
)
def test_the_level_is_always_the_same(hz, rate, settings):
    assert level_db(Notes(hz, rate, **settings).play(1.5)) == pytest.approx(0, abs=0.3)


@pytest.mark.parametrize(
    "settings",
    [{"bandwidth_factors": [1, 1, 1, 3]}, {"bandwidth_scale": np.log(3) / np.log(4)}],
)
def test_harmonics_can_have_their_own_widths(settings):
    spectrum = Notes(1000, harmonics=[1, 0, 0, 1], bandwidth_cents=100, **settings).spectrum(12, 4)
    assert (width_cents(spectrum, 0, 2000), width_cents(spectrum, 2000)) == pytest.approx((100, 300), rel=0.12)


def test_the_envelope_and_the_controller_widen_the_bands():
    notes = Notes(1000, bandwidth_cents=50, bandwidth_envelope={"sustain_octaves": 2})
    notes.tones["offsets"]["bandwidth_octaves"] = 1
    assert width_cents(notes.spectrum(6, 8)) == pytest.approx(400, rel=0.08)


def test_overtones_and_the_offset_move_the_bands():
    notes = Notes(400, harmonics=[1, 1], overtones={"type": "wider", "amount": 0.1}).set(offset_hz=30)
    spectrum = notes.spectrum(1, 5)
    assert power_near(spectrum, 430, 30) + power_near(spectrum, 1150, 50) > 0.98 * spectrum[1].sum()


@pytest.mark.parametrize(("start", "expected_db"), [("settled", 0), ("full", -3.92), ("random", -8.69)])
def test_bands_start_ringing(start, expected_db):
    audio = Notes(200, harmonics=[1] * 64, bandwidth_cents=0.1, start=start).play(0.02)
    assert level_db(audio) == pytest.approx(expected_db, abs=0.3)


def test_a_silent_start_swells_as_slowly_as_the_band_is_narrow():
    notes = Notes(200, harmonics=[1] * 64, stages=1, start="silent", bandwidth_cents=1.7312, bandwidth_scale=-1)
    audio = notes.play(0.5)  # every band is 1 Hz wide
    for time_s in (0.02, 0.16, 0.48):
        found = level_db(audio[..., round(time_s * 48000) - 240 :][..., :480])
        assert found == pytest.approx(10 * np.log10(1 - np.exp(-2 * np.pi * time_s)), abs=0.5)


def test_channels_and_notes_have_their_own_noise_unless_mono():
    audio = Notes(2000, bandwidth_cents=2400).play(0.5)
    assert abs(np.corrcoef(audio.reshape(16, -1)) - np.eye(16)).max() < 0.06
    left, right = Notes(stereo=False, start="random").play(0.1)
    np.testing.assert_array_equal(left, right)


def test_overlapping_bands_reinforce_each_other_if_they_share_their_noise():
    twins = {"harmonics": [1, 1], "overtones": {"type": "narrower", "amount": 1, "snap": 1}, "bandwidth_cents": 600}
    assert level_db(Notes(shared_noise=True, **twins).play(1)) == pytest.approx(3.01, abs=0.3)


@pytest.mark.parametrize("rate", [44100, 96000])
def test_without_a_steady_level_gain_follows_the_width_in_octaves(rate):
    def level(factor):
        settings = {"stages": 1, "bandwidth_cents": 1200, "bandwidth_factors": [factor], "steady_level": False}
        hz, power = Notes(1000, rate, **settings).spectrum(1, 50)
        return 10 * np.log10(power[hz < 5000].sum())

    assert level(0.1) == pytest.approx(0, abs=0.3)
    assert level(4) == pytest.approx(-1.07, abs=0.3)
    assert level(24) - level(12) == pytest.approx(-3.01, abs=0.1)


@pytest.mark.parametrize("steady_level", [True, False])
@pytest.mark.parametrize(("from_hz", "to_hz"), [(1760, 55), (55, 1760), (21000, 440)])
def test_a_legato_jump_keeps_level_and_phase(from_hz, to_hz, steady_level):
    notes = Notes(from_hz, bandwidth_cents=0.01, steady_level=steady_level)
    before = notes.play(0.1)
    after = notes.set(home_hz=to_hz).play(0.1)
    assert abs(after).max(axis=-1) == pytest.approx(np.sqrt(2), rel=0.1)
    assert abs(after[..., 0] - before[..., -1]).max() < 1.6 * 2 * np.pi * to_hz / 48000


@pytest.mark.parametrize("shared_noise", [True, False])
@pytest.mark.parametrize(("from_hz", "to_hz"), [(1760, 55), (55, 1760)])
def test_the_noise_does_not_kick_a_band_that_jumps(from_hz, to_hz, shared_noise):
    notes = Notes(from_hz, harmonics=[1e-6, 1e-6, 1], stages=1, bandwidth_cents=10, shared_noise=shared_noise)
    levels_db = [level_db(notes.set(home_hz=hz).play(0.02)) for hz in (from_hz, to_hz) * 20]
    assert np.mean(levels_db) == pytest.approx(0, abs=1)


def test_a_note_does_not_mind_its_neighbours():
    settings = {"harmonics": [1] * 5, "start": "random"}
    alone, crowded = Notes(**settings).set(is_sounding=np.arange(LANES) == 2), Notes(**settings)
    for hz in (100, 9000, 300):
        crowded.tones["home_hz"][[1, 3]], crowded.tones["is_starting"][0] = hz, 1
        expected = alone.play(0.02)
        np.testing.assert_allclose(crowded.play(0.02)[:, 2], expected[:, 2], atol=1e-4)
        assert np.count_nonzero(expected.any(axis=-1)) == 2


def test_bands_beyond_hearing_are_silent_and_return_when_the_pitch_falls():
    notes = Notes(3000, harmonics=[0] * 7 + [1] * 12, bandwidth_cents=10)
    assert not notes.play(0.05).any()
    spectrum = notes.set(pitch_ratio=0.25).spectrum(1, 20)
    assert power_near(spectrum, 19 * 750, 300) == pytest.approx(1 / 12, rel=0.15)


def test_sounding_notes_follow_an_edit():
    notes = Notes(500, harmonics=[1] + [0] * 11, bandwidth_cents=50)
    notes.play(0.1)
    notes.edit(harmonics=[0] + [1] * 11, bandwidth_cents=50)
    spectrum = notes.spectrum(1, 10)
    assert power_near(spectrum, 500, 100) < 0.002
    assert power_near(spectrum, 6000, 250) == pytest.approx(1 / 11, rel=0.15)


def test_no_harmonics_are_silence():
    assert not Notes(harmonics=[0, 0]).play(0.01).any()


@pytest.mark.parametrize("rate", [22050, 192000])
@pytest.mark.parametrize("steady_level", [True, False])
@pytest.mark.parametrize(
    ("cents", "factor", "scale"), [(0.01, 0.001, -4), (0.01, 0.001, 4), (2400, 1000, 4), (20, 1, 0)]
)
def test_wild_sweeps_of_extreme_bands_stay_finite(cents, factor, scale, steady_level, rate):
    notes = Notes(
        rate=rate,
        harmonics=[1000, 1e-30] * 8,
        overtones={"type": "power", "amount": 1, "shape": 1},
        bandwidth_cents=cents,
        bandwidth_factors=[factor] * 256,
        bandwidth_scale=scale,
        stages=8,
        steady_level=steady_level,
    )
    random = np.random.default_rng(1)
    notes.set(home_hz=[1e-5, 1, 30, 440, 440, 11000, 22000, 1e7], offset_hz=[0, -1000, 1000, -1000, 0, 0, 0, 0])
    for _ in range(200):
        notes.tones["offsets"]["bandwidth_octaves"] = random.choice([-20, 0, 20], LANES)
        assert np.isfinite(notes.set(pitch_ratio=random.choice([1e-6, 0.03, 1, 30, 1e6], LANES)).play(0)).all()
