import subprocess
import sys

import pytest

from synth.errors import SynthError
from synth.formats.zyn import banks
from synth.library import catalog

FACTORY = ["general-midi/001-piano", "general-midi/010-bells", "general-midi/089-warm-choir", "signature/001-extra"]
FACTORY += ["drums/001-kit", "drums/025-electro"]
PADS = 110, 12


@pytest.fixture
def machine(tmp_path, monkeypatch):
    files = [f"factory/{name}.yaml" for name in FACTORY]
    files += ["user/0003-My Pad.yml", "user/other.yaml", "yoshimi/Pads/0001-Sine Pad.xiz"]
    files += [f"zynaddsubfx/Pads/{name}.xiz" for name in ("0001-Sine Pad", "0130-Flûte", "Loose")]
    for name in files:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / files[2]).write_text("name: Warm choir\ncategory: pad\ndescription: Soft voices\n")
    (tmp_path / "user/other.yaml").write_text("name: [")
    monkeypatch.setattr(catalog, "factory_folder", lambda: tmp_path / "factory")
    monkeypatch.setattr(catalog, "user_folder", lambda: tmp_path / "user")
    monkeypatch.setattr(banks, "bank_roots", lambda program: [tmp_path / "absent", tmp_path / program])
    catalog._factory_banks.cache_clear()
    yield tmp_path
    catalog._factory_banks.cache_clear()


@pytest.mark.parametrize(
    ("change", "stem", "is_exact"),
    [
        ((0, 0, 9, False), "bells", True),
        ((0, 0, 7, False), "piano", False),  # its own family, although the bells are nearer
        ((0, 0, 70, False), "warm-choir", False),
        ((0, 3, 9, False), "bells", False),
        ((96, 0, 0, False), "extra", True),
        ((96, 0, 9, False), "bells", False),
        ((55, 0, 9, False), "bells", False),
        ((121, 0, 0, True), "piano", True),
        ((0, 0, 0, True), "kit", True),
        ((120, 0, 25, False), "electro", False),
        ((127, 0, 40, True), "kit", False),
        ((100, 0, 2, False), "0003-My Pad", True),
        ((*PADS, 0, False), "0001-Sine Pad", True),
        ((111, 12, 1, False), "0130-Flûte", True),
        ((111, 12, 31, False), "Loose", True),
    ],
)
def test_program_changes(machine, change, stem, is_exact):
    path, exact = catalog.program(*change)
    assert (catalog.factory_name(path) or path.stem, exact) == (stem, is_exact)


def test_every_entry_is_reached_by_its_name_and_by_its_numbers(machine):
    entries = catalog.entries()
    assert len(entries) == 12
    for entry in entries:
        assert catalog.resolve(entry.name) == entry.path
        assert catalog.program(*entry.bank_number, entry.program) == (entry.path, True)


def test_a_new_bank_does_not_move_the_others(machine):
    (machine / "zynaddsubfx/Aardvarks").mkdir()
    assert catalog.search("flute")[0].bank_number == (111, 12)


def test_search_and_a_broken_file(machine):
    assert [entry.title for entry in catalog.search("VOICES warm")] == ["Warm choir"]
    assert "not valid YAML" in catalog.search("user other")[0].description


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("Warm Choir", "factory/general-midi/089-warm-choir.yaml"),
        ("001-kit", "factory/drums/001-kit.yaml"),
        ("my-pad", "user/0003-My Pad.yml"),
        ("flute", "zynaddsubfx/Pads/0130-Flûte.xiz"),
        ("../user/other.yaml", "user/other.yaml"),
        ("..\\user\\other", "user/other.yaml"),
    ],
)
def test_resolves(machine, source, found):
    assert catalog.resolve(source, beside=machine / "yoshimi/gig.yaml").resolve() == machine / found


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("warm-chior", "did you mean `warm-choir`"),
        ("flutte", "did you mean `zynaddsubfx/pads/flute`"),
        ("sine pad", "any of zynaddsubfx/pads/sine-pad, yoshimi/pads/sine-pad"),
        ("user/othr.yaml", "no such file; did you mean `other.yaml`"),
        ("user", "folder"),
        ("signature", "no preset"),
        ("", "no preset"),
        ("a\0b", "no preset"),
        pytest.param("x" * 5000, "no preset", id="long"),
    ],
)
def test_refuses(machine, source, message):
    with pytest.raises(SynthError, match=message):
        catalog.resolve(source, beside=machine)


def test_every_factory_preset_has_its_own_name_and_the_program_in_its_file_name():
    factory = list(catalog.factory_entries())
    assert {entry.path for entry in factory} == set(catalog.factory_folder().rglob("*.yaml"))
    assert len({entry.name for entry in factory}) == len(factory)
    assert [entry.name for entry in factory if entry.path.stem != f"{entry.program + 1:03}-{entry.name}"] == []


def test_listing_imports_nothing_heavy():
    script = "import sys, synth.library.catalog as x; x.entries()\n"
    script += "print({'numba', 'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"
