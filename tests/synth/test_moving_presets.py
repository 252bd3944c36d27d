"""Names that differ are different presets, and sessions find presets that have moved."""

import json
import os
import random
import unicodedata
from contextlib import suppress

import pytest

from synth.errors import SynthError
from synth.formats import documents
from synth.formats.zyn import banks
from synth.library import bank_folders, catalog, descriptions, user_banks
from synth.library.names import file_stem
from synth.library.usage import sessions_using
from synth.library.user_banks import NameTakenError
from synth.model.instrument import Instrument
from synth.model.session import Session
from tests.synth import test_user_banks
from tests.synth.test_user_banks import BREATH, SINE, TEXT, programs, trash

folder = test_user_banks.folder

DIFFERENT = [
    ("C lead", "C# lead"),
    ("C# lead", "C lead"),
    ("パッド", "ハット"),
    ("мой", "мои"),
    ("कि", "की"),
    ("Pad", "Pad!"),
    ("Maße", "Masse"),
    ("Resume", "Résumé"),
    ("A/B", "A:B"),
    ("Mix", "Mix~2"),
]


def engines_in(session):
    model = catalog.read(session)
    names = [part.instrument for part in model.parts if part.instrument] + list(model.set_list)
    return [documents.read(catalog.resolve(name, session)).layers[0].engine for name in names]


@pytest.mark.parametrize("titles", DIFFERENT)
def test_names_that_differ_are_different_presets(titles):
    first = user_banks.save(SINE, titles[0])
    user_banks.renumber(first.name, 5)  # the second comes before it in the folder, and must not take its name
    second = user_banks.save(BREATH, titles[1])
    assert programs() == {first.name: 5, second.name: 0}
    for entry, model in (first, SINE), (second, BREATH):
        for name in {entry.name, entry.title} - {"A/B"}:
            assert documents.read(catalog.resolve(name)) == model.model_copy(update={"name": entry.title})
    assert user_banks.save(SINE, titles[1], overwrite=True).path == second.path


@pytest.mark.parametrize("titles", DIFFERENT[:3])
def test_names_that_differ_are_different_banks(titles):
    entries = [user_banks.save(SINE, "Lead", user_banks.create_bank(title)) for title in titles]
    assert user_banks.bank_names() == ["", *titles]
    assert [catalog.resolve(f"{title}/Lead") for title in titles] == [entry.path for entry in entries]
    assert entries[0].name != entries[1].name


def test_letter_case_and_normal_forms_make_no_other_name(folder):
    decomposed = unicodedata.normalize("NFD", "Écho パッド")
    (folder / f"001-{decomposed}.yaml").write_text(TEXT)
    with pytest.raises(NameTakenError):
        user_banks.save(SINE, "écho パッド")
    assert catalog.resolve(folder / "001-Écho パッド.yaml").exists()
    assert user_banks.rename("user/echo-パッド", "ÉCHO パッド").path.name == "001-ÉCHO パッド.yaml"


def test_files_of_one_short_name_each_get_their_own(folder):
    for name in "C lead", "C# lead", "C+ lead":
        (folder / f"{name}.yaml").write_text(TEXT)
        assert catalog.resolve(name).stem == name
    assert list(programs()) == ["user/c-lead", "user/c-lead-yaml", "user/c-lead-yaml-2"]


def test_a_name_that_was_stored_without_its_marks_still_leads_to_its_preset(folder):
    (folder / "001-パッド.yaml").write_text(TEXT)
    (folder / ".favourites").write_text("user/ハット\n", encoding="utf-8")
    assert catalog.resolve("user/ハット") == catalog.files_by_name()["user/ハット"] == folder / "001-パッド.yaml"
    user_banks.save(SINE, "ハット")
    assert user_banks.favourites() == ["user/パッド"]


@pytest.mark.parametrize(
    ("name", "stem"), [("ハ\u309aッド", "パッド"), ("C#3 <soft>", "C#3 soft"), ("con", "con_"), ("..", "")]
)
def test_a_recording_keeps_its_name(name, stem):
    assert file_stem(name) == stem


CHANGES = {
    "rename": lambda: user_banks.rename("user/stage/lead", "Solo"),
    "renumber": lambda: user_banks.renumber("user/stage/lead", 1),
    "move": lambda: user_banks.move("user/stage/lead", ""),
    "move the session": lambda: user_banks.move("user/stage/gig", ""),
    "rename the bank": lambda: bank_folders.rename_bank("Stage", "Tour"),
    "renumber the bank": lambda: bank_folders.renumber_bank("Stage", 9),
}


