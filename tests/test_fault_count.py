"""The count behind the check that follows every test."""

from tests.sound import on, synth_with


def overflowing():
    loud = {"type": "eq", "gain_db": 60}
    synth = synth_with({"engine": "add", "volume_db": 60}, volume_db=60, effects=[loud] * 8)
    synth.set("insertion_effects", [{"effect": loud}] * 8)
    synth.send(on(69))
    synth.render(0.01)
    return synth


def test_each_fault_is_counted_once_even_if_its_synthesizer_is_gone(fault_count):
    synth = overflowing()
    assert fault_count.take() == (faults := synth.core.faults) > 0
    del synth
    assert fault_count.take() == 0
    overflowing()
    assert fault_count.take() == faults
