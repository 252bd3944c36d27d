from playwright.sync_api import expect

from synth.library import user_banks
from synth.model.session import Session
from tests.sound import control
from tests.synth.editor.driving import MARKUP, eventually, press
from tests.synth.midi.listening import SINE
from tests.synth.midi.messages import program


def saved_session(title, transpose):
    parts = [{"instrument": {"name": "Sine", "layers": [SINE]}, "transpose": transpose}]
    return user_banks.save(Session.model_validate({"parts": parts}), title)


def stage(page):
    press(page, "Stage")
    return page.locator(".gig .entry span"), page.locator(".gig .now h2")


def test_a_gig_is_listed_reordered_and_stepped_by_key_footswitch_and_program(editor, window, synth):
    saved_session("Ballad", 3), saved_session("Encore", 5)
    window.goto(editor.url)
    expect(window.locator("#preset-0")).to_be_attached()
    rows, now = stage(window)
    press(window, "Add a preset…")
    for title in "Ballad", "Encore", "Marimba":
        window.get_by_label("Search the presets to add").fill(title)
        window.keyboard.press("Enter")
        expect(window.locator("dialog")).to_contain_text(f"Added {title}.")
    press(window, "Done")
    assert editor._backend.history.has_unsaved
    press(window, "Move up: Marimba")
    expect(rows).to_have_text(["Ballad", "Marimba", "Encore"])
    press(window, "Remove: Ballad")
    expect(rows).to_have_text(["Marimba", "Encore"])
    press(window, "Undo")
    expect(rows).to_have_text(["Ballad", "Marimba", "Encore"])

    window.keyboard.press("PageDown")
    expect(now).to_have_text("Ballad")
    expect(window.locator(".coming")).to_have_text("NextMarimba")
    press(window, "Learn Next")
    eventually(lambda: synth.learning)
    for value in 127, 0:
        synth.send(control(80, value))
    expect(window.get_by_role("button", name="Next: CC 80")).to_be_visible()
    synth.send(control(80, 127))
    expect(now).to_have_text("Marimba")
    press(window, "Sound")
    window.get_by_label("Part", exact=True).select_option(index=12)  # which the next entry leaves out
    synth.send(program(2))
    eventually(lambda: synth.title == "Encore" and all(synth.studio.sounds))
    expect(stage(window)[1]).to_have_text("Encore")


def test_what_plays_becomes_an_entry_whose_edits_are_saved_or_kept(page, editor, synth):
    synth.set("parts.0.transpose", 7)
    rows, now = stage(page)
    press(page, "Add what plays now…")
    page.keyboard.type(f"{MARKUP}\n")
    rows.first.click()
    expect(now).to_have_text(MARKUP)
    synth.set("parts.0.transpose", 8)
    press(page, "Save entry")
    expect(page.locator(".edited")).to_have_count(0)
    synth.set("parts.0.transpose", 9)
    expect(page.locator(".edited")).to_be_visible()
    eventually(lambda: editor._backend.history.state.session.parts[0].transpose == 9)
    press(page, "The gig’s own parts")
    expect(page.locator(".notice")).to_contain_text("kept in Unsaved work")
    assert synth.get("parts.0.transpose") == 7
    rows.first.click()
    eventually(lambda: synth.get("parts.0.transpose") == 8)


def test_a_late_command_never_reaches_a_neighbour_and_paths_are_no_names(page, synth):
    def error_of(command, **details):
        call = "async ([command, details]) => (await (await import('./store.js')).request(command, details)).error"
        return page.evaluate(call, [command, details])

    entry = saved_session("Ballad", 3)
    assert [error_of("add_to_set_list", name=entry.name) for _ in range(2)] == [None, None]
    assert [error_of("remove_from_set_list", key=0) for _ in range(2)] == [
        None,
        "That entry is no longer in the set list.",
    ]
    assert "no preset named" in error_of("add_to_set_list", name=str(entry.path))
    assert len(synth.get("set_list")) == 1
    revision = page.evaluate("async () => (await import('./store.js')).store.revision")
    synth.next_sound()
    assert "has moved on" in error_of("set", changes={"master.volume_db": -9}, revision=revision)