@pytest.fixture
def outside(folder):
    """A session elsewhere that names the preset Lead in each way. The session Gig in its bank names it too."""
    bank = user_banks.create_bank("Stage")
    lead, pad = user_banks.save(SINE, "Lead", bank), user_banks.save(BREATH, "Pad", bank)
    user_banks.save(Session(parts=[{"instrument": lead.path.name}], set_list=[pad.path.name]), "Gig", bank)
    user_banks.set_favourite(lead.name, True)
    names = [str(lead.path), "presets/001-Stage/001-Lead.yaml", "presets/001-Stage/001-Lead", lead.name, "stage/lead"]
    documents.write(Session(parts=[{"instrument": name} for name in names]), folder.parent / "outside.yaml")
    return folder.parent / "outside.yaml"


@pytest.mark.parametrize("change", CHANGES)
def test_sessions_and_favourites_follow_wherever_they_are_stored(outside, change):
    CHANGES[change]()
    assert engines_in(outside) == ["add"] * 5
    assert engines_in(catalog.resolve("gig")) == ["add", "sub"]
    (starred,) = user_banks.favourites()
    assert starred in catalog.names()
    assert catalog.resolve(starred) == catalog.files_by_name()["user/stage/lead"]


def test_sessions_follow_one_change_after_another_and_back(outside):
    for change, *arguments in (
        (user_banks.rename, "user/stage/lead", "Solo"),
        (bank_folders.rename_bank, "Stage", "Tour"),
        (user_banks.move, "user/tour/solo", ""),
        (bank_folders.renumber_bank, "Tour", 7),
        (bank_folders.rename_bank, "Tour", "Stage"),
        (bank_folders.renumber_bank, "Stage", 1),
        (user_banks.move, "user/solo", "Stage"),
        (user_banks.rename, "user/stage/solo", "Lead"),
    ):
        change(*arguments)
        assert engines_in(outside) + engines_in(catalog.resolve("gig")) == ["add"] * 6 + ["sub"]
    assert catalog.resolve("lead").parts[-2:] == ("001-Stage", "001-Lead.yaml")


@pytest.mark.parametrize("seed", range(3))
def test_after_any_changes_each_session_has_the_presets_that_it_was_saved_with(folder, seed):
    pick, titles, saved = random.Random(seed).choice, ["C lead", "C# lead", "Pad"], {}

    def own():
        return [catalog.described(entry) for bank in catalog.user_banks() for entry in bank.entries()]

    def save_session(tempo):
        home, sound = pick(catalog.user_banks()), pick([each for each in own() if not each.is_session])
        session = Session(parts=[{"instrument": os.path.relpath(sound.path, home.folder)}], master={"tempo_bpm": tempo})
        user_banks.save(session, f"Gig {tempo}", home.name)
        saved[tempo] = sound.description

    changes = [
        lambda step: user_banks.save(SINE.model_copy(update={"description": str(step)}), pick(titles), pick(names())),
        save_session,
        lambda _: user_banks.rename(pick(own()).name, pick(titles)),
        lambda _: user_banks.renumber(pick(own()).name, pick(range(3))),
        lambda _: user_banks.move(pick(own()).name, pick(names())),
        lambda _: bank_folders.rename_bank(pick(names()[1:]), pick("ABC")),
        lambda _: bank_folders.renumber_bank(pick(names()[1:]), pick([1, 2])),
    ]
    names = user_banks.bank_names
    for bank in "AB":
        user_banks.save(SINE.model_copy(update={"description": bank}), "Pad", user_banks.create_bank(bank))
    for step in range(10, 70):
        with suppress(NameTakenError):
            pick(changes)(step)
    sessions = {entry.path: documents.read(entry.path) for entry in own() if entry.is_session}
    sounds = {each.master.tempo_bpm: catalog.resolve(each.parts[0].instrument, file) for file, each in sessions.items()}
    assert {tempo: documents.read(file).description for tempo, file in sounds.items()} == saved != {}


def test_a_new_preset_takes_a_former_name_but_never_a_former_path(outside):
    user_banks.move("user/stage/lead", "")
    assert user_banks.save(BREATH, "Lead", "Stage")[::6] == ("user/stage/lead", 0)
    assert engines_in(outside) == ["add"] * 3 + ["sub"] * 2


def test_recordings_stay_within_reach(folder):
    bank = folder / "001-Stage"
    bank.mkdir()
    (bank / "note.wav").write_bytes(next(catalog.factory_folder().rglob("*.flac")).read_bytes())
    (bank / "001-Own.yaml").write_text("layers: [{engine: sample, file: note.wav}]\n")
    assert user_banks.move("user/stage/own", "").path == folder / "001-Own.yaml"
    for change in lambda: bank_folders.rename_bank("Stage", "Tour"), lambda: bank_folders.remove_bank("Tour"):
        change()
        assert documents.read(folder / "001-Own.yaml").layers[0].file.path.is_file()
        assert "Stage" not in user_banks.bank_names()


