"""A command that comes late is carried from the revision that it was sent for to the present one."""

from tests.synth.editor.test_server import replies
from tests.synth.editor.test_uploads import told

ROOT = "parts.0.instrument"
ECHOES = [{"type": "echo", "mix": mix} for mix in (0.1, 0.2, 0.3)]


def revision_of(editor):
    return told(editor, lambda message: message["type"] == "hello")["revision"]


def test_positions_in_a_late_command_are_carried_too(editor, synth):
    synth.set(ROOT, {"layers": [{"engine": "add"}], "effects": ECHOES, "macros": [{"name": "air"}]})
    late = {"revision": revision_of(editor)}
    answers = replies(
        editor.url,
        ("move_item", {"path": f"{ROOT}.effects.1", "step": 1}),
        ("move_item", {"path": "system_effects.0", "step": 1}),
        ("set", {"changes": {f"{ROOT}.macros.0.name": "wind"}}),
        ("set", {"changes": {f"{ROOT}.layers.0.to_effect": 1, "parts.2.sends.0": 0.5}} | late),
        ("add_item", {"path": f"{ROOT}.modulation", "item": {"source": "air", "target": "effects.2.mix"}} | late),
        ("set", {"changes": {f"{ROOT}.modulation.0": {"source": "foot"}}} | late),
        ("set", {"changes": {f"{ROOT}.effects": ECHOES[:1]}} | late),
        ("set", {"changes": {f"{ROOT}.volume_db": -3}, "revision": 1}),
    )
    assert [answer.get("is_stale") or answer.get("error") for answer in answers] == [None] * 6 + [True] * 2
    assert (synth.get(f"{ROOT}.layers.0.to_effect"), synth.get("parts.2.sends")) == (2, [0, 0.5])
    routes = [(route["source"], route["target"]) for route in synth.get(f"{ROOT}.modulation")]
    assert routes == [("wind", "effects.1.mix"), ("foot", "volume_db")]


def test_a_late_command_follows_an_undo_and_a_script(editor, synth):
    synth.set(f"{ROOT}.effects", ECHOES)
    late = {"revision": revision_of(editor)}
    replies(editor.url, ("remove_item", {"path": f"{ROOT}.effects.0"}), ("undo", {}))
    synth.set(f"{ROOT}.effects", [{"type": "echo", "mix": 0.9, "feedback": 0.1}, *reversed(ECHOES)])
    replies(editor.url, ("remove_item", {"path": f"{ROOT}.effects.0"} | late))
    assert [effect["mix"] for effect in synth.get(f"{ROOT}.effects")] == [0.9, 0.3, 0.2]
