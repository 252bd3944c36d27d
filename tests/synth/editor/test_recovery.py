"""Unsaved work: what counts, that only the user removes it, and that "saved" is true to the files."""

import errno
import queue
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from synth import Synth, SynthError
from synth.editor import Editor, autosave
from synth.library import catalog
from synth.remote.reload import Reloader
from tests.sound import control
from tests.synth.editor import test_server
from tests.synth.editor.driving import MARKUP, eventually, knob, press, type_into

CUTOFF, OTHER_CUTOFF = (f"parts.{part}.instrument.layers.0.filter.cutoff_hz" for part in (0, 1))
OLD_WORK = Path(__file__).parents[2] / "stored/0.1.0/data/halosynth/presets/.unsaved"


def do(editor, command, **arguments):
    with ThreadPoolExecutor(1) as pool:  # the browser's driver has this thread's event loop
        return pool.submit(test_server.do, editor, command, **arguments).result()


def started():
    synth = Synth(44100, seed=1)
    synth.load("saw-lead", part=None)
    return synth


def settled(editor):
    """Its history, once all that is unsaved is on the disk."""
    backend = editor._backend
    do(editor, "learn", path=None)  # any command first takes in what has changed
    eventually(lambda: backend.recovery.status()["is_kept"])
    return backend.history


def rows():
    return autosave.Listing().read()


def opened(file):
    synth = Synth(44100)
    synth.restore(file.read_bytes())
    return synth


def kept_cutoffs():
    """In all the files, as a crash would leave them now."""
    return {opened(file).get(CUTOFF) for file in autosave.folder().glob("[0-9]*.state")}


def restore(editor, row=0, part=0):
    do(editor, "restore_unsaved", name=rows()[row].name, part=part)


def program_change(synth, program, channel=0):
    before = synth.studio.sounds[channel]
    synth.send(mido.Message("program_change", program=program, channel=channel))
    eventually(lambda: synth.studio.sounds[channel] != before)


def learned_turn(synth):
    before = synth.get(CUTOFF)
    synth.send(control(20, 3))
    eventually(lambda: synth.get(CUTOFF) != before)


def test_all_that_a_user_changes_is_work_and_comes_back(home):
    (scale := home / "five.scl").write_text("five\n2\n3/2\n2/1\n")
    synth = started()
    synth.set("midi_learn", [{"controller": 20, "path": CUTOFF}])
    changes = [
        lambda: synth.load("wobble-bass", 2),
        lambda: synth.set("parts.3.pan", 0.5),
        lambda: synth.set("midi_learn.0.controller", 21),
        lambda: synth.set("set_list", ["wobble-bass"]),
        lambda: synth.load_tuning(scale),
        lambda: learned_turn(synth),
    ]
    with Editor(synth, port=0) as editor:
        for is_saved_session in (False, True):
            if is_saved_session:
                do(editor, "load", name=do(editor, "save", title="Gig", bank="", part=None), part=0)
                changes.append(lambda: synth.studio.follow_programs(4))
            for change in changes:
                assert not settled(editor).has_unsaved
                change()
                assert settled(editor).has_unsaved
                copy = opened(editor._backend.recovery.file).studio.snapshot()
                present = synth.studio.snapshot()
                assert (copy.session, copy.playing.choices) == (present.session, present.playing.choices)
                assert copy.listed == present.listed
                do(editor, "undo")


def test_a_songs_programs_are_no_work_and_undo_leaves_them():
    synth = Synth(44100)
    synth.load("saw-lead")
    with Editor(synth, port=0) as editor:
        program_change(synth, 80, channel=1)
        assert not settled(editor).has_unsaved
        do(editor, "set", changes={CUTOFF: 111})
        do(editor, "save", title="Gig", bank="", part=None)
        program_change(synth, 38, channel=1)
        programs = synth.studio.sounds[1:]
        assert not settled(editor).has_unsaved
        for command in ("undo", "redo"):
            do(editor, command)
            assert (synth.studio.sounds[1:], synth.studio.chosen_channels) == (programs, [0])
        do(editor, "set", changes={"parts.1.instrument.volume_db": -3})
        do(editor, "undo")
        assert (synth.studio.sounds[1:], synth.studio.chosen_channels) == (programs, [0])
        do(editor, "set", changes={CUTOFF: 222})
    with Editor(other := Synth(44100), port=0) as editor:
        restore(editor)
        assert (other.get(CUTOFF), other.studio.chosen_channels) == (222, [0])
        assert settled(editor).session_file == catalog.resolve("user/gig").resolve()


