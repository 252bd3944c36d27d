import pytest
from pytest import approx

from synth.formats.zyn import envelopes, lfos, modulation
from synth.formats.zyn.envelopes import Stages
from synth.formats.zyn.lfos import Swing
from tests.synth.formats.zyn.made_up import branch, xml

STAGES = Stages(0, 0.127, 0.041, stretch=64, forced_release=True)
OLD = (2, 4, 1)


def test_envelope_times_are_codes_or_seconds():
    coded = envelopes.amp_envelope(branch(A_dt=32, D_dt=100), STAGES, 0)
    assert [coded[key] for key in ("attack_s", "decay_s", "release_s")] == approx([0.0713, 6.978, 0], rel=1e-3)
    real = envelopes.amp_envelope(branch(A_dt=0.5, env_stretch=32), STAGES, 0)
    assert (real["attack_s"], real["release_s"], real["stretch"]) == (0.5, 0.041, 0.5)


@pytest.mark.parametrize(
    ("entries", "is_modulator", "gain"),
    [
        ({"S_val": 64}, False, 0.0928),
        ({"S_val": 0}, False, 0),
        ({"S_val": 0, "version": OLD}, False, 0.01),
        ({"S_val": 0, "version": OLD}, True, 0),
        ({"S_val": 0, "version": OLD, "linear_envelope": True}, False, 19 / 127),
    ],
)
def test_sustain_is_a_real_gain(entries, is_modulator, gain):
    envelope = envelopes.amp_envelope(branch(**entries), STAGES, 0, is_modulator=is_modulator)
    assert envelope["sustain"] == approx(gain, abs=1e-4)


def test_free_envelopes_fill_missing_points_from_the_defaults():
    free = branch(xml("POINT", id=1, dt=64, val=96), free_mode=True, env_points=5, env_sustain=0)
    envelope = envelopes.amp_envelope(free, STAGES, 0)
    expected = [[0, 0], [0.6513, 0.318], [0.127, 1], [0.041, 0], [0.0713, 0.0928]]
    assert envelope["points"] == [approx(point, rel=1e-3) for point in expected]
    assert envelope["sustain_point"] == 0


def test_offset_envelopes_have_real_units_and_flat_ones_vanish():
    pitch = envelopes.pitch_envelope(branch(A_val=0, R_val=127, D_val=3, D_dt=50), STAGES)
    assert [pitch[key] for key in ("start_cents", "peak_cents", "end_cents", "decay_s")] == approx(
        [-6300, 0, 5897, 0], abs=0.5
    )
    assert envelopes.filter_envelope(branch(D_val=127), STAGES)["peak_octaves"] == 5.90625
    assert envelopes.bandwidth_envelope(branch(A_val=0), STAGES)["start_octaves"] == -10
    assert envelopes.pitch_envelope(branch(A_dt=50, D_val=3), STAGES) is None


def test_lfo_rate_depth_and_delay():
    lfo = lfos.pitch_lfo(branch(freq=0.5, intensity=64, delay=127, stretch=127), Swing(1))
    assert [lfo[key] for key in ("rate_hz", "depth_cents", "delay_s", "stretch")] == approx([2.583, 45.6, 4, 1], 1e-3)
    assert lfos.amp_lfo(branch(freq=0.5, intensity=127, version=(3, 0, 4)), Swing(1))["rate_hz"] == 0.5
    assert lfos.amp_lfo(branch(intensity=127), Swing(1))["depth"] == 2
    assert lfos.filter_lfo(branch(intensity=0), Swing(1)) is None


@pytest.mark.parametrize(
    ("convert", "entries", "start", "phase"),
    [
        (lfos.pitch_lfo, {}, "note", 0),
        (lfos.amp_lfo, {}, "note", 0.25),
        (lfos.filter_lfo, {"lfo_type": 1}, "note", 0),
        (lfos.pitch_lfo, {"lfo_type": 1}, "note", 0.75),
        (lfos.pitch_lfo, {"start_phase": 0}, "random", 0),
        (lfos.pitch_lfo, {"start_phase": 0, "continous": True}, "free", 0.496063),
    ],
)
def test_where_an_lfo_starts(convert, entries, start, phase):
    lfo = convert(branch(**entries), Swing(1, intensity=40))
    assert (lfo["start"], lfo["phase"]) == (start, phase)


@pytest.mark.parametrize(
    ("entries", "cents"),
    [
        ({"coarse_detune": 15360}, -1200),
        ({"coarse_detune": 1023}, -50),
        ({"detune": 0, "detune_type": 2}, -10),
        ({"detune": 0, "detune_type": 3, "coarse_detune": 1026}, 1300.1),
        ({"detune": 0, "detune_type": 4, "coarse_detune": 1}, -498.045),
    ],
)
def test_detune(entries, cents):
    assert modulation.detune(branch(**entries)).cents == approx(cents)


def test_velocity_pan_and_punch():
    assert [modulation.velocity_power(code) for code in (0, 64, 96, 127)] == [8, 1, 0.353553, 0]
    assert modulation.pan(branch(panning=96)) == {"pan": -0.5}
    assert modulation.pan(branch(panning=0)) == {"pan_randomness": 1}
    assert modulation.pan(branch(panning=0), overshoots=True) == {"pan": -1, "pan_randomness": 2}
    punch = modulation.punch(branch(punch_strength=127, punch_time=127))
    assert (punch["gain_db"], punch["time_s"]) == (30, 0.1)


def test_sub_stretches_and_tracks_by_its_detuned_pitch():
    parameters = branch(
        xml("AMPLITUDE_PARAMETERS", volume=96, velocity_sensing=127),
        xml("FREQUENCY_PARAMETERS", coarse_detune=1024),
        xml("FILTER_PARAMETERS", enabled=True, filter_velocity_sensing_amplitude=127),
    )
    layer = modulation.sub_shaping(parameters, {"cutoff_hz": 1000, "key_tracking": 1})
    assert (layer["amp_envelope"]["release_s"], layer["amp_envelope"]["head_start_s"]) == (0.0205, -0.00580499)
    assert (layer["filter"]["cutoff_hz"], layer["filter"]["velocity_octaves"]) == (2000, 6)
    assert layer["velocity_sensing"] == approx(0.31, abs=0.005)


def test_a_fixed_pad_ignores_the_key_in_its_envelopes():
    layer = modulation.pad_shaping(branch(xml("FREQUENCY_PARAMETERS", fixed_freq=True)), None)
    assert (layer["key_tracking"], layer["amp_envelope"]["stretch"]) == (0, 0)
    assert layer["volume_db"] == approx(8.29 - 6.02, abs=0.01)
