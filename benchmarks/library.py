"""A library of 10,000 presets in the editor, in Chromium: how soon the list shows, and how long a save takes.

The editor runs as `halosynth edit` does, in a process of its own. The page's own clock takes the times.
"""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path

from synth.library import catalog

PRESETS, _PER_BANK, _TRIES = 10_000, 125, 7
_PATIENCE_MS = 300_000
_SOUND = "saw-lead"

# When the list first holds the whole library, and is painted, since the page was asked for.
_NOTE_OPENING = f"""new MutationObserver((_, observer) => {{
  if (!(document.querySelector("#preset-0")?.ariaSetSize >= {PRESETS})) return;
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => (window.openedMs = performance.now())));
}}).observe(document, {{ childList: true, subtree: true }});"""

# From the press of Save until the dialog has closed and the list shows the new preset as chosen.
_TIME_SAVE = """(title) => new Promise((resolve) => {
  const start = performance.now();
  new MutationObserver((_, observer) => {
    const row = document.querySelector(".presets [aria-selected=true] span");
    if (document.querySelector("dialog") || row?.textContent !== title) return;
    observer.disconnect();
    resolve(performance.now() - start);
  }).observe(document, { attributes: true, childList: true, subtree: true });
  document.querySelector("dialog form").requestSubmit();
})"""

_TIME_SEARCH = """(text) => {
  const [box, start] = [document.querySelector("#browser [type=search]"), performance.now()];
  box.value = text;
  box.dispatchEvent(new Event("input"));
  document.body.getBoundingClientRect();
  return performance.now() - start;
}"""


def _fill(folder):
    """Copies of the factory's presets, each with a name of its own."""
    texts = [entry.path.read_text(encoding="utf-8") for entry in catalog.factory_entries()]
    for number, text in enumerate(islice(cycle(texts), PRESETS)):
        bank, program = divmod(number, _PER_BANK)
        file = folder / f"{bank + 1:03}-Bank {bank + 1}" / f"{program + 1:03}-Sound {number}.yaml"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(re.sub(r"(?m)^name:.*", f"name: Sound {number}", text), encoding="utf-8")


@contextmanager
def _editor(home):
    """Gives the page's address as soon as it is printed."""
    command = [sys.executable, "-m", "synth", "edit", _SOUND, "--no-browser", "--stream", "--port", "0"]
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, env=os.environ | {"XDG_DATA_HOME": home}, **options) as process:
        try:
            said = ""
            while not (address := re.search(r"http://\S+", said)) and (line := process.stdout.readline()):
                said += line
            if not address:
                raise SystemExit(said)
            yield address[0]
        finally:
            process.terminate()
            process.communicate()


def _opening_ms(page, url):
    page.goto(url)
    while not (opened_ms := page.evaluate("() => window.openedMs")):
        time.sleep(0.1)
    return opened_ms


def _saving_ms(page, title):
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_role("dialog").get_by_label("Name").fill(title)
    return page.evaluate(_TIME_SAVE, title)


def _report(what, times_ms):
    worst = f", at worst {max(times_ms):.0f} ms of {len(times_ms)}" if len(times_ms) > 1 else ""
    print(f"  {what}: {statistics.median(times_ms):.0f} ms{worst}", flush=True)


def run():
    """10,000 presets of your own in the editor, besides the factory's and the installed ones"""
    if sys.platform != "linux" or not (chromium := shutil.which("chromium")):
        print("  needs Linux, and: apt-get install chromium")
        return
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        _fill(Path(home, "halosynth", "presets"))
        page = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"]).new_page()
        page.set_viewport_size({"width": 1366, "height": 768})
        page.set_default_timeout(_PATIENCE_MS)
        page.add_init_script(_NOTE_OPENING)
        with _editor(home) as url:
            _report("the list opens, with every file to be read", [_opening_ms(page, url)])
        page.goto("about:blank")
        with _editor(home) as url:
            _report("from the index, at once after a start", [_opening_ms(page, url)])
            _report("while the editor runs", [_opening_ms(page, url) for _ in range(_TRIES)])
            _report("a save, until the list shows it", [_saving_ms(page, f"New {each}") for each in range(_TRIES)])
            _report("a letter of a search", [page.evaluate(_TIME_SEARCH, "choir"[:end]) for end in range(1, 6)])
            print(f"  rows in the page: {page.locator('.presets > div').count()}")
