import gzip

import pytest

from synth.errors import SynthError, SynthWarning
from synth.formats.zyn.tree import parse_tree, tidy
from tests.synth.formats.zyn.made_up import branch, document, xml

WHOLE = document(xml("INFO", name="Flöte", type=3))
ENTITIES = '<!DOCTYPE ZynAddSubFX-data [<!ENTITY a "aaaa">]><ZynAddSubFX-data>&a;</ZynAddSubFX-data>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("packed", [bytes, gzip.compress])
def test_reads_any_container(packed, encoding):
    root = parse_tree(packed(WHOLE.encode(encoding)))
    assert (root.branch("INFO").text("name"), root.version) == ("Flöte", (2, 4, 4))


def test_a_look_up_matches_kind_and_name_and_takes_the_first():
    found = branch('<par name="a" value="9"/>', xml("INNER", deep=1), a=300, on=True)
    assert (found.integer("a", 0), found.integer("a", 0, high=400)) == (127, 300)
    assert (found.integer("on", 5), found.real("a", None), found.integer("deep", 7)) == (5, None, 7)
    assert found.flag("on", False)


def test_branches_are_found_by_id_and_missing_ones_are_empty():
    found = branch(xml("V", id=3, n=30), xml("V", id=1, n=10))
    assert [(id, child.integer("n", 0)) for id, child in found.branches("V").items()] == [(1, 10), (3, 30)]
    assert found.branch("V", 3)
    assert not found.branch("V", 2).branch("BELOW")
    assert found.branch("V", 2).version == (2, 4, 4)


@pytest.mark.parametrize(("exact", "value"), [("0xC0D55556", -6.66667), ("0x       0", 0)])
def test_the_exact_value_wins(exact, value):
    assert tidy(branch(f'<par_real name="x" value="1" exact_value="{exact}"/>').real("x", 9)) == value


def test_a_real_that_is_not_finite_keeps_its_default_and_warns_once():
    found = branch('<par_real name="x" value="nan"/>')
    with pytest.warns(SynthWarning, match="`x` is not a number") as caught:
        assert [found.real("x", 9), found.real("x", 9)] == [9, 9]
    assert len(caught) == 1


REFUSALS = {
    "cut": (lambda: WHOLE[:-30], "cut short"),
    "cut gzip": (lambda: gzip.compress(WHOLE.encode())[:-20], "cut short"),
    "damaged gzip": (lambda: b"\x1f\x8b" + bytes(range(50)), "damaged"),
    "damaged": (lambda: WHOLE.replace("</INFO>", "</INF>"), "line 7: its XML is damaged"),
    "bomb": (lambda: gzip.compress(bytes(1 << 20)) * 2000, "limit of 16 MB"),
    "foreign": (lambda: "<svg/>", "not a ZynAddSubFX"),
    "words": (lambda: "hello", "not a ZynAddSubFX"),
    "entities": (lambda: ENTITIES, "entities"),
    "wide entities": (lambda: ENTITIES.encode("utf-16"), "entities"),
    "deep": (lambda: document("<a>" * 1000), "limit of 32 levels"),
    "many": (lambda: document("<par/>" * 300_001), "limit of 300,000"),
    "long tag": (lambda: document(f'<a b="{"x" * 1_000_000}"/>'), "limit of 256 kB"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refuses(case):
    content, message = REFUSALS[case]
    with pytest.raises(SynthError, match=f"^bad.xiz.*{message}"):
        parse_tree(content(), "bad.xiz")
