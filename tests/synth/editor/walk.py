"""A user who does things at random in two tabs of a real `halosynth edit`, and checks after each what must hold."""

import copy
import json
import random
import signal
import subprocess
import time
from urllib.parse import urlsplit

from playwright.sync_api import expect

from synth import SynthError
from synth.editor import autosave
from synth.editor.protocol import encoded
from synth.editor.state import for_page
from synth.editor.work import Work
from synth.formats import state_bytes
from synth.formats.carried_files import CarriedFiles
from synth.library import catalog
from synth.model.session import PARTS, Session
from synth.studio.entries import LoadedSession, read_entry
from synth.studio.snapshot import Snapshot, with_defaults
from synth.studio.sounds import session_holding
from tests.command import HALOSYNTH
from tests.synth.editor.driving import choose, drag, eventually, press

FACTORY = {"Saw lead": "saw-lead", "Square lead": "square-lead"}
EFFECTS = ["Chorus", "Tremolo", "Phaser", "Echo"]
TITLES = ["C lead", "C# lead", "パッド", "ハット", "Gig"]
PARTS_USED = 2

# Resolves once the synthesizer has run all that this tab has sent.
SEEN = """async () => {
  const { request, store } = await import("./store.js");
  const { error } = store.session ? await request("learn", { path: null }) : { error: true };
  const knobs = [...document.querySelectorAll("#view .grip[data-key$='volume_db']")];
  const shown = Object.fromEntries(knobs.map((each) => [each.dataset.key, Number(each.ariaValueNow)]));
  return error ? null : JSON.stringify({ session: store.session, status: store.status, part: store.part, shown });
}"""


def as_page_has_it(snapshot):
    sounds = with_defaults(snapshot.session, snapshot.sounds)
    whole = session_holding(snapshot.session, [sound.instrument for sound in sounds])
    return json.loads(encoded("", {"session": for_page(whole)}))["session"]


def at(data, path):
    for step in path.split("."):
        data = data[int(step) if isinstance(data, list) else step]
    return data


def with_value(data, path, value):
    owner, _, key = path.rpartition(".")
    at(data := copy.deepcopy(data), owner)[key] = value
    return data


def nameless(data):
    """A session or an instrument, without what Save and Rename write into it."""
    parts = [part | {"instrument": nameless(part["instrument"])} for part in data.get("parts", ())]
    return data | {"name": "", "description": "", "parts": parts}


def pieces(session):
    """Its instruments and its mixer, each as a text."""
    mixer = session | {"name": "", "parts": [part | {"instrument": None} for part in session["parts"]]}
    found = [mixer, *(nameless(part["instrument"]) for part in session["parts"][:PARTS_USED])]
    return {json.dumps(json.loads(json.dumps(each), parse_int=float), sort_keys=True) for each in found}


def pieces_in(work):
    return pieces(as_page_has_it(work.state.snapshot()))


def opened(file):
    """The session in a state's or a session's file, or one whose first part has the file's instrument."""
    if state_bytes.is_state_file(file):
        return as_page_has_it(Snapshot.from_data(state_bytes.decoded(file.read_bytes(), CarriedFiles())))
    entry = read_entry(file)
    return as_page_has_it(entry if isinstance(entry, LoadedSession) else LoadedSession(Session(), (entry,) * PARTS))


def own_presets():
    return [entry for bank in catalog.user_banks() for entry in bank.entries()]


