"""No parameter can make a NaN, so these write one into a running unit's memory."""

import numpy as np
import pytest

from effects import EFFECTS
from engines.add.records import ADD_STATE, VOICE_STATE, VOICE_STATES
from engines.common.layer_kernel import LAYER_STATE
from tests.sound import band_rms, off, on, rms, synth_with
from tests.synth.realtime.memory import memory

SINE = {"engine": "add"}


@pytest.mark.parametrize("poison", [np.nan, np.inf])
@pytest.mark.provokes_faults
def test_a_broken_note_is_ended_alone(poison):
    synth = synth_with(SINE | {"filter": {}}, SINE | {"transpose_semitones": 7})
    synth.send(on(69))
    synth.send(on(81))
    synth.render(0.1)
    state = memory(synth._studio.installer.racks[0].record["layers"]["state"][0, 0], LAYER_STATE.itemsize).view(
        LAYER_STATE
    )
    voices = memory(state["source_state"][0], ADD_STATE.itemsize).view(ADD_STATE)["voices"]["address"][0]
    notes = memory(voices, VOICE_STATES.itemsize).view(VOICE_STATES)["states"]["address"][0]
    memory(notes, VOICE_STATE.itemsize).view(VOICE_STATE)["level"] = poison  # of the first note
    audio = synth.render(0.5)
    assert np.isfinite(audio).all()
    assert [band_rms(audio, hz - 20, hz + 20) > 0.09 for hz in (440, 659, 880, 1319)] == [False, True, True, True]
    assert synth.core.faults == 1
    synth.send(off(69))
    synth.render(0.3)
    synth.send(on(69))
    assert band_rms(synth.render(0.5), 420, 460) == pytest.approx(0.1, rel=0.01)


@pytest.mark.parametrize("effect", [each.model_fields["type"].default for each in EFFECTS])
@pytest.mark.provokes_faults
def test_a_broken_effect_is_cleared_alone(effect):
    synth, untouched = (synth_with(SINE, effects=[{"type": effect, "mix": 0.5}]) for _ in range(2))
    for each in (synth, untouched):
        each.send(on(69))
        onset = each.render(0.1)  # which a cleared effect goes through again
    (unit,) = synth._studio.installer.racks[0].units
    for address, size_bytes in unit._state.memories:
        memory(address, size_bytes).view(np.float32)[:] = np.nan
    audio, expected = synth.render(4), untouched.render(4)
    assert np.isfinite(audio).all()
    assert rms(audio[:4800]) > 0.02
    assert synth.core.faults == bool(unit._state.memories)  # a tremolo remembers nothing
    assert np.abs(audio).max() < 2 * max(np.abs(onset).max(), np.abs(expected).max())
    assert rms((audio - expected)[-24000:]) < 0.01 * rms(expected)


def test_a_lower_polyphony_sheds_the_quietest_notes():
    synth = synth_with(SINE)
    for key, velocity in ((69, 30), (81, 120), (57, 20), (93, 100)):
        synth.send(on(key, velocity))
    synth.render(0.1)
    synth.core.mixer["polyphony"] = 2
    audio = synth.render(0.5)[2400:]
    assert [band_rms(audio, hz - 20, hz + 20) > 1e-4 for hz in (220, 440, 880, 1760)] == [False, False, True, True]
