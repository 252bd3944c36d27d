from pathlib import Path

import pytest

from synth.analysis.labels import key_number, labels_of


@pytest.mark.parametrize(
    ("name", "instrument", "dynamics"),
    [
        ("sax-C4-p", "sax", 0.4),
        ("AltoSax_F#3_ff", "alto sax", 0.8),
        ("Flute.vib.mf.Bb5", "flute vib", 0.6),
        ("piano_060_v127", "piano", 1),
        ("cello soft take 2", "cello", 0.4),
        ("violin_A4_1_piano_arco", "violin arco", 0.4),
        ("violin_As4_025_mezzo-forte_arco", "violin arco", 0.6),
        ("C4_piano", "piano", None),
        ("cello_Fsharp3", "cello", None),
        ("horn Bb", "horn", None),
        ("note1", "", None),
    ],
)
def test_a_files_name_tells_instrument_and_dynamics(name, instrument, dynamics):
    assert labels_of([Path(f"{name}.wav")])[0][:2] == (instrument, dynamics)


def test_folders_tell_what_the_files_do_not():
    assert [label.instrument for label in labels_of([Path("oboe/C4.wav"), Path("horn/C4.wav")])] == ["oboe", "horn"]


def test_keys_have_names_and_numbers():
    assert [key_number(key) for key in (60, "60", "C4", "f#3", "Bb2", "A0")] == [60, 60, 60, 54, 46, 21]