def test_a_removed_bank_is_in_the_trash_and_the_others_keep_their_numbers(folder):
    for name in "abc":
        (folder / name).mkdir()
        (folder / name / "x.yaml").write_text(TEXT)
    user_banks.set_favourite("user/a/x", True)
    bank_folders.remove_bank("a")
    assert [(bank.name, bank.number) for bank in catalog.user_banks()] == [("", 0), ("b", 2), ("c", 3)]
    assert (trash(folder), user_banks.favourites()) == ([TEXT], [])
    assert catalog.resolve(folder / "b" / "x.yaml") == catalog.program(100, 2, 0)[0]
    with pytest.raises(SynthError, match=r"it was removed, and lies in .*\.trash"):
        catalog.resolve(folder / "a" / "x.yaml")
    with pytest.raises(SynthError, match="preset folder itself"):
        bank_folders.remove_bank("")
    with pytest.raises(NameTakenError):
        bank_folders.rename_bank("b", "C")


def test_the_sessions_that_use_a_preset_are_known(outside):
    pad = user_banks.rename("user/stage/pad", "Air").path
    sessions = [catalog.resolve("gig"), outside]
    assert sessions_using([catalog.resolve("user/stage/lead")], sessions) == ["Gig", "outside"]
    assert sessions_using([pad], sessions) == ["Gig"]
    assert sessions_using([pad, sessions[0]], sessions) == []


@pytest.mark.parametrize("content", ["[", "[]", '{"files": 1}', '{"files": {}, "names": {"user/x": "../x.yaml"}}'])
def test_a_damaged_record_of_moves_leads_nowhere(folder, content):
    (folder / ".moves").write_text(content)
    (folder.parent / "x.yaml").write_text(TEXT)
    assert "user/x" not in catalog.files_by_name()
    assert user_banks.rename(user_banks.save(SINE, "Old").name, "New").path == catalog.resolve("user/old")


def test_sessions_are_told_from_instruments_and_kinds_are_one_set(folder, monkeypatch):
    assert set(descriptions.SESSION_KEYS) <= Session.model_fields.keys() - Instrument.model_fields.keys()
    (folder / "a.yaml").write_text("category: Pads\n" + TEXT)
    (folder / "b.yaml").write_text("Parts: [{instrument: a.yaml}, {instrument: warm-pad}]")
    (folder / "c.xmz").touch()
    for bank in "Pads", "Choir_and_Voice", "Cris Owl":
        (folder.parent / "banks" / bank).mkdir(parents=True)
        (folder.parent / "banks" / bank / "x.xiz").touch()
    monkeypatch.setattr(banks, "bank_roots", lambda maker: [folder.parent / "banks"] * (maker == "yoshimi"))
    assert [(each.name, each.description) for each in catalog.search("user session")] == [
        ("user/b", "a, warm-pad"),
        ("user/c", ""),
    ]
    assert [each.category for each in catalog.entries() if "/" in each.name] == ["pad", "", "", "voices", "", "pad"]


def test_in_a_bank_an_imported_instrument_has_its_files_name(tmp_path):
    assert banks.instrument_name(tmp_path / "0003-Soft Bell.xiz", "bbbbbbbbbbbb") == "Soft Bell"
    assert banks.instrument_name(tmp_path / "0003-Soft_Bell.xiz", "Soft Bell") == "Soft Bell"
    assert banks.instrument_name(tmp_path / "download.xiz", "Soft Bell") == "Soft Bell"


def test_the_index_spares_reading_all_but_the_files_that_have_changed(folder, monkeypatch):
    def titles_after_a_restart():
        monkeypatch.setattr(catalog, "DESCRIPTIONS", descriptions.Descriptions())
        read.clear()
        return [entry.title for entry in catalog.entries() if entry.name.startswith("user/")]

    read, reader = [], descriptions._read
    monkeypatch.setattr(descriptions, "_read", lambda file: read.append(file.name) or reader(file))
    monkeypatch.setattr(descriptions, "_FEWEST_INDEXED", 1)
    monkeypatch.setattr(descriptions, "_SETTLED_NS", -1)
    for name in "ab":
        (folder / f"{name}.yaml").write_text(f"name: {name}\n{TEXT}")
    assert titles_after_a_restart() == ["a", "b"]
    (folder / "b.yaml").write_text(f"name: Changed\n{TEXT}")
    assert (titles_after_a_restart(), read) == (["a", "Changed"], ["b.yaml"])
    catalog.index_file().write_text(json.dumps([1, [["a"]]]))
    assert titles_after_a_restart() == ["a", "Changed"]
