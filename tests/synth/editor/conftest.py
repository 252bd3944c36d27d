import pytest

from synth import Synth
from synth.editor import Editor


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """The user's folders, empty."""
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_MUSIC_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name.split("_")[1].lower()))
    return tmp_path


@pytest.fixture
def synth():
    synth = Synth(44100, seed=1)
    synth.load("saw-lead", part=None)
    return synth


@pytest.fixture
def editor(synth):
    with Editor(synth, port=0) as editor:
        yield editor
