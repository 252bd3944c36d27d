import pytest

from synth.errors import SynthError
from synth.formats.text import read_text, replacing


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_reads_text_as_it_was_meant(tmp_path, encoding, line_end):
    (tmp_path / "file").write_bytes(f"flûte €{line_end}two".encode(encoding))
    assert read_text(tmp_path / "file") == "flûte €\ntwo"


@pytest.mark.parametrize(("content", "message"), [(b"\x89PNG\0\0\1", "not a text file"), (b"x" * 101, "the limit")])
def test_refuses_content(tmp_path, content, message):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(SynthError, match=message):
        read_text(tmp_path / "file", most_bytes=100)


@pytest.mark.parametrize(("name", "message"), [("absent", "no such file"), (".", "folder")])
def test_refuses_what_is_no_file(tmp_path, name, message):
    with pytest.raises(SynthError, match=message):
        read_text(tmp_path / name)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "song.wav"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_write_keeps_links_and_permissions(tmp_path):
    path, link = tmp_path / "real.yaml", tmp_path / "link.yaml"
    path.touch(0o600)
    link.symlink_to(path)
    with replacing(link) as temporary:
        temporary.write_text("new")
    assert (path.read_text(), link.is_symlink(), path.stat().st_mode & 0o777) == ("new", True, 0o600)


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(SynthError, match=r"no folder .*absent"), replacing(tmp_path / "absent" / "file"):
        pass