def test_it_comes_back_without_the_presets_and_recordings_that_it_came_from(home):
    soundfile.write(wav := home / "tone.wav", np.sin(np.arange(4410) / 7), 44100)
    synth = started()
    synth.load({"name": "Tone", "layers": [{"engine": "sample", "file": str(wav)}]}, 1)
    with Editor(synth, port=0) as editor:
        name = do(editor, "save", title="Mine", bank="", part=0)
        do(editor, "load", name=name, part=2)
        do(editor, "set", changes={CUTOFF: 111})
        settled(editor)
        wav.unlink()
        do(editor, "remove", name=name)
        do(editor, "set", changes={CUTOFF: 222})
    with Editor(other := started(), port=0) as editor:
        restore(editor)
        assert [other.get(f"parts.{part}.name") for part in range(3)] == ["Mine", "Tone", "Mine"]
        assert other.get(CUTOFF) == 222
        do(editor, "save", title="Gig", bank="", part=None)
        assert not settled(editor).has_unsaved


def test_restored_work_follows_a_renamed_preset_and_saves_a_set_list_whose_preset_is_gone():
    with Editor(synth := started(), port=0) as editor:
        lead, gone = (
            do(editor, "save", title=title, bank="", part=part) for part, title in enumerate(["Lead", "Gone"])
        )
        synth.set("set_list", [gone])
    with Editor(synth := started(), port=0) as editor:
        do(editor, "rename", name=lead, title="Solo")
        do(editor, "remove", name=gone)
        restore(editor)
        assert (synth.get("parts.0.name"), settled(editor).is_unsaved(synth.studio.sounds[0])) == ("Solo", False)
        gig = do(editor, "save", title="Gig", bank="", part=None)
        assert not settled(editor).has_unsaved
    (other := Synth(44100)).load(gig)
    assert [entry.title for entry in other.studio.set_list.entries] == ["Gone"]


def test_a_recording_that_changed_before_the_first_edit_does_not_stop_the_keeping(home):
    soundfile.write(wav := home / "tone.wav", np.sin(np.arange(4410) / 7), 44100)
    synth = started()
    synth.load({"layers": [{"engine": "sample", "file": str(wav)}]}, 1)
    with Editor(synth, port=0) as editor:
        soundfile.write(wav, np.sin(np.arange(8820) / 9), 44100)
        do(editor, "set", changes={CUTOFF: 111})
        settled(editor)
        assert kept_cutoffs() == {111}
        wav.rename(home / "away.wav")
        do(editor, "set", changes={CUTOFF: 222})
    with pytest.raises(SynthError, match=r"tone\.wav.*put it back"):
        opened(editor.unsaved_file)
    (home / "away.wav").rename(wav)
    assert kept_cutoffs() == {222}


def test_what_a_load_a_program_change_or_a_restore_replaces_is_kept_once(editor, synth):
    session = do(editor, "save", title="Gig", bank="", part=None)
    do(editor, "set", changes={CUTOFF: 111})
    do(editor, "load", name=session, part=0)
    do(editor, "set", changes={CUTOFF: 222})
    program_change(synth, 80)
    do(editor, "undo")
    do(editor, "load", name="saw-lead", part=0)
    do(editor, "set", changes={CUTOFF: 333})
    settled(editor)
    restore(editor)
    assert synth.get(CUTOFF) == 222
    settled(editor)
    assert [(opened(row.files[0]).get(CUTOFF), row.note.is_instrument) for row in rows()] == [
        (333, True),
        (222, True),
        (111, False),
    ]


