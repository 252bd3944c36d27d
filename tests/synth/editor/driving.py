"""Working the page as a user would."""

import functools

from playwright.sync_api import expect

from tests import waiting
from tests.sound import band_rms, db

CUTOFF = "parts.0.layers.0.filter.cutoff_hz"
PATIENCE_MS = 120_000  # a cold cache compiles kernels on the way
MARKUP = "<img src=x onerror=alert(1)>"

expect.set_options(timeout=PATIENCE_MS)
eventually = functools.partial(waiting.eventually, timeout_s=PATIENCE_MS / 1000)


def knob(page, name):
    return page.get_by_role("slider", name=name, exact=True).first


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def choose(page, name):
    page.get_by_role("menuitem", name=name).click()


def box_of(control):
    """Playwright finds an element and then measures it, and gives None if a redraw replaced it in between."""
    return eventually(control.bounding_box)


def drag(page, control, right, down):
    control.hover()
    box = box_of(control)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down, steps=5)
    page.mouse.up()


def type_into(page, name, text):
    knob(page, name).press("Enter")
    page.keyboard.type(f"{text}\n")


def heard(page, synth):
    """Half a second of middle C, played on the computer's keys."""
    synth.panic()
    eventually(lambda: not synth.voices)
    tape = synth.core.tape()
    page.keyboard.down("a")
    eventually(lambda: synth.voices)
    end = synth.frame + synth.sample_rate // 2
    eventually(lambda: synth.frame > end)
    audio = tape.read()[1][-synth.sample_rate * 2 // 5 :]
    page.keyboard.up("a")
    return audio


def brightness_db(audio):
    return db(band_rms(audio, 2000, 16000, 44100) / band_rms(audio, 20, 600, 44100))


def drop(page, name, content):
    """Drops a file, of text or bytes, on the view."""
    script = """([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.querySelector("#view").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }"""
    page.evaluate(script, [name, list(content.encode() if isinstance(content, str) else content)])
