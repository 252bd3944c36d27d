"""The server's side of modulation and of new instruments."""

import json

import mido
import pytest

from synth import SynthError
from synth.editor.modulated_values import ModulatedValues
from tests.synth.editor.test_modulation import CUTOFF, PLAIN, ROOT
from tests.synth.editor.test_recovery import kept_cutoffs
from tests.synth.editor.test_revisions import revision_of
from tests.synth.editor.test_server import do
from tests.waiting import eventually


class Listener:
    is_visible = True

    def __init__(self):
        self.values = []

    def offer(self, text):
        self.values.append(json.loads(text)["values"])

    def send(self, _, body):
        self.values.append(body["values"])


def test_pages_get_the_newest_notes_values_only_while_those_change_and_they_are_visible(synth):
    synth.set(ROOT, PLAIN)
    to_cutoff = {"source": "key", "target": CUTOFF, "octaves": 1}
    synth.set("parts.0.modulation", [{"source": "wheel", "target": "volume_db", "amount": -6}, to_cutoff])
    values, shown, hidden = ModulatedValues(synth.studio), Listener(), Listener()
    hidden.is_visible = False

    def sent_after(kind, **fields):
        synth.send(mido.Message(kind, **fields))
        for _ in range(2):
            synth.render(0.1)
            values.send_to([shown, hidden])
        sent, shown.values = shown.values, []
        return [(each.get(f"{ROOT}.{CUTOFF}"), each.get(f"{ROOT}.volume_db")) for each in sent]

    assert sent_after("control_change", control=1, value=127) == []
    assert sent_after("note_on", note=81) == [(2000, -6)]
    assert sent_after("note_on", note=57) == [(500, -6)]
    assert sent_after("note_off", note=81) == []
    assert sent_after("note_on", note=93) == [(4000, -6)]  # in the lower slot
    assert sent_after("note_off", note=93) == [(500, -6)]
    assert sent_after("note_off", note=57) == [(None, None)]
    assert hidden.values == []


@pytest.mark.parametrize("target", ["layers.0.voices.0.unison", "layers.3.pan", "lfos.0.rate_hz"])
def test_a_refused_route_leaves_no_source_behind(editor, synth, target):
    before = synth.get(ROOT)
    with pytest.raises(SynthError):
        do(editor, "modulate", path=f"{ROOT}.modulation", item={"target": target, "amount": 1}, new_source="lfos")
    assert synth.get(ROOT) == before


def test_a_late_route_keeps_both_its_ends(editor, synth):
    synth.set(ROOT, {"layers": [{"engine": "add", "pan": pan} for pan in (-1, 1)]})
    route = {"source": "layers.0.pitch_lfo", "target": "layers.1.pan", "amount": 1, "octaves": 0}
    late = {"path": f"{ROOT}.modulation", "item": route, "revision": revision_of(editor)}
    do(editor, "move_item", path=f"{ROOT}.layers.0", step=1)
    do(editor, "modulate", **late)
    assert synth.get(f"{ROOT}.modulation") == [route | {"source": "layers.1.pitch_lfo", "target": "layers.0.pan"}]
    do(editor, "new_instrument", part=0, engine="add")
    with pytest.raises(SynthError, match="replaced by another sound"):
        do(editor, "modulate", **late)


def test_the_work_that_a_new_instrument_replaces_is_kept_also_twice_in_a_row(editor, synth):
    for cutoff_hz in (700, 800):
        do(editor, "set", changes={f"{ROOT}.layers.0.filter": {"cutoff_hz": cutoff_hz}})
        do(editor, "new_instrument", part=0, engine="add")
    with pytest.raises(SynthError):
        do(editor, "new_instrument", part=0, engine="organ")
    eventually(lambda: {700, 800} <= set(kept_cutoffs()))
