"""Whole instruments and sessions."""

import gzip
import random
import re
from pathlib import Path

import pytest
from pytest import approx

from synth.errors import SynthError, SynthWarning
from synth.formats.documents import read, write
from tests.needs import need
from tests.synth.formats.zyn.made_up import document, xml

REVERB, ECHO = xml("EFFECT", type=1), xml("EFFECT", type=2)


@pytest.fixture
def imported(tmp_path):
    def imported(*children):
        path = tmp_path / "0001-Made up.xiz"
        path.write_text(document(*children))
        return read(path)

    return imported


def item(id, **entries):
    return xml("INSTRUMENT_KIT_ITEM", id=id, enabled=True, **entries)


def kit(*items, slots=(), **entries):
    return xml("INSTRUMENT", xml("INSTRUMENT_KIT", *items, **entries), xml("INSTRUMENT_EFFECTS", *slots))


def test_an_instrument_alone_meets_the_originals_mixer(imported):
    instrument = imported(xml("INSTRUMENT", xml("INFO", type=12, author="Me")))
    assert (instrument.name, instrument.category, instrument.author) == ("Made up", "synth pad", "Me")
    assert (instrument.volume_db, instrument.control_period_s) == approx((-6.667, 256 / 44100), rel=1e-4)


@pytest.mark.parametrize(("mode", "low", "high"), [(0, 0b11, 0b11), (1, 0b111, 0b100), (2, 0b11, 0b100)])
def test_kit_modes(imported, mode, low, high):
    instrument = imported(kit(item(0, sub_enabled=True, max_key=59), item(4, add_enabled=True), kit_mode=mode))
    assert (instrument.layers_for(40, 99), instrument.layers_for(80, 99)) == (low, high)


@pytest.mark.parametrize(
    ("first_route", "empty_route", "routes", "entrances"),
    [
        (0, 0, ["next", "next"], [0, 1, 1, 2]),
        (2, 0, ["dry_out", "next"], [0, 1, 1, 2]),
        (3, 0, ["out", "next"], [0, 1, 1, 2]),
        (0, 1, ["out", "next"], [0, 2, 1, 2]),
    ],
)
def test_an_empty_slot_is_dropped_but_still_routes(imported, first_route, empty_route, routes, entrances):
    slots = [
        xml("INSTRUMENT_EFFECT", REVERB, id=0, route=first_route),
        xml("INSTRUMENT_EFFECT", id=1, route=empty_route),
        xml("INSTRUMENT_EFFECT", ECHO, id=2),
    ]
    items = [item(id, add_enabled=True, send_to_instrument_effect=send) for id, send in enumerate((0, 1, 2, 127))]
    instrument = imported(kit(*items, slots=slots, kit_mode=1))
    assert [effect.route for effect in instrument.effects] == routes
    assert [effect.nrpn_slot for effect in instrument.effects] == [None, 2]
    assert [layer.to_effect for layer in instrument.layers] == entrances


def test_a_session(imported):
    session = imported(
        xml(
            "MASTER",
            xml(
                "PART", id=1, enabled=True, volume=72, panning=0, rcv_chn=0, key_shift=76, poly_mode=False, key_limit=0
            ),
            xml(
                "SYSTEM_EFFECTS",
                xml("SYSTEM_EFFECT", ECHO, xml("SENDTO", id=2, send_vol=96), xml("VOLUME", id=1, vol=48), id=0),
                xml("SYSTEM_EFFECT", REVERB, xml("SENDTO", id=0, send_vol=96), id=2),
            ),
            xml(
                "INSERTION_EFFECTS",
                xml("INSERTION_EFFECT", ECHO, id=0, part=-1),
                xml("INSERTION_EFFECT", REVERB, id=1, part=-2),
            ),
            volume=84,
        )
    )
    part = session.parts[1]
    assert [each.enabled for each in session.parts] == [False, True] + [False] * 14
    assert (part.volume_db, part.pan, part.channel, part.transpose) == (-10, -1, 1, 12)
    assert (part.mode, part.key_limit, part.sends, part.instrument.volume_db) == ("mono", 55, (0.1,), 0)
    assert [slot.sends for slot in session.system_effects] == [(0, 0, 1), (), ()]
    assert [slot.effect and slot.effect.type for slot in session.insertion_effects] == [None, "reverb"]
    assert session.master.volume_db == -5


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (xml("INSTRUMENT", random_detune=5), "random detune"),
        (kit(kit_mode=1, kit_crossfade=True), "cross-fade"),
        (kit(item(0, sparkle=1), item(1, sparkle=2), kit_mode=1), "`sparkle`"),
        (xml("MASTER", xml("automation", xml("slot", id=0))), "MIDI-learn"),
    ],
    ids=["detune", "cross-fade", "unknown", "automation"],
)
def test_what_is_not_reproduced_is_named_once(imported, content, named):
    with pytest.warns(SynthWarning, match=named) as caught:
        imported(content)
    assert len(caught) == 1


def test_what_has_no_effect_is_not_mentioned(imported, recwarn):
    imported(xml("INSTRUMENT", xml("INSTRUMENT_KIT", item(1, sparkle=1), kit_crossfade=True), random_detune=0))
    imported(xml("MASTER", xml("automation", xml("mgr-info"))))
    assert not [warning for warning in recwarn if warning.category is SynthWarning]


def test_a_tuning_is_not_an_instrument(imported):
    with pytest.raises(SynthError, match="holds a tuning"):
        imported(xml("MICROTONAL"))


def installed(program, suffix):
    files = sorted(Path("/usr/share", program).rglob(f"*{suffix}"))
    need(files, f"{program}-data is not installed")
    return files


@pytest.mark.filterwarnings("ignore::synth.errors.SynthWarning")
@pytest.mark.parametrize(
    ("program", "suffix", "every"),
    [("zynaddsubfx", ".xiz", 25), ("zynaddsubfx", ".xmz", 8), ("yoshimi", ".xiz", 40), ("yoshimi", ".xiy", 4)],
)
def test_real_files_convert_to_yaml_that_reads_back_equal(tmp_path, program, suffix, every):
    for file in installed(program, suffix)[::every]:
        model = read(file)
        write(model, tmp_path / "converted.yaml")
        assert read(tmp_path / "converted.yaml") == model, file


@pytest.mark.filterwarnings("ignore::synth.errors.SynthWarning")
@pytest.mark.parametrize("suffix", [".xiz", ".xmz"])
def test_absurd_values_in_real_files_are_brought_into_range(tmp_path, suffix):
    chance = random.Random(1)
    absurd = ["0", "1", "2", "5", "127", "255", "16383", "-1", "99999999999", "1e30", "-1e30", "", "yes"]
    for file in chance.sample(installed("zynaddsubfx", suffix), 20 if suffix == ".xiz" else 5):
        content = file.read_bytes()
        text = (gzip.decompress(content) if content[0] == 0x1F else content).decode()
        text = re.sub(
            r' value="[^"]*"', lambda m: f' value="{chance.choice(absurd)}"' if chance.random() < 0.2 else m[0], text
        )
        (tmp_path / "fuzzed").write_text(text, encoding="utf-8")
        assert read(tmp_path / "fuzzed").format == 1
