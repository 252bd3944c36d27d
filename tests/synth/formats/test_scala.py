import math
import re
from pathlib import Path

import pytest
from pytest import approx

from synth.errors import SynthError
from synth.formats.tunings import read_tuning
from synth.model.tuning import Tuning
from tests.needs import SHARED, need

TUNINGS = SHARED / "data" / "tunings"
MIDDLE_C_HZ = 261.625565
UNMAPPED_REFERENCE = ("mapping-whitekeys-from-59-a440.kbm", "mapping-whitekeysalt-from-59-a440.kbm")


def real(name):
    need(TUNINGS.is_dir(), "no real tunings")
    return name and TUNINGS / name


@pytest.fixture
def read(tmp_path):
    def read(suffix, text, encoding="utf-8"):
        path = tmp_path / f"tuning{suffix}"
        path.write_bytes(text.replace("|", "\r\n").encode(encoding))
        return read_tuning(None, path) if suffix == ".kbm" else read_tuning(path)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_every_way_to_write_a_pitch(read, encoding):
    text = "! a.scl|Caf\xe9|  8 notes|!|81/64|408.|-5.0|.5 cents|\t10/20|100.0 C#|! between|5/4   E\\|2|rest"
    tuning = read(".scl", text, encoding)
    assert tuning.description == "Caf\xe9"
    assert tuning.scale == ("81/64", 408, -5, 0.5, "10/20", 100, "5/4", "2/1")


def test_a_scale_may_have_no_description_and_no_pitches(read):
    assert read(".scl", "|0").frequencies() == approx([MIDDLE_C_HZ] * 128)


def test_a_map_may_leave_out_its_last_keys_and_name_any_formal_octave(read):
    hz = read(".kbm", "3|59|64|60|60|100|7|0|12 ! an octave").frequencies()
    fifth = 2 ** (7 / 12)
    assert hz[58:67] == approx([None, None, 100, 200, None, 100 * fifth, 200 * fifth, None, None])


@pytest.mark.parametrize(
    ("suffix", "text", "message"),
    [
        (".scl", "", "line 1: the file ends before the number of pitches"),
        (".scl", "x|twelve", "line 2: the number of pitches must be"),
        (".scl", "x|99999999999", "line 2: the number of pitches must be"),
        (".scl", "x|3|!|3/2|2/1|", "line 5: the file ends before pitch 3 of 3"),
        *((".scl", f"x|1|{bad}", "line 3: pitch 1 of 1 must be") for bad in ("-3/2", "3/", "701,955", "3:2", "1e3")),
        *((".scl", f"x|1|{bad}", "line 3: pitch 1 of 1 must be") for bad in ("3/2/1", "3/-2", "1.5/2", "nan", "7\\12")),
        (".scl", "x|1|3/0", "line 3: the ratio 3/0 has a 0"),
        (".scl", "x|1|9999999.0", "line 3: 9999999.0 is further than"),
        (".kbm", "12|0|127|60", "line 4: the file ends before the reference key"),
        (".kbm", "0|70|60|60|69|440|0", "line 3: the last key must be a whole number from 70"),
        (".kbm", "0|0|127|60|69|0|0", "line 6: the reference frequency must be"),
        (".kbm", "0|0|127|60|69|261,6|0", "line 6: the reference frequency must be"),
        (".kbm", "2|0|127|60|60|440|2|0|1.5", "line 9: a key's degree"),
        (".kbm", "2|0|127|60|61|440|2|0", "line 5: the reference key, 61, is unmapped"),
        (".xsz", "<ZynAddSubFX-data/>", "there is no tuning"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(read, suffix, text, message):
    with pytest.raises(SynthError, match=re.escape(message)):
        read(suffix, text)


def test_files_in_each_others_place_are_refused():
    with pytest.raises(SynthError, match="this is a keyboard map"):
        read_tuning("a.kbm")
    with pytest.raises(SynthError, match="this is a scale"):
        read_tuning(None, "a.scl")


@pytest.mark.parametrize(
    ("scale", "keymap", "expected"),
    [
        ("12-intune-nodesc.scl", None, {60: MIDDLE_C_HZ, 69: 440}),
        ("12-intune-dosle.scl", "empty-note69-dosle.kbm", {69: 452, 57: 226}),
        ("12-ET-P5.scl", "mapping-n60-fifths.kbm", {60: 250, 61: 375, 62: 500, 59: 187.5}),
        ("12-shuffled.scl", "shuffle-a440-constant.kbm", {69: 440, 61: 440 * 2 ** (-9 / 12)}),
        ("6-exact.scl", "mapping-n60-250.kbm", {63: 375, 66: 500, 59: 125 * 11 / 6}),
        ("31edo.scl", "31edo_meantone.kbm", {69: 440, 76: 440 * 2 ** (18 / 31), 57: 220}),
        ("31edo_dos_lineends.scl", "31-edo.kbm", {83: 440, 114: 880}),
        ("ED3-17.scl", None, {77: 3 * MIDDLE_C_HZ, 43: MIDDLE_C_HZ / 3}),
        ("carlos-alpha.scl", "piano.kbm", {20: None, 69: 440, 78: 440 * 2 ** (702 / 1200), 109: None}),
        ("12-intune.scl", "mapping-whitekeys-c261.kbm", {61: None, 62: 277.1826, 72: 2 * MIDDLE_C_HZ}),
        ("zeus22.scl", "mapping-note53-to-430-408.kbm", {53: 430.408, 75: 860.816}),
        (None, "empty-note61.kbm", {61: 280, 73: 560}),
    ],
)
def test_real_files_give_the_pitches_that_they_define(scale, keymap, expected):
    hz = read_tuning(real(scale), real(keymap)).frequencies()
    assert {key: hz[key] for key in expected} == approx(expected)


def test_every_real_scale_works_with_every_real_map_and_survives_saving():
    keymaps = [path for path in real(".").glob("*.kbm") if path.name not in UNMAPPED_REFERENCE]
    assert len(keymaps) > 10
    for scale in TUNINGS.glob("*.scl"):
        for keymap in keymaps:
            tuning = read_tuning(scale, keymap)
            hz = tuning.frequencies()
            assert hz[tuning.reference_key] == approx(tuning.reference_hz)
            assert all(value is None or 0 < value < math.inf for value in hz)
            assert Tuning.model_validate(tuning.model_dump(mode="json", exclude_defaults=True)) == tuning


@pytest.mark.parametrize("name", UNMAPPED_REFERENCE)
def test_a_real_map_whose_reference_key_is_unmapped_is_refused(name):
    with pytest.raises(SynthError, match=r"line \d+: the reference key, 69, is unmapped"):
        read_tuning(real("12-intune.scl"), real(name))


def test_a_real_xsz_is_just():
    path = Path("/usr/share/zynaddsubfx/examples/JI12.xsz")
    need(path.exists(), "zynaddsubfx-data is not installed")
    hz = read_tuning(path).frequencies()
    assert (hz[69], hz[73], hz[76], hz[81]) == approx((440, 550, 660, 880))