def test_edits_of_a_set_lists_session_are_kept_when_the_list_moves_on(editor, synth):
    first = do(editor, "save", title="First", bank="", part=None)
    synth.set("set_list", [first, "wobble-bass"])
    do(editor, "save", title="Gig", bank="", part=None)
    for _ in range(3):
        synth.next_sound()
        assert not settled(editor).has_unsaved
    assert rows() == []
    do(editor, "set", changes={CUTOFF: 111})
    assert settled(editor).has_unsaved
    synth.next_sound()
    settled(editor)
    restore(editor)
    assert (synth.get(CUTOFF), synth.title) == (111, "First")


def test_neither_restore_nor_undo_removes_it():
    with Editor(started(), port=0) as editor:
        do(editor, "set", changes={CUTOFF: 111})
    with Editor(synth := started(), port=0) as editor:
        restore(editor)
        do(editor, "undo")
        assert synth.get(CUTOFF) != 111
    assert [(opened(row.files[0]).get(CUTOFF), row.is_offered) for row in rows()] == [(111, False)]

    with Editor(started(), port=0) as editor:
        for step in range(4):
            do(editor, "set", changes={CUTOFF: 200 + step}, gesture=str(step))
        for _ in range(4):
            do(editor, "undo")
        assert not settled(editor).has_unsaved
        assert kept_cutoffs() == {111, 203}
        do(editor, "set", changes={CUTOFF: 333})
    assert kept_cutoffs() == {111, 203, 333}


def test_a_second_editor_leaves_the_firsts_work_alone(editor):
    do(editor, "set", changes={CUTOFF: 111})
    settled(editor)
    with Editor(started(), port=0) as second:
        assert rows() == []
        do(second, "set", changes={CUTOFF: 222})
        do(second, "save", title="Lead", bank="", part=0)
        do(second, "set", changes={CUTOFF: 333})
    assert kept_cutoffs() == {111, 333}
    assert [row.files for row in rows()] == [(second.unsaved_file,)]


def test_on_a_full_disk_the_last_copy_stays_and_the_page_warns_until_there_is_room(editor, page, monkeypatch):
    def fill(file, content):
        file.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    do(editor, "set", changes={CUTOFF: 111})
    settled(editor)
    with monkeypatch.context() as full:
        full.setattr(Path, "write_bytes", fill)
        do(editor, "set", changes={CUTOFF: 222})
        do(editor, "load", name="saw-lead", part=0)
        expect(page.get_by_role("region", name="Recovery")).to_contain_text("cannot be kept: no space left")
        assert kept_cutoffs() == {111}
    expect(page.get_by_role("region", name="Recovery")).to_be_hidden()
    assert kept_cutoffs() == {222}


@pytest.mark.parametrize("part", [0, None])
def test_after_replace_and_undo_the_old_sound_is_unsaved_and_the_old_file_is_kept(editor, synth, part):
    do(editor, "set", changes={CUTOFF: 111})
    do(editor, "save", title="Lead", bank="", part=part)
    do(editor, "set", changes={CUTOFF: 222})
    do(editor, "save", title="Lead", bank="", part=part, overwrite=True)
    assert not settled(editor).has_unsaved
    do(editor, "undo")
    assert (synth.get(CUTOFF), settled(editor).is_unsaved(synth.studio.sounds[0])) == (111, True)
    do(editor, "redo")
    assert not settled(editor).has_unsaved
    assert [row.note.reason for row in rows()] == ["overwritten"]
    restore(editor)
    assert (synth.get(CUTOFF), settled(editor).has_unsaved) == (111, True)


def test_a_file_that_goes_behind_the_editors_back_leaves_its_sound_unsaved(editor):
    name = do(editor, "save", title="Lead", bank="", part=0)
    assert not settled(editor).has_unsaved
    catalog.resolve(name).unlink()
    eventually(lambda: editor._backend.recovery.file)


