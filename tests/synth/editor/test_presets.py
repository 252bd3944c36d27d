"""The list of presets, saving, and organizing, in the browser."""

import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from synth import Synth, SynthError
from synth.editor import Editor
from synth.editor.listing import Listing
from synth.formats import documents
from synth.formats.zyn import banks
from synth.library import catalog, user_banks
from synth.model.instrument import Instrument
from synth.model.session import Session
from tests.synth.editor import test_server
from tests.synth.editor.driving import MARKUP, choose, eventually, press, type_into

SINE = Instrument(layers=[{"engine": "add"}])
TEXT = "layers: [{engine: add}]\n"


@pytest.fixture(autouse=True)
def no_installed_banks(monkeypatch):
    monkeypatch.setattr(banks, "bank_roots", lambda _: [])


@pytest.fixture
def stage():
    """A bank with two instruments, and between them a session that uses the first and a preset that does not load."""
    bank = user_banks.create_bank("Stage")
    first = user_banks.save(SINE, "First", bank)
    user_banks.save(Session(parts=[{"instrument": first.path.name}], master={"tempo_bpm": 77}), "Gig", bank)
    first.path.with_name("003-Faulty.yaml").write_text("layers: [{engine: none}]")
    user_banks.save(SINE, "Last", bank)
    return first.path.parent


