"""An edit does what its control was drawn for, while the server is slow and while another tab edits too."""

import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from synth.control.installer import Installer
from tests.synth.editor.driving import CUTOFF, box_of, choose, eventually, knob, press

ROOT = "parts.0.instrument"
ECHOES = [{"type": "echo", "mix": mix} for mix in (0.1, 0.2, 0.3)]


@pytest.fixture
def slow(monkeypatch):
    """Inside `with slow():`, no instrument gets ready. It gives an event that is set once one has been begun."""
    prepare = Installer.prepare_instrument

    @contextmanager
    def holding():
        begun, released = threading.Event(), threading.Event()

        def held(*arguments):
            commit = prepare(*arguments)
            begun.set()
            released.wait()
            return commit

        monkeypatch.setattr(Installer, "prepare_instrument", held)
        try:
            yield begun
        finally:
            released.set()

    return holding


@pytest.fixture
def other_tab(page, editor):
    tab = page.context.new_page()
    tab.goto(editor.url)
    expect(tab.locator(".handle").first).to_be_visible()
    return tab


def effects(synth, key="type"):
    return [effect[key] for effect in synth.get(f"{ROOT}.effects")]


def show_effects(page, synth, listed):
    synth.set(f"{ROOT}.effects", listed)
    expect(page.locator(f'[data-key="{ROOT}.effects.{len(listed) - 1} menu"]')).to_be_visible()
    expect(page.locator(f'[data-key="{ROOT}.effects.{len(listed)} menu"]')).to_have_count(0)


def open_menu(page, index):
    page.locator(f'[data-key="{ROOT}.effects.{index} menu"]').click()


def test_edits_that_wait_for_a_slow_one_all_do_what_was_meant(page, synth, slow):
    show_effects(page, synth, [{"type": "phaser"}, {"type": "echo"}])
    with slow():
        for name in ("Chorus", "Tremolo"):
            press(page, "Add effect")
            choose(page, name)
        for action in ("Move later", "Remove", "Remove"):
            open_menu(page, 0)
            choose(page, action)
    eventually(lambda: effects(synth) == ["echo", "chorus", "tremolo"])
    press(page, "Undo")
    eventually(lambda: effects(synth) == ["echo", "phaser", "chorus", "tremolo"])
    expect(page.locator(".notice.error")).to_have_count(0)


def test_an_open_menu_and_a_drag_keep_their_effect_while_another_tab_rearranges(page, other_tab, synth):
    show_effects(page, synth, ECHOES)
    show_effects(other_tab, synth, ECHOES)
    open_menu(page, 1)
    open_menu(other_tab, 0)
    choose(other_tab, "Remove")
    eventually(lambda: effects(synth, "mix") == [0.2, 0.3])
    choose(page, "Move later")
    eventually(lambda: effects(synth, "mix") == [0.3, 0.2])

    mix, shown_there = (tab.locator(f'[data-key="{ROOT}.effects.0.mix"]') for tab in (page, other_tab))
    expect(mix).to_have_attribute("aria-valuenow", "0.3")
    expect(shown_there).to_have_attribute("aria-valuenow", "0.3")
    mix.hover()
    box = box_of(mix)
    page.mouse.down()
    open_menu(other_tab, 0)
    choose(other_tab, "Move later")
    expect(shown_there).to_have_attribute("aria-valuenow", "0.2")
    page.mouse.move(box["x"], box["y"] - 300, steps=3)
    eventually(lambda: effects(synth, "mix") == [0.2, 1])
    expect(mix).to_have_attribute("aria-valuenow", "1")
    page.mouse.up()
    expect(mix).to_have_attribute("aria-valuenow", "0.2")


def test_what_another_tab_has_removed_or_replaced_is_refused_in_plain_words(page, other_tab, synth):
    show_effects(other_tab, synth, ECHOES)
    open_menu(page, 2)
    open_menu(other_tab, 2)
    choose(other_tab, "Remove")
    eventually(lambda: len(effects(synth)) == 2)
    choose(page, "Duplicate")
    expect(page.get_by_text("Nothing was done: that Echo was removed or replaced in the meantime.")).to_be_visible()

    show_effects(page, synth, ECHOES[:2])
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_be_visible()
    synth.load({"name": "Other", "layers": [{"engine": "add"}]})
    expect(other_tab.get_by_role("heading", name="Other")).to_be_visible()
    page.get_by_role("dialog").get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert")).to_contain_text("no longer has “Saw lead”")
    assert synth.file_of(0) is None


def test_a_double_click_removes_one_route(page, synth):
    synth.set(f"{ROOT}.modulation", [{"source": source} for source in ("wheel", "breath", "foot")])
    press(page, "Modulation")
    page.get_by_role("button", name="Remove route 1").hover()
    for count in (1, 2):  # the page is drawn anew between the two clicks
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        expect(page.get_by_role("button", name="Remove route 3")).to_have_count(0)
    press(page, "Add route")
    eventually(lambda: [route["source"] for route in synth.get(f"{ROOT}.modulation")] == ["breath", "foot", "wheel"])


def test_a_knob_passes_a_slow_edit_and_stays_with_its_effect(page, other_tab, synth, slow):
    show_effects(page, synth, ECHOES)
    with slow() as begun:
        for _ in range(2):
            open_menu(page, 0)
            choose(page, "Move later")
        assert begun.wait(120)
        page.locator(f'[data-key="{ROOT}.effects.0.mix"]').press("End")
        knob(page, "Cutoff").press("Home")
        eventually(lambda: effects(synth, "mix") == [1, 0.2, 0.3] and synth.get(CUTOFF) < 100)
        expect(knob(other_tab, "Cutoff")).to_have_attribute("aria-valuenow", f"{synth.get(CUTOFF):g}")
    eventually(lambda: effects(synth, "mix") == [0.2, 0.3, 1])
    assert synth.get(CUTOFF) < 100
