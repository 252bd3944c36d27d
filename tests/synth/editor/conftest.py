import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from synth import Synth
from synth.editor import Editor
from tests.needs import need
from tests.synth.editor.driving import PATIENCE_MS

FLAGS = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """The user's folders, empty."""
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_MUSIC_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name.split("_")[1].lower()))
    return tmp_path


@pytest.fixture
def synth():
    synth = Synth(44100, seed=1)
    synth.load("saw-lead", part=None)
    return synth


@pytest.fixture
def editor(synth):
    with Editor(synth, port=0) as editor:
        yield editor


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    need(path, "Chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS.split(), env=dict(os.environ))
        yield browser
        browser.close()


@pytest.fixture
def screen():
    return {"viewport": {"width": 1366, "height": 768}}


@pytest.fixture
def window(browser, screen):
    """Any error in its console, or any request to another server, fails the test."""
    with browser.new_context(**screen) as context:
        page, faults = context.new_page(), []
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda request: request.url.startswith("http://127.0.0.1:") or faults.append(request.url))
        yield page
    assert [fault for fault in faults if "WebSocket connection" not in fault] == []  # while the server is away


@pytest.fixture
def page(editor, window):
    window.goto(editor.url)
    expect(
        window.locator(".presets > [role=option]").first
    ).to_be_attached()  # the library's arrival draws the view anew
    expect(window.locator(".handle").first).to_be_visible()
    return window
