"""Every command and example of the manual runs, with no warning. What plays live does so on a JACK server.

Every test that needs the server is in this file, and it has one name: JACK reuses a killed server's slot only by name.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path

import filelock
import pytest

from tests.docs import programs
from tests.docs.pages import PAGES, blocks
from tests.docs.reader import EXCEPTIONS, PATIENCE_S, Reader, processes
from tests.needs import need
from tests.waiting import eventually

SERVER = "halosynth-manual"
JACK = {"JACK_DEFAULT_SERVER": SERVER, "JACK_NO_START_SERVER": "1", "JACK_NO_AUDIO_RESERVATION": "1"}


@pytest.fixture(scope="module")
def studio():
    """Two runs take turns, since they would share the server's name and the examples' ports."""
    need(shutil.which("jackd"), "jackd is not installed")
    command = f"jackd -n {SERVER} --no-realtime -d dummy -r 48000 -p 1024".split()
    is_plugged_in, (done, ending) = processes.RawValue("b"), processes.Pipe()
    devices = processes.Process(target=programs.plug_in, args=(JACK, is_plugged_in, done))
    with (
        filelock.FileLock(Path(tempfile.gettempdir(), f"{SERVER}.lock")),
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server,
    ):
        try:
            devices.start()
            eventually(lambda: is_plugged_in.value or not devices.is_alive(), PATIENCE_S)
            assert is_plugged_in.value
            yield
        finally:
            ending.close()
            devices.join(5)
            server.terminate()


@pytest.fixture
def reader(studio, tmp_path):
    with Reader(tmp_path, JACK) as reader:
        yield reader


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.stem)
def test_the_examples_run(reader, page):
    reader.follow(page)


def test_every_exception_is_needed():
    commands = [command for page in PAGES for block in blocks(page) for command in block.commands()]
    assert [start for start in EXCEPTIONS if not any(command.startswith(start) for command in commands)] == []


@pytest.mark.parametrize(
    ("markdown", "reason"),
    [
        ("```sh\nhalosynth --version\nhalosynth render song.mid --loud\n```", "No such option"),
        ("```sh\nhalosynth render absent.mid\n```", "absent.mid"),
        ("```sh\nhalosynth play warm-choir --learn parts.0.nothing\n```", "nothing"),
        ("```sh\nfalse | cat\n```", "gave 1"),
        ("```sh\necho warning: odd\n```", "warned"),
        ("    halosynth sing", "No such command"),
        ("```python\nfrom synth import Synth\nSynth().load('absent')\n```", "absent"),
        ("```yaml\nlayers: [{engine: add, cutoff: 1}]\n```", "no such key"),
        ("```yaml\nlayers: [{engine: add, volume_db: -90}]\n```", "silent"),
        ("```yaml\ncontrollers: {bend: 1}\n```", "no such key"),
        ("```yaml\nset_list: [absent]\n```", "absent"),
        ("```yaml\n- {type: echoes}\n```", "echoes"),
        ("```\nanything\n```", "mark the block"),
        ("```toml\nkey = 1\n```", "mark the block"),
    ],
)
def test_a_broken_example_fails(reader, tmp_path, markdown, reason):
    (page := tmp_path / "page.md").write_text(markdown)
    with pytest.raises(AssertionError, match=r"page\.md, line") as failure:
        reader.follow(page)
    assert reason in str(failure.value.__cause__)