class Walk:
    def __init__(self, seed, tabs):
        self.random, self.tabs, self.port = random.Random(seed), tabs, 0
        self.owed = {}  # what something has replaced, and so must be found in a file, with the number of that step
        self.released = set()  # what the user has removed, or the factory has
        self.visited, self.number = [], 0

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        if self.process.returncode is None:
            self.end(signal.SIGKILL)

    def start(self):
        command = [*HALOSYNTH, "edit", "saw-lead", "--stream", "--no-browser", "--port", str(self.port)]
        self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True)
        self.url = next(line.split()[1] for line in self.process.stdout if line.startswith("Editor:"))
        self.port = urlsplit(self.url).port

    def end(self, how):
        self.process.send_signal(how)
        self.process.communicate(timeout=60)

    def run(self, steps):
        """Every action comes once in a round, and the edits more often."""
        edits = [self.turn, self.type, self.fade, self.add, self.change_part]
        others = [self.move, self.remove, self.remove_meanwhile, self.load, self.load, self.save, self.save]
        others += [self.save_session, self.rename, self.remove_preset, self.undo, self.undo_and_redo, self.redo]
        others += [self.reload, self.restore, self.remove_row, self.kill, self.kill_at_once, self.quit]
        for tab in self.tabs:
            tab.goto(self.url)
        self.check()
        self.released |= pieces(self.session)
        for name in FACTORY.values():
            self.released |= pieces_in(Work.read("left", catalog.resolve(name), []))
        actions, start_s = [self.type, self.save], time.monotonic()  # so that there is a preset of the user's
        for self.number in range(steps):
            actions = actions or self.random.sample(2 * edits + others, 2 * len(edits) + len(others))
            action, self.tab = actions.pop(), self.random.choice(self.tabs)
            self.part = self.seen(self.tab)["part"]
            where = f"tab {self.tabs.index(self.tab)}, part {self.part}"
            print(f"{self.number}: {action.__name__} in {where}, at {time.monotonic() - start_s:.1f} s", flush=True)
            action()
            self.check()
        self.owe(pieces(self.session))
        self.end(signal.SIGKILL)
        self.check_nothing_is_gone()

    # What must hold

    def seen(self, tab):
        return json.loads(eventually(lambda: tab.evaluate(SEEN)))

    def settle(self):
        """Waits until both tabs and their knobs show one session, and all unsaved work is on the disk."""

        def agreed():
            time.sleep(0.05)
            one, other = map(self.seen, self.tabs)
            knobs = all(
                at(one["session"], path) == value for each in (one, other) for path, value in each["shown"].items()
            )
            return knobs and one["session"] == other["session"] and one["status"]["is_kept"] and one

        seen = eventually(agreed)
        self.session, self.status = seen["session"], seen["status"]
        return self.session

    def check(self):
        """The synthesizer's own copy of unsaved work, or else the saved files, hold what the page shows."""
        self.visited.append(session := nameless(self.settle()))
        for tab in self.tabs:
            assert "a fault in Halosynth" not in tab.locator("#notices").text_content()
        if self.status["is_unsaved"]:
            listed = {file for row in autosave.Listing().read() for file in row.files}
            running = set(autosave.folder().glob("[0-9]*.state")) - listed
            assert self.session in map(opened, running)
        elif name := self.status["session_preset"]:
            assert nameless(opened(catalog.resolve(name))) == session
        for index, part in enumerate(self.status["parts"][:PARTS_USED]):
            if part["preset"] and not part["is_unsaved"] and not self.status["session_preset"]:
                on_file = opened(catalog.resolve(part["preset"]))["parts"][0]["instrument"]
                assert on_file == self.session["parts"][index]["instrument"]

    def owe(self, found):
        self.owed = dict.fromkeys(found, self.number) | self.owed

    def check_nothing_is_gone(self):
        works = [autosave.read(row, []) for row in autosave.Listing().read()]
        works += [Work.read("left", entry.path, []) for entry in own_presets()]
        found = self.released.union(*map(pieces_in, works))
        gone = [number for piece, number in self.owed.items() if piece not in found]
        assert not gone, f"no file has what these steps replaced: {gone}"

    # Edits

    def control(self, path):
        return self.tab.locator(f'#view [data-key="{path}"]').first

    def enter(self, path):
        """Returns the session that this should make."""
        value = self.random.randrange(-300, -10) / 10
        self.control(path).press("Enter")
        self.tab.keyboard.type(f"{value}\n")
        return with_value(self.session, path, value)

    @property
    def volume(self):
        return f"parts.{self.part}.instrument.layers.0.volume_db"

    @property
    def effects(self):
        return f"parts.{self.part}.instrument.effects"

    def turn(self):
        before = self.session
        drag(self.tab, self.control(self.volume), 0, 25 if at(before, self.volume) > -12 else -25)
        assert self.settle() == with_value(before, self.volume, at(self.session, self.volume)) != before

    def type(self):
        assert self.enter(self.volume) == self.settle()

    def fade(self):
        press(self.tab, "Mixer")
        assert self.enter(f"parts.{self.part}.volume_db") == self.settle()
        press(self.tab, "Sound")

    def change_part(self):
        self.tab.locator("#top").get_by_role("combobox", name="Part").select_option(index=(self.part + 1) % PARTS_USED)

    def add(self):
        before, title = at(self.session, self.effects), self.random.choice(EFFECTS)
        if len(before) < 4:
            press(self.tab, "Add effect")
            self.tab.get_by_role("menuitem", name=title, exact=True).click()
            *others, added = at(self.settle(), self.effects)
            assert (others, added["type"]) == (before, title.lower())

    def move(self):
        if len(effects := list(at(self.session, self.effects))) > 1:
            index = self.random.randrange(len(effects) - 1)
            self.control(f"{self.effects}.{index} menu").click()
            choose(self.tab, "Move later")
            effects.insert(index + 1, effects.pop(index))
            assert at(self.settle(), self.effects) == effects

    def remove(self):
        if effects := list(at(self.session, self.effects)):
            self.control(f"{self.effects}.{(index := self.random.randrange(len(effects)))} menu").click()
            choose(self.tab, "Remove")
            del effects[index]
            assert at(self.settle(), self.effects) == effects

    def remove_meanwhile(self):
        """The other tab moves an effect while this one has its menu open."""
        other = self.tabs[1 - self.tabs.index(self.tab)]
        if len(effects := at(self.session, self.effects)) > 1:
            other.locator("#top").get_by_role("combobox", name="Part").select_option(index=self.part)
            self.settle()
            for tab in self.tab, other:
                tab.locator(f'[data-key="{self.effects}.0 menu"]').click()
            choose(other, "Move later")
            self.seen(other)
            choose(self.tab, "Remove")
            assert at(self.settle(), self.effects) == effects[1:]

    def undo(self):
        for _ in range(self.random.randint(1, 5)):
            self.tab.get_by_role("button", name="Undo", exact=True).click(force=True)
        assert nameless(self.settle()) in self.visited

    def redo(self):
        self.tab.get_by_role("button", name="Redo", exact=True).click(force=True)
        assert nameless(self.settle()) in self.visited

    def undo_and_redo(self):
        if self.status["can_undo"]:
            before = self.session
            for name in "Undo", "Redo":
                self.tab.get_by_role("button", name=name, exact=True).click(force=True)
            assert self.settle() == before

    # The library

    def pick(self, title):
        before = self.session
        self.tab.get_by_role("searchbox").fill(title)
        self.tab.get_by_role("listbox", name="Presets").get_by_text(title, exact=True).first.click()
        expect(self.tab.locator("body.loading")).to_have_count(0)
        self.owe(pieces(before) - pieces(self.settle()))

    def load(self):
        files = {title: catalog.resolve(name) for title, name in FACTORY.items()}
        files |= {entry.title: entry.path for entry in own_presets()}
        before, title = self.session, self.random.choice(sorted(files))
        self.pick(title)
        try:
            expected = opened(files[title])
        except SynthError:  # a session whose preset was removed
            expected = before
        else:
            if Work.read("left", files[title], []).is_instrument:
                expected = with_value(before, f"parts.{self.part}.instrument", expected["parts"][0]["instrument"])
        assert self.settle() == expected

    def save(self, is_session=False):
        """Instruments and sessions keep to their own names."""
        before, title = self.session, self.random.choice(TITLES[:3]) + " session" * is_session
        old = next((entry for entry in own_presets() if entry.title == title), None)
        press(self.tab, "Save")
        dialog = self.tab.get_by_role("dialog")
        dialog.get_by_label("What to save").select_option(index=int(is_session))
        dialog.get_by_label("Name").fill(title)
        dialog.get_by_label("Name").press("Enter")
        if old:
            self.owe(pieces_in(Work.read("left", old.path, [])))
            press(self.tab, "Replace it")
        expect(dialog).to_be_hidden()
        assert nameless(self.settle()) == nameless(before)
        assert not (self.status if is_session else self.status["parts"][self.part])["is_unsaved"]

    def save_session(self):
        self.save(is_session=True)

    def choose_for_a_preset(self, item):
        """Loads one of the user's instruments, as its menu is only there then, and edits it."""
        if entries := [entry for entry in own_presets() if not entry.title.endswith("session")]:
            self.pick((entry := self.random.choice(entries)).title)
            self.check()
            self.type()
            self.check()
            press(self.tab, "Rename, renumber or remove")
            choose(self.tab, item)
            return entry
        return None

    def rename(self):
        taken = {entry.title for entry in own_presets()}
        if (free := [title for title in TITLES if title not in taken]) and self.choose_for_a_preset("Rename…"):
            before = self.session
            self.tab.get_by_role("dialog").get_by_role("textbox").fill(title := self.random.choice(free))
            self.tab.keyboard.press("Enter")
            expect(self.tab.get_by_role("dialog")).to_be_hidden()
            assert nameless(self.settle()) == nameless(before)
            assert self.status["parts"][self.part]["title"] == title

    def remove_preset(self):
        if entry := self.choose_for_a_preset("Remove…"):
            before = self.session
            self.released |= pieces_in(Work.read("left", entry.path, []))
            self.tab.get_by_role("alertdialog").get_by_role("button", name="Remove").click()
            eventually(lambda: self.seen(self.tab) and not entry.path.exists())
            assert self.settle() == before

    # Unsaved work, reloads and restarts

    def open_a_row(self):
        if not (rows := autosave.Listing().read()):
            return None, None
        press(self.tab, "Unsaved work")
        items = self.tab.get_by_role("dialog").get_by_role("listitem")
        expect(items.locator("b")).to_have_text([row.note.title for row in rows])
        index = self.random.randrange(len(rows))
        return autosave.read(rows[index], []), items.nth(index)

    def restore(self):
        work, item = self.open_a_row()
        if work:
            expected = as_page_has_it(work.state.snapshot())
            if work.is_instrument:
                expected = with_value(self.session, f"parts.{self.part}.instrument", expected["parts"][0]["instrument"])
            self.owe((pieces(self.session) - pieces(expected)) | pieces_in(work))
            item.get_by_role("button", name="Restore").click()
            expect(self.tab.get_by_role("dialog")).to_be_hidden()
            assert self.settle() == expected

    def remove_row(self):
        work, item = self.open_a_row()
        if work:
            count = len(autosave.Listing().read())
            self.released |= pieces_in(work)
            item.get_by_role("button", name="Remove").click()
            expect(self.tab.get_by_role("dialog").get_by_role("listitem")).to_have_count(count - 1)
            press(self.tab, "Close")

    def reload(self):
        before = self.session
        self.tab.reload()
        assert self.settle() == before

    def restart(self, how, also_right=()):
        """What was unsaved is offered, and comes back as it was or as one of `also_right`."""
        before, was_unsaved = self.session, self.status["is_unsaved"]
        self.owe(pieces(before))
        self.end(how)
        is_offered = any(row.is_offered for row in autosave.Listing().read())
        assert is_offered == was_unsaved or (is_offered and also_right)
        if not also_right:
            self.check_nothing_is_gone()
        self.start()
        self.check()
        if is_offered:
            offer = self.tab.get_by_role("region", name="Recovery")
            offer.get_by_role("button", name="Restore").click()
            expect(offer).to_be_hidden()
            assert self.settle() in (before, *also_right)
            if self.session != before:  # the edit was the user's own change of that
                self.released |= pieces(before) - pieces(self.session)

    def kill(self):
        self.restart(signal.SIGKILL)

    def kill_at_once(self):
        """Before, while or after the edit is written."""
        edited = self.enter(self.volume)
        time.sleep(self.random.uniform(0, 0.3))
        self.restart(signal.SIGKILL, [edited])

    def quit(self):
        self.restart(signal.SIGINT)
