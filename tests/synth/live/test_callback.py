"""PortAudio's callback, called as its driver would."""

import ctypes

import numpy as np
import pytest

from synth.live.callback import fill
from synth.live.callback_state import CallbackState
from synth.live.overload import FEWEST_VOICES
from synth.model.session import POLYPHONY
from tests.sound import RATE, band_rms, db, hz_of, on, pitch_hz, rms, synth_with

PERIOD = 256
POINTER, COUNT = ctypes.c_void_p, ctypes.c_uint


class Driver:
    def __init__(self, synth, rate=RATE, channels=2):
        self.synth, self.state = synth, CallbackState(synth.core, channels)
        self.state.set_device(rate)
        self._fill = ctypes.CFUNCTYPE(ctypes.c_int, POINTER, POINTER, COUNT, POINTER, COUNT, POINTER)(fill.address)

    def pull(self, periods, frames=PERIOD):
        audio = np.full((periods, frames, self.state.channels), np.nan, np.float32)
        for period in audio:
            self._fill(None, period.ctypes.data, frames, None, 0, self.state.shared.ctypes.data)
        return np.concatenate(audio)

    def pretend(self, load):
        """Gives the callback a clock on which each period takes this share of its time."""
        stopwatch = self.state.shared["stopwatch"]

        def tick(*_):
            stopwatch["ticks"] += round(load() * PERIOD / RATE / stopwatch["tick_s"])

        self._clock = ctypes.CFUNCTYPE(None, POINTER, POINTER, POINTER)(tick)
        stopwatch["function"] = ctypes.cast(self._clock, POINTER).value


def holding(*notes, rate=RATE):
    synth = synth_with({"engine": "add"}, rate=rate)
    for note in notes:
        synth.send(note)
    return synth


def test_at_the_same_rate_it_is_what_render_gives_and_the_real_clock_runs():
    driver = Driver(holding(on(69)))
    assert np.array_equal(driver.pull(8), holding(on(69)).render_frames(8 * PERIOD))
    assert driver.state.shared["governor"]["load"] > 0


@pytest.mark.parametrize(("rate", "device_rate"), [(44100, 48000), (48000, 44100), (96000, 44100), (22050, 192000)])
def test_another_rate_keeps_the_pitch_and_level_and_adds_nothing(rate, device_rate):
    def impurity_db(audio, rate):
        return db(np.hypot(band_rms(audio, 0, 6900, rate), band_rms(audio, 7180, rate, rate)) / rms(audio))

    audio = Driver(holding(on(117), rate=rate), device_rate).pull(200)[-32768:]
    own = holding(on(117), rate=rate).render_frames(200 * PERIOD)[-32768:]
    assert pitch_hz(audio, device_rate) == pytest.approx(7040, abs=0.1)
    assert db(rms(audio) / rms(own)) == pytest.approx(0, abs=0.02)
    assert impurity_db(audio, device_rate) < impurity_db(own, rate) + 0.5 < -75


def test_further_channels_carry_the_parts_at_another_rate_too():
    synth = holding(on(69))
    synth.core.enable_stems()
    audio = Driver(synth, 44100, channels=6).pull(8)
    assert audio.any()
    assert np.array_equal(audio[:, :2], audio[:, 2:4])
    assert not audio[:, 4:].any()


def test_the_first_block_that_does_not_fit_the_quanta_adds_one_to_the_latency_for_good():
    driver, latencies = Driver(holding()), []
    for frames in 256, 64, 48, 16, 256:
        driver.pull(1, frames)
        latencies.append(round(driver.state.mix_latency_s * RATE))
    assert latencies == [0, 0, 64, 64, 64]


def test_a_stream_that_was_given_up_is_silent_and_leaves_the_synthesizer_alone():
    driver = Driver(synth := holding(on(69)))
    driver.state.shared["is_retired"] = True
    assert not driver.pull(2).any()
    assert synth.frame == 0


def test_overload_sheds_the_quietest_notes_and_the_polyphony_comes_back():
    loud, quiet = range(80, 100), range(40, 65)
    synth = holding(*(on(key) for key in loud), *(on(key, 30) for key in quiet))
    driver = Driver(synth)
    driver.pretend(lambda: 0.1)
    driver.pull(20)
    driver.pretend(lambda: synth.voices / 50)
    audio = driver.pull(100)[-16384:]
    assert 28 <= synth.voices <= 33
    levels = [band_rms(audio, hz_of(key - 0.4), hz_of(key + 0.4)) for key in loud]
    assert min(levels) > 0.9 * max(levels)
    driver.pretend(lambda: 0.1)
    driver.pull(1200)
    assert synth.core.mixer["polyphony"] == POLYPHONY


def test_stalls_of_the_machine_shed_nothing_and_no_load_sheds_everything():
    driver = Driver(synth := holding(*(on(key) for key in range(40, 60))))
    for load in [0.3, 50, 0.3, 0.3, 20, 20, 0.3] * 3:
        driver.pretend(lambda load=load: load)
        driver.pull(1)
    assert synth.voices == 20
    driver.pretend(lambda: 50)
    driver.pull(50)
    assert synth.voices == FEWEST_VOICES