def test_saving_and_renaming_set_off_no_reload_and_revert_no_edits(editor, synth):
    def edits_stay():
        with other.open("a") as file:  # its reload shows that the watcher has had its turn
            file.write("\n")
        assert reports.get(timeout=60) == f"reloaded {other.name}"
        return (synth.get(CUTOFF), synth.get(OTHER_CUTOFF), reports.empty()) == (111, 222, True)

    other = catalog.resolve(do(editor, "save", title="Other", bank="", part=2))
    name, reports = do(editor, "save", title="Lead", bank="", part=0), queue.Queue()
    with Reloader(synth, reports.put):
        do(editor, "load", name=name, part=1)
        do(editor, "set", changes={CUTOFF: 111, OTHER_CUTOFF: 222})
        do(editor, "save", title="Lead", bank="", part=0, overwrite=True)
        assert edits_stay()
        do(editor, "rename", name=name, title="Solo")
        assert edits_stay()
        assert [settled(editor).is_unsaved(sound) for sound in synth.studio.sounds[:2]] == [False, True]
        file = synth.file_of(0)
        file.write_text(file.read_text().replace("cutoff_hz: 111", "cutoff_hz: 333"))
        assert reports.get(timeout=60) == f"reloaded {file.name}"
    settled(editor)
    assert 222 in kept_cutoffs()


def test_the_released_versions_session_opens_without_a_preset_that_is_gone(editor, synth):
    autosave.folder().mkdir(parents=True)
    text = "parts: [{instrument: {name: Mine, layers: [{engine: add}]}, pan: 0.5}, {instrument: ../001-Gone.yaml}]"
    (autosave.folder() / "2026-12-24 22.28.12 session-mine.yaml").write_text(text)
    restore(editor)
    assert (synth.get("parts.0.name"), synth.get("parts.0.pan"), synth.studio.chosen_channels) == ("Mine", 0.5, [0])
    assert settled(editor).is_unsaved(synth.studio.sounds[0])


def test_the_offer_stays_until_it_is_answered_and_the_list_restores_and_removes(window):
    shutil.copytree(OLD_WORK, autosave.folder())
    (autosave.folder() / "2020-01-01 00.00.00 cut.state").write_bytes(b"Halosynth state\0cut")
    with Editor(synth := started(), port=0) as editor:
        synth.set("parts.0.name", MARKUP)
        synth.set(CUTOFF, 111)
    offer, dialog = window.get_by_role("region", name="Recovery"), window.get_by_role("dialog", name="Unsaved work")
    with Editor(started(), port=0) as editor:
        for _ in range(2):
            window.goto(editor.url)
            expect(offer).to_contain_text("1 more")
    with Editor(started(), port=0) as editor:
        window.goto(editor.url)
        press(window, "Not now")
        expect(offer).to_be_hidden()
    with Editor(synth := started(), port=0) as editor:
        window.goto(editor.url)
        press(window, "Unsaved work")
        titles = [row.note.title for row in rows()]
        assert sorted(titles) == [MARKUP, "Damaged file", "Effect chorus", "Effect echo"]
        expect(dialog.locator("b")).to_have_text(titles)
        expect(dialog.locator("time")).to_have_text([re.compile(r"\d:\d\d:\d\d")] * 4)
        expect(offer).to_be_hidden()
        dialog.get_by_role("listitem").filter(has_text="Damaged").get_by_text("Restore").click()
        expect(dialog.get_by_role("alert")).to_contain_text("damaged")
        dialog.get_by_role("button", name="Remove Damaged file").dblclick()
        titles.remove("Damaged file")
        expect(dialog.locator("b")).to_have_text(titles)
        dialog.get_by_role("listitem").filter(has_text=MARKUP).get_by_text("Restore").click()
        expect(knob(window, "Cutoff")).to_have_attribute("aria-valuetext", "111 Hz")
        type_into(window, "Cutoff", "222")
        eventually(lambda: synth.get(CUTOFF) == 222)
        press(window, "Unsaved work")
        expect(dialog.locator("b")).to_have_text(titles)
        assert window.locator("img[src=x]").count() == 0
