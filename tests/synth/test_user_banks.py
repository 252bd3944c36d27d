import subprocess
import sys

import pytest

from synth.errors import SynthError
from synth.formats import documents
from synth.formats.zyn import banks
from synth.library import catalog, user_banks
from synth.library.user_banks import NameTakenError
from synth.model.instrument import Instrument
from synth.model.session import Session

SINE = Instrument(layers=[{"engine": "add"}])
BREATH = Instrument(layers=[{"engine": "sub"}])
TEXT = "layers: [{engine: add}]\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(catalog, "user_folder", lambda: tmp_path / "presets")
    monkeypatch.setattr(banks, "bank_roots", lambda program: [])
    (tmp_path / "presets").mkdir()
    return tmp_path / "presets"


def programs():
    return {entry.name: entry.program for bank in catalog.user_banks() for entry in bank.entries()}


def trash(folder):
    return sorted(file.read_text() for file in (folder / user_banks.TRASH).rglob("*") if file.is_file())


def test_a_saved_preset_is_reached_by_name_and_by_bank_select(folder):
    folder.rmdir()
    assert user_banks.create_bank("St. Mary's") == "St. Mary's"
    user_banks.create_bank("Aardvarks")
    user_banks.save(BREATH, "First", "st. mary's")
    entry = user_banks.save(SINE, "Warm pad", "St. Mary's")
    assert (entry.name, entry.bank_number, entry.program) == ("user/st-mary-s/warm-pad", (100, 1), 1)
    assert entry in catalog.entries()
    assert catalog.program(100, 1, 1) == (catalog.resolve("St. Mary's/warm pad"), True)
    assert catalog.program(100, 0, 1)[1] is False
    assert documents.read(entry.path) == SINE.model_copy(update={"name": "Warm pad"})
    assert user_banks.bank_names() == ["", "St. Mary's", "Aardvarks"]


def test_a_name_in_two_banks_is_not_guessed():
    for bank in "ab":
        user_banks.save(SINE, "Twin", user_banks.create_bank(bank))
    with pytest.raises(SynthError, match="any of user/a/twin, user/b/twin"):
        catalog.resolve("twin")


def test_nothing_is_overwritten_silently_or_lost(folder):
    first = user_banks.save(SINE, "Pad")
    other = user_banks.save(SINE, "Other")
    user_banks.create_bank("Set")
    for change in (
        lambda: user_banks.save(BREATH, " PAD "),
        lambda: user_banks.rename(other.name, "pad"),
        lambda: user_banks.create_bank("set"),
    ):
        with pytest.raises(NameTakenError):
            change()
    versions = [first.path.read_text()]
    assert user_banks.save(BREATH, "Pad", overwrite=True).path == first.path
    versions.append(first.path.read_text())
    user_banks.remove(first.name)
    assert trash(folder) == versions
    assert programs() == {"user/other": 1}


@pytest.mark.parametrize(
    ("text", "keeps_comment"),
    [
        ("# mine\nname: Old\n" + TEXT, True),
        ("# mine\n" + TEXT, True),
        ("# mine\nname: >\n  Old\n" + TEXT, False),
        ("# mine\n{name: Old, layers: [{engine: add}]}", False),
    ],
)
def test_renaming(folder, text, keeps_comment):
    (folder / "005-Old.yaml").write_text(text)
    user_banks.set_favourite("user/old", True)
    entry = user_banks.rename("user/old", r"New: \1 #2")
    assert (entry.name, entry.title, entry.program) == ("user/new-1-2", r"New: \1 #2", 4)
    assert documents.read(entry.path) == SINE.model_copy(update={"name": entry.title})
    assert "# mine" in entry.path.read_text() if keeps_comment else trash(folder) == [text]
    assert user_banks.favourites() == [entry.name]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"), [("", "utf-8"), *(("\ufeff", f"utf-{kind}") for kind in ("8", "16-le", "16-be", "32-le"))]
)
def test_renaming_keeps_the_line_ends_and_the_encoding(folder, line_end, mark, encoding):
    def content(name):
        return f"{mark}# café\nname: {name}\n{TEXT}".replace("\n", line_end).encode(encoding)

    (folder / "001-Old.yaml").write_bytes(content("Old"))
    assert user_banks.rename("user/old", "New").path.read_bytes() == content("New")


