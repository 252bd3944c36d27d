"""The main paths in Firefox, which Mozilla's Marionette drives. Playwright needs a Firefox of its own making."""

import importlib.util
import shutil

import mido
import pytest

from synth.library import catalog
from tests.needs import need
from tests.synth.editor.driving import CUTOFF, eventually

OFFLINE = {"network.dns.disabled": True, "network.proxy.type": 0, "browser.newtabpage.enabled": False}
WATCH = """window.faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));"""
ENTER, CONTROL = "\ue007", "\ue009"


class Window:
    def __init__(self, driver):
        self.driver = driver

    def run(self, script, *arguments):
        return self.driver.execute_script(script, arguments, sandbox=None)

    def find(self, selector, text=None):
        script = """const [selector, text] = arguments;
            return [...document.querySelectorAll(selector)]
                .find((each) => each.checkVisibility() && (!text || each.textContent.includes(text))) ?? null;"""
        return eventually(lambda: self.run(script, selector, text))

    def centre(self, selector, text=None):
        """Finds and measures in one step, as a redraw may replace the element."""
        script = """const [selector, text] = arguments;
            const found = [...document.querySelectorAll(selector)]
                .find((each) => each.checkVisibility() && (!text || each.textContent.includes(text)));
            found?.scrollIntoView({block: "nearest"});
            const box = found?.getBoundingClientRect();
            return box ? [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)] : null;"""
        return eventually(lambda: self.run(script, selector, text))

    def mouse(self):
        return self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})

    def keys(self):
        return self.driver.actions.sequence("key", "keyboard")

    def click(self, selector, text=None):
        self.mouse().pointer_move(*self.centre(selector, text)).click().perform()

    def drag(self, start, end):
        halfway = [(one + other) // 2 for one, other in zip(start, end, strict=True)]
        moves = self.mouse().pointer_move(*start).pointer_down().pointer_move(*halfway).pointer_move(*end)
        moves.pointer_up().perform()

    def type(self, text):
        self.keys().send_keys(text).perform()


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    path = shutil.which("firefox-esr") or shutil.which("firefox")
    need(path and importlib.util.find_spec("marionette_driver"), "Firefox or marionette_driver is not installed")
    from marionette_driver.marionette import Marionette

    folder = tmp_path_factory.mktemp("firefox")
    options = {"workspace": str(folder), "gecko_log": str(folder / "log"), "prefs": OFFLINE, "startup_timeout": 240}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", str(folder))
        driver = Marionette(bin=path, app="fxdesktop", port=0, headless=True, **options)
    try:
        driver.start_session({"strictFileInteractability": False})
        driver.set_window_rect(width=1366, height=854)
        yield driver
    finally:
        driver.cleanup()


@pytest.fixture
def window(firefox, editor):
    firefox.navigate(editor.url)
    window = Window(firefox)
    window.run(WATCH)
    window.find(".presets > [role=option]")
    window.find(".handle")
    yield window
    assert window.run("return faults") == []
    firefox.navigate("about:blank")


def slider(name):
    return f'[role=slider][aria-label="{name}"]'


def test_a_sound_is_played_edited_modulated_and_saved(window, synth):
    window.keys().key_down("a").perform()
    eventually(lambda: synth.voices)
    window.keys().key_up("a").perform()
    eventually(lambda: not synth.voices)

    before, (x, y) = synth.get(CUTOFF), window.centre(slider("Cutoff"))
    window.drag((x, y), (x, y + 40))
    eventually(lambda: synth.get(CUTOFF) < before / 2)
    window.find('[aria-label="Undo"][aria-disabled="false"]')
    window.keys().key_down(CONTROL).send_keys("z").key_up(CONTROL).perform()
    eventually(lambda: synth.get(CUTOFF) == before)

    window.click(slider("Cutoff"))
    window.type(f"50%{ENTER}")
    window.find(".entry-hint.refused", "Type a frequency")
    window.keys().key_down(CONTROL).send_keys("a").key_up(CONTROL).send_keys(f"1,200{ENTER}").perform()
    eventually(lambda: synth.get(CUTOFF) == 1200)

    x, y = window.centre(".response .handle")
    window.drag((x, y), (x - 40, y))
    eventually(lambda: synth.get(CUTOFF) < 1000)

    routes = len(synth.get("parts.0.modulation"))
    window.drag(window.centre('[aria-label="Add LFO"]'), window.centre(slider("Resonance")))
    eventually(lambda: len(synth.get("parts.0.modulation")) == routes + 1)
    window.find(".ring")

    window.click("#top button", "Save")
    window.find("dialog input:focus")
    window.type(f"Fox lead{ENTER}")
    window.find("h1", "Fox lead")
    assert "user/fox-lead" in catalog.names()


def test_a_preset_is_found_every_view_is_drawn_and_a_song_plays(window, synth, tmp_path):
    window.click("#browser input")
    window.type("round bass")
    window.click("[role=option]", "Round bass")
    window.find("h1", "Round bass")

    for view in window.run("return [...document.querySelectorAll('nav button')].map((tab) => tab.textContent)")[::-1]:
        window.run("document.getElementById('view').replaceChildren()")
        window.click("nav button", view)
        window.find("#view > *")

    window.click("nav button", "Song")
    window.find("#view .drop")
    notes = [mido.Message("note_on", note=60), mido.Message("note_off", note=60, time=480 * 600)]
    mido.MidiFile(tracks=[mido.MidiTrack(notes)]).save(song := tmp_path / "tune.mid")
    window.run("return document.querySelector('#view input[type=file]')").send_keys(str(song))
    window.click(".transport button", "Play")
    eventually(lambda: synth.voices)
    window.find(".keys .down")
    window.click("#play button", "Panic")
    eventually(lambda: not synth.voices)
