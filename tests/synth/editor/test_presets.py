import threading
from concurrent.futures import ThreadPoolExecutor

from synth.editor.history import History
from synth.editor.presets import Presets
from synth.library import catalog


def test_a_slow_listing_does_not_replace_a_later_one(synth, monkeypatch):
    history, entries = History(synth), catalog.entries
    presets, has_looked, is_overtaken = Presets(synth, history), threading.Event(), threading.Event()

    def slow_at_first():
        found = entries()
        if not has_looked.is_set():
            has_looked.set()
            is_overtaken.wait(2)
        return found

    monkeypatch.setattr(catalog, "entries", slow_at_first)
    monkeypatch.setattr(catalog, "INSTALLED_BANKS", {})
    with ThreadPoolExecutor(1) as pool:
        pool.submit(presets.listing)
        has_looked.wait()
        name = presets.save("Lead", "", 0)
        presets.listing()
        is_overtaken.set()
    assert presets.origin(synth.studio.sound(0))["preset"] == name