def test_other_presets_keep_their_programs_even_without_numbers(folder):
    for name in "abcd":
        (folder / f"{name}.yaml").write_text(TEXT)
    assert user_banks.renumber("user/a", 9).program == 9
    assert programs() == {"user/a": 9, "user/b": 1, "user/c": 2, "user/d": 3}
    user_banks.renumber("user/d", 1)
    user_banks.remove("user/c")
    assert programs() == {"user/a": 9, "user/b": 3, "user/d": 1}
    for program in -1, 128, 1.5, "2", True:
        with pytest.raises(SynthError, match="from 0 to 127"):
            user_banks.renumber("user/a", program)


def test_a_session_finds_a_renumbered_preset():
    preset = user_banks.save(SINE, "Lead")
    session = user_banks.save(Session(parts=[{"instrument": preset.path.name}]), "Gig")
    moved = user_banks.renumber(preset.name, 40)
    assert catalog.resolve(documents.read(session.path).parts[0].instrument, session.path) == moved.path
    with pytest.raises(SynthError, match="no such file"):
        user_banks.save(Session(parts=[{"instrument": "gone.yaml"}]), "Broken")


@pytest.mark.parametrize(
    "name", ["../../up", "/etc/x", "C:\\x", "CON", "nul.yaml", ".hidden", "a:b", "7-Up", "𝄞é" * 28]
)
def test_names_stay_names(folder, name):
    entry = user_banks.save(SINE, name, user_banks.create_bank(name))
    assert entry.title == name
    assert entry.path.parent.parent == folder
    assert list(folder.parent.iterdir()) == [folder]
    for step in entry.path.name, entry.path.parent.name:
        assert step.startswith("001-") and not set(step) & set('<>:"/\\|?*')
    assert catalog.resolve(entry.name) == entry.path
    user_banks.remove(entry.name)
    assert len(trash(folder)) == 1


@pytest.mark.parametrize("name", ["", " ", "..", "/", "a\0b", "a\x1b[2J", "\ud800x", "x" * 57, None])
def test_refuses_what_is_no_name(name):
    for change in user_banks.create_bank, lambda name: user_banks.save(SINE, name):
        with pytest.raises(SynthError, match="a name"):
            change(name)


def test_only_existing_banks_and_own_presets_can_be_named():
    with pytest.raises(SynthError, match="no bank"):
        user_banks.save(SINE, "x", "..")
    with pytest.raises(SynthError, match="not one of your own"):
        user_banks.remove("warm-choir")


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege")
def test_links_do_not_lead_out(folder):
    outside = folder.parent / "outside"
    outside.mkdir()
    (outside / "far.yaml").write_text(TEXT)
    own = user_banks.save(SINE, "Own")
    for name in "door", user_banks.TRASH:
        (folder / name).symlink_to(outside)
    for name in "linked.yaml", ".favourites":
        (folder / name).symlink_to(outside / "far.yaml")
    for change in (
        lambda: user_banks.save(SINE, "x", "door"),
        lambda: user_banks.save(SINE, "linked", overwrite=True),
        lambda: user_banks.rename("user/linked", "y"),
        lambda: user_banks.remove("user/door/far"),
        lambda: user_banks.remove(own.name),
        lambda: user_banks.set_favourite(own.name, True),
    ):
        with pytest.raises(SynthError, match="link out of the preset folder"):
            change()
    assert [(file.name, file.read_text()) for file in outside.iterdir()] == [("far.yaml", TEXT)]


def test_a_full_bank_says_so(folder):
    for number in range(128):
        (folder / f"p{number}.yaml").touch()
    with pytest.raises(SynthError, match="full"):
        user_banks.save(SINE, "One more")


def test_favourites():
    own = user_banks.save(SINE, "Mine").name
    for name in "warm-choir", own, own:
        user_banks.set_favourite(name, True)
    assert user_banks.favourites() == ["warm-choir", own]
    user_banks.set_favourite("warm-choir", False)
    user_banks.remove(own)
    assert user_banks.favourites() == []
    with pytest.raises(SynthError, match="no preset"):
        user_banks.set_favourite("a\nb", True)


def test_imports_nothing_heavy():
    script = "import sys, synth.library.user_banks; print({'numba', 'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"