def do(editor, command, **arguments):
    """As from another tab. Playwright's event loop has this thread."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(test_server.do, editor, command, **arguments).result()


def rows(page):
    return page.get_by_role("listbox", name="Presets").get_by_role("option")


def selected(page):
    return page.get_by_role("listbox", name="Presets").get_by_role("option", selected=True)


def show_bank(page, title):
    page.locator("#browser").get_by_role("combobox", name="Bank").select_option(title)


def pick(page, title):
    rows(page).get_by_text(title, exact=True).click()
    expect(selected(page)).to_contain_text(title)
    expect(page.locator("body.loading")).to_have_count(0)


def answer(page, text):
    page.get_by_role("dialog").get_by_role("textbox").fill(text)
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_be_hidden()


def test_a_slow_look_does_not_replace_a_later_one(monkeypatch):
    listing, all_banks, has_looked, is_overtaken = Listing(), catalog.all_banks, threading.Event(), threading.Event()

    def slow_at_first():
        found = all_banks()
        if not has_looked.is_set():
            has_looked.set()
            is_overtaken.wait(10)
        return found

    monkeypatch.setattr(catalog, "all_banks", slow_at_first)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(listing.look)
        has_looked.wait()
        entry = user_banks.save(SINE, "Lead", user_banks.create_bank("New"))
        listing.look_in([entry.path.parent])
        is_overtaken.set()
    assert listing.entry_of(entry.path.resolve()) == entry


def test_only_a_deliberate_answer_replaces_a_preset(page):
    file = user_banks.save(SINE, "C lead").path
    dialog, question = page.get_by_role("dialog"), page.get_by_role("alertdialog")
    press(page, "Save")
    dialog.get_by_label("Name").fill("c LEAD")
    dialog.get_by_role("button", name="Save").dblclick(delay=100)
    expect(question).to_contain_text("already has a preset named")
    expect(question.get_by_role("button", name="Replace it")).to_be_enabled()
    for key in "Enter", "Enter", "Space":
        page.keyboard.press(key)
    question.get_by_role("button", name="Cancel").click()
    dialog.get_by_label("Name").fill("C# lead")
    dialog.get_by_role("button", name="Save").click()
    expect(dialog).to_be_hidden()
    assert documents.read(file).layers == SINE.layers

    press(page, "Save")
    dialog.get_by_label("Name").fill("C lead")
    page.keyboard.press("Enter")
    press(page, "Replace it")
    expect(dialog).to_be_hidden()
    assert documents.read(file).layers == documents.read(catalog.resolve("C# lead")).layers != SINE.layers


def test_save_refuses_another_sound_than_it_was_opened_for(window, synth):
    dialog = window.get_by_role("dialog")
    with Editor(synth, port=0) as editor:
        window.goto(editor.url)
        press(window, "Save")
        expect(dialog).to_be_visible()
        do(editor, "load", name=user_banks.save(SINE, "Other").name, part=0)
        window.keyboard.press("Enter")
        expect(dialog).to_contain_text("no longer has “Saw lead”")
        press(window, "Cancel")
        press(window, "Save")
        dialog.get_by_label("Name").fill("Mine")
    expect(window.locator("#offline")).to_be_visible()
    with Editor(Synth(44100), port=urlsplit(editor.url).port):
        expect(window.locator("#offline")).to_be_hidden()
        window.keyboard.press("Enter")
        expect(dialog).to_contain_text("nothing was saved")
    assert [entry.title for entry in catalog.user_banks()[0].entries()] == ["Other"]


def proposed(page):
    dialog = page.get_by_role("dialog")
    bank = dialog.get_by_role("combobox", name="Bank").locator("option:checked")
    return dialog.get_by_label("Name").input_value(), bank.text_content()


def test_after_restore_save_proposes_the_names_and_the_bank_that_the_work_came_from(stage, window, synth):
    with Editor(synth, port=0) as editor:
        do(editor, "load", name="user/stage/gig", part=0)
        do(editor, "set", changes={"parts.0.instrument.volume_db": -7})
    with Editor(Synth(44100), port=0) as editor:
        window.goto(editor.url)
        press(window, "Restore")
        expect(selected(window)).to_contain_text("Gig")
        press(window, "Save")
        assert proposed(window) == ("First", "Stage")
        window.get_by_label("What to save").select_option(index=1)
        assert proposed(window) == ("Gig", "Stage")


def test_save_makes_a_bank_takes_a_description_and_proposes_both_again(page):
    dialog = page.get_by_role("dialog")
    type_into(page, "Cutoff", "777")
    press(page, "Save")
    expect(dialog.get_by_label("Description")).not_to_have_value("")
    dialog.get_by_label("Name").fill("Dark")
    expect(dialog.get_by_label("Description")).to_have_value("")
    dialog.get_by_label("Description").fill(MARKUP)
    dialog.get_by_label("Kind").fill("Pads")
    dialog.get_by_role("combobox", name="Bank").select_option("New bank…")
    page.keyboard.type("Tour\n")
    expect(page.locator(".about p")).to_have_text(MARKUP)
    expect(dialog).to_be_hidden()
    assert documents.read(catalog.resolve("user/tour/dark")).category == "Pads"

    press(page, "Save")
    assert proposed(page) == ("Dark", "Tour")
    dialog.get_by_label("What to save").select_option(index=1)
    expect(dialog.get_by_label("Description")).to_be_hidden()
    dialog.get_by_label("Name").fill("Friday")
    page.keyboard.press("Enter")
    expect(selected(page)).to_contain_text("Friday")
    page.evaluate("sessionStorage.clear()")
    page.reload()
    expect(selected(page)).to_contain_text("Friday")
    press(page, "Save")
    assert proposed(page) == ("Friday", "Tour")


def test_next_and_previous_step_through_sessions_and_past_a_broken_preset(stage, page, synth):
    def step(button, title):
        press(page, button)
        expect(selected(page)).to_contain_text(title)
        expect(page.locator("body.loading")).to_have_count(0)

    show_bank(page, "User Stage")
    expect(rows(page)).to_have_text(["First1", "Gigsession2", "Faulty3", "Last4"])
    for title in "First", "Gig", "Last":
        step("Next preset", title)
    assert (synth.get("master.tempo_bpm"), synth.get("parts.0.name")) == (77, "Last")
    expect(page.locator(".notice.error")).to_contain_text("Faulty")
    for title in "Gig", "First":
        step("Previous preset", title)

    page.get_by_role("combobox", name="Part", exact=True).select_option("Part 2")
    for title in "First", "Last":  # a session would replace the other parts
        step("Next preset", title)
    assert [synth.get(f"parts.{part}.name") for part in (0, 1)] == ["First", "Last"]


def test_a_session_is_starred_and_renamed_and_survives_changes_to_its_presets(stage, page, synth):
    show_bank(page, "User Stage")
    pick(page, "First")
    press(page, "Rename, renumber or remove")
    choose(page, "Rename…")
    answer(page, "Opener")
    press(page, "Manage your banks")
    choose(page, "Rename bank")
    answer(page, "Tour")
    expect(rows(page)).to_have_count(4)
    pick(page, "Gig")
    assert synth.get("master.tempo_bpm") == 77
    press(page, "Favourite")
    press(page, "Rename, renumber or remove")
    choose(page, "Rename…")
    answer(page, "Friday")
    expect(selected(page)).to_contain_text("Friday")
    expect(page.locator(".unsaved")).to_have_text("")
    assert user_banks.favourites() == ["user/tour/friday"]

    pick(page, "Opener")
    press(page, "Rename, renumber or remove")
    choose(page, "Remove…")
    expect(page.get_by_role("alertdialog")).to_contain_text("used by the saved session “Friday”")
    press(page, "Cancel")
    press(page, "Manage your banks")
    choose(page, "Remove bank")
    press(page, "Remove")
    eventually(lambda: user_banks.bank_names() == [""])
    assert len(list((catalog.user_folder() / user_banks.TRASH).rglob("*.yaml"))) == 4


def test_a_preset_that_a_saved_session_needs_is_not_taken_away_unasked(stage, editor):
    with pytest.raises(SynthError, match=r"saved sessions need it.*Gig"):
        do(editor, "remove", name="user/stage/first")
    with pytest.raises(SynthError, match=r"saved sessions need it.*Gig"):
        do(editor, "save", title="First", bank="Stage", part=None, overwrite=True)
    do(editor, "remove", name="user/stage/first", even_if_used=True)
    assert "user/stage/first" not in catalog.names()


def test_search_starts_at_the_top_needs_no_accents_and_finds_files_added_outside(page):
    search, folder = page.get_by_role("searchbox"), catalog.user_folder() / "Many"
    folder.mkdir(parents=True)
    for name in "Flûte douce", "パッド", "ハット", "C# lead", *(f"Choir {number:03}" for number in range(400)):
        (folder / f"{name}.yaml").write_text(TEXT)
    show_bank(page, "User Many")
    expect(rows(page).first).to_have_attribute("aria-setsize", "404")
    assert rows(page).count() < 404
    page.get_by_role("listbox", name="Presets").evaluate("list => list.scrollTo(0, list.scrollHeight)")
    expect(page.locator("#preset-403")).to_be_in_viewport()
    search.fill("choir")
    expect(page.locator("#preset-0")).to_be_in_viewport()
    for typed, found in ("FLUTE", "Flûte douce"), ("パッド", "パッド"), ("c#", "C# lead"):
        search.fill(typed)
        expect(rows(page).locator("span")).to_have_text([found])
    (folder / "C# lead.yaml").write_text(f"name: C# minor\n{TEXT}")
    expect(rows(page).locator("span")).to_have_text(["C# minor"])
