"""The main paths on a tablet, with several fingers."""

import time

import pytest
from playwright.sync_api import expect

from tests.synth.editor.driving import CUTOFF, box_of, eventually, knob


@pytest.fixture
def screen():
    return {"viewport": {"width": 1024, "height": 768}, "has_touch": True, "is_mobile": True}


class Fingers:
    def __init__(self, page):
        self._session, self._down = page.context.new_cdp_session(page), {}

    def _send(self, kind, points):
        self._session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": list(points)})

    def press(self, finger, control, down=0.5):
        control.scroll_into_view_if_needed()
        box = box_of(control)
        self._down[finger] = {"id": finger, "x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] * down}
        self._send("touchStart", self._down.values())

    def slide(self, finger, right, down):
        for _ in range(4):
            self._down[finger]["x"] += right / 4
            self._down[finger]["y"] += down / 4
            self._send("touchMove", self._down.values())
        time.sleep(0.15)  # it comes to rest: after a fling, the next tap would only end that

    def lift(self, finger):
        self._send("touchEnd", [self._down.pop(finger)])

    def tap(self, finger, control):
        self.press(finger, control)
        self.lift(finger)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).first


def test_one_hand_holds_a_chord_while_the_other_turns_taps_and_panics(page, synth):
    fingers, before = Fingers(page), synth.get(CUTOFF)
    for finger, note in enumerate((60, 64)):
        fingers.press(finger, page.locator(f'[data-note="{note}"]'), down=0.85)
    expect(page.locator(".keys .down")).to_have_count(2)
    eventually(lambda: synth.voices == 2)

    fingers.press(2, knob(page, "Cutoff"))
    fingers.slide(2, 0, 40)
    fingers.lift(2)
    eventually(lambda: synth.get(CUTOFF) < before / 2)
    fingers.tap(2, button(page, "Undo"))
    eventually(lambda: synth.get(CUTOFF) == before)

    fingers.tap(2, button(page, "Mixer"))
    mute = page.locator(".strip").nth(1).locator("button.muted")
    expect(mute).to_be_visible()
    fingers.tap(2, mute)
    expect(mute).to_have_attribute("aria-pressed", "true")
    assert synth.voices == 2
    fingers.tap(2, button(page, "Panic"))
    eventually(lambda: not synth.voices)
    fingers.lift(0)
    fingers.lift(1)
    expect(page.locator(".keys .down")).to_have_count(0)
    fingers.tap(0, mute)  # a finger alone clicks once, too
    expect(mute).to_have_attribute("aria-pressed", "false")


def test_a_preset_is_picked_edited_modulated_and_saved_by_touch(page, synth):
    fingers = Fingers(page)
    button(page, "Show or hide the presets").tap()
    page.locator("#browser input").first.fill("round bass")
    page.get_by_role("option", name="Round bass").first.tap()
    expect(page.locator("h1")).to_have_text("Round bass")
    button(page, "Show or hide the presets").tap()

    page.locator(".knob", has=knob(page, "Cutoff")).first.locator(".reading").tap()
    page.keyboard.type("2k\n")
    eventually(lambda: synth.get(CUTOFF) == 2000)
    fingers.press(0, page.locator(".response .handle").first)
    fingers.slide(0, -40, 0)
    fingers.lift(0)
    eventually(lambda: synth.get(CUTOFF) < 1500)

    routes, source = len(synth.get("parts.0.modulation")), button(page, "Add LFO")
    fingers.press(0, source)
    start, end = box_of(source), box_of(knob(page, "Resonance"))
    fingers.slide(
        0, *(end[at] + end[size] / 2 - start[at] - start[size] / 2 for at, size in (("x", "width"), ("y", "height")))
    )
    fingers.lift(0)
    eventually(lambda: len(synth.get("parts.0.modulation")) == routes + 1)

    button(page, "Save").tap()
    page.get_by_role("dialog").get_by_label("Name", exact=True).fill("Touched")
    page.get_by_role("dialog").get_by_role("button", name="Save").tap()
    expect(page.locator("h1")).to_have_text("Touched")
