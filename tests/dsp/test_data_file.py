import os
from pathlib import Path

import numpy as np
import pytest
import soundfile
from pydantic import TypeAdapter

from dsp.data_file import AudioFile, DataFile, Folders

NOISE = np.random.default_rng(1).uniform(-0.5, 0.5, (8000, 2)).astype(np.float32)


@pytest.fixture
def named(tmp_path):
    """The file that a preset in `home` means by some text."""
    for name in ("home/takes/é 1.wav", "factory/bell.wav", "above.wav"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(name, encoding="utf-8")
    folders = Folders(tmp_path / "home", tmp_path / "factory")
    return lambda text: TypeAdapter(DataFile).validate_python(text, context=folders)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("takes/é 1.wav", "home/takes/é 1.wav"),
        ("takes\\é 1.wav", "home/takes/é 1.wav"),
        (Path("../above.wav"), "above.wav"),
        ("~/above.wav", "above.wav"),
        ("factory:bell.wav", "factory/bell.wav"),
    ],
)
def test_a_path_starts_from_the_presets_folder(named, tmp_path, monkeypatch, text, meant):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    assert named(text).path == (tmp_path / meant).resolve()
    assert named(text) == named(str(tmp_path / meant))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("absent.wav", r"there is no file .*home.absent\.wav"),
        ("factory:absent.wav", r"there is no file .*factory.absent\.wav"),
        ("../above.wav/inside", "there is no file"),
        ("takes", "takes is not a file"),
        (" ", "must be the path of a file"),
        ("a\0b", "must be the path of a file"),
        (3, "must be the path of a file"),
    ],
)
def test_what_names_no_file_is_explained(named, text, message):
    with pytest.raises(ValueError, match=message):
        named(text)


def test_a_later_version_is_another_file(named):
    old = named("../above.wav")
    old.check_unchanged()
    os.utime(old.path, (1e9, 1e9))
    assert named("../above.wav") != old
    with pytest.raises(ValueError, match="has changed since it was loaded"):
        old.check_unchanged()


def test_an_edit_passes_on_a_file_that_has_gone(named):
    file = named("../above.wav")
    file.path.unlink()
    assert named(file) is file


@pytest.mark.parametrize(
    ("kind", "subtype"), [("WAV", "FLOAT"), ("AIFF", "PCM_24"), ("FLAC", None), ("OGG", None), ("MP3", None)]
)
def test_the_content_decides_the_format_and_any_stretch_can_be_read(tmp_path, kind, subtype):
    soundfile.write(tmp_path / "take", NOISE, 22050, subtype, format=kind)
    whole = soundfile.read(tmp_path / "take", dtype="float32")[0]
    file = AudioFile.at((tmp_path / "take").rename(tmp_path / "take.raw"))
    assert (file.frames, file.channels, file.sample_rate) == (8000, 2, 22050)
    for first, last in ((0, None), (3000, 3500), (7000, 9000), (8000, None)):
        np.testing.assert_allclose(file.read(first, last), whole[first:last], atol=1e-6)


def test_a_stretch_is_read_from_a_format_that_cannot_seek(tmp_path):
    soundfile.write(tmp_path / "call.wav", NOISE[:, 0], 8000, "GSM610")
    file = AudioFile.at(tmp_path / "call.wav")
    np.testing.assert_array_equal(file.read(3000, 3500), file.read()[3000:3500])


@pytest.mark.parametrize(
    ("audio", "rate", "message"),
    [
        (NOISE[:0], 8000, "holds no audio"),
        (NOISE, 1, "sample rate of 1 Hz"),
        (NOISE, 10**8, "sample rate of 100000000 Hz"),
        (NOISE * np.nan, 8000, "not finite"),
        (NOISE * 1e30, 8000, "far too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_impossible_audio_is_refused(tmp_path, audio, rate, message):
    soundfile.write(tmp_path / "take.wav", audio, rate, "FLOAT")
    with pytest.raises(ValueError, match=rf"take\.wav .*{message}"):
        AudioFile.at(tmp_path / "take.wav").read()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda content: b"", "is not an audio file"),
        (lambda content: b"a shopping list" * 20, "is not an audio file"),
        (lambda content: content[: len(content) // 2], "is damaged"),
        (lambda content: content[:22] + bytes(4) + content[26:], "does not say how long it is"),
    ],
    ids=["empty", "text", "cut short", "never closed"],
)
def test_a_spoilt_file_is_refused(tmp_path, spoil, message):
    soundfile.write(file := tmp_path / "take.flac", NOISE, 8000)
    file.write_bytes(spoil(file.read_bytes()))
    with pytest.raises(ValueError, match=rf"take\.flac {message}"):
        AudioFile.at(file).read()
