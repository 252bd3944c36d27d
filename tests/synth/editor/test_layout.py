"""Every view on a laptop, a tablet and a phone: nothing overlaps or is out of reach, and a finger can hit all."""

import io

import mido
import pytest
from playwright.sync_api import expect

from tests.synth.editor.driving import drop, press

SMALLEST_TARGET_PX = 28
FAULTS = """(smallest) => {
  const faults = new Set();
  const name = (each) => (each.ariaLabel || each.textContent || each.className || each.tagName).slice(0, 30);
  const onTop = ".handle, .depth, .picker select"; // these lie on a picture, a knob or a label by design
  const targets = [...document.querySelectorAll(`:is(button, select, input, a[href], [role=slider]):not(${onTop})`)];
  const hasText = (each) => [...each.childNodes].some((node) => node.data?.trim());
  const texts = [...document.querySelectorAll("body *")].filter(
    (each) => !each.closest("button, select, svg, figure, .keys") && hasText(each),
  );
  const boxes = new Map();
  for (const each of new Set([...targets, ...texts])) {
    if (!each.checkVisibility({ visibilityProperty: true }) || each.closest("#notices")) continue;
    const range = document.createRange();
    range.selectNodeContents(each);
    const isTarget = targets.includes(each);
    const isCut = getComputedStyle(each).overflowX !== "visible";
    let { left, right, top, bottom, width, height } = (isTarget || isCut ? each : range).getBoundingClientRect();
    if (!width && !isTarget) continue;
    if (isTarget && Math.min(width, height) < smallest - 0.5) faults.add(`small: ${name(each)} ${width}x${height}`);
    if (each.matches("button") && each.scrollWidth > width + 2 && !isCut) faults.add(`spills: ${name(each)}`);
    let scrolls = false;
    for (let outer = each.parentElement; outer !== document.documentElement; outer = outer.parentElement) {
      const [style, box] = [getComputedStyle(outer), outer.getBoundingClientRect()];
      if (style.overflowX === "visible") continue;
      scrolls ||= style.overflowX === "auto";
      if (!scrolls && isTarget && (right > box.right + 4 || left < box.left - 4)) faults.add(`cut off: ${name(each)}`);
      [left, right] = [Math.max(left, box.left), Math.min(right, box.right)];
      [top, bottom] = [Math.max(top, box.top), Math.min(bottom, box.bottom)];
    }
    for (const [other, box] of boxes) {
      const across = Math.min(right, box.right) - Math.max(left, box.left);
      const down = Math.min(bottom, box.bottom) - Math.max(top, box.top);
      if (across > 3 && down > 4 && !other.contains(each) && !each.contains(other))
        faults.add(`overlap: ${name(other)} and ${name(each)}`);
    }
    boxes.set(each, { left, right, top, bottom });
  }
  return [...faults];
}"""


@pytest.fixture
def synth(synth):
    synth.load("wobble-bass")
    return synth


@pytest.fixture(params=[(1366, 768), (1024, 768), (768, 1024), (390, 844)], ids=lambda size: str(size[0]))
def screen(request):
    width, height = request.param
    return {"viewport": {"width": width, "height": height}, "has_touch": width < 1366, "is_mobile": width < 1366}


def song():
    notes = [mido.Message(kind, channel=at, note=60, time=240) for at in (0, 1) for kind in ("note_on", "note_off")]
    mido.MidiFile(tracks=[mido.MidiTrack(notes)]).save(file=(file := io.BytesIO()))
    return file.getvalue()


def test_every_view_fits(page, screen):
    drop(page, "A song with a rather long name.mid", song())
    expect(page.locator(".transport")).to_be_visible()
    press(page, "Record")  # which widens the top bar
    expect(page.get_by_label("Pause recording")).to_be_visible()
    faults = {}
    for view in page.locator("#top nav button").all_text_contents():
        page.evaluate("document.getElementById('view').replaceChildren()")
        page.locator("#top nav").get_by_role("button", name=view).click()
        expect(page.locator("#view > *").first).to_be_visible()
        faults[view] = page.evaluate(FAULTS, SMALLEST_TARGET_PX * screen["has_touch"])
    assert not any(faults.values()), "\n".join(f"{view}: {found}" for view, found in faults.items())
    assert page.locator("h1").evaluate("(title) => title.scrollWidth <= title.clientWidth")
    for name in ("X", "Y"):
        expect(page.locator(".axes").get_by_label(name).first).to_be_visible()
