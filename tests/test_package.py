"""The sdist, and the wheel that is built from it, installed read-only where the checkout cannot be seen."""

import email
import os
import re
import shutil
import signal
import site
import subprocess
import sys
import tarfile
import urllib.request
import venv
import zipfile
from pathlib import Path

import pytest
import soundfile
from trove_classifiers import classifiers

import synth
from dsp.native import object_cache
from dsp.native.kernel import load_all
from synth.doctor.kernels import KERNELS
from synth.library import catalog
from synth.realtime.publishing import publish_word
from tests.command import SINE
from tests.needs import ROOT, need
from tests.synth.editor.test_server import CUTOFF, replies

PACKAGES = {"dsp", "effects", "engines", "synth"}
EVERY_PRESET = """
import mido
from synth import Synth
from synth.library import catalog
from synth.formats import documents

synth = Synth(22050, seed=1)
for entry in catalog.factory_entries():
    synth.load(entry.name)
    instrument = documents.read(entry.path)
    key = min((key for key in range(128) if instrument.layers_for(key, 100)), key=lambda key: abs(key - 60))
    synth.send(mido.Message("note_on", note=key, velocity=100))
    if any(abs(synth.render(0.1)).max() > 1e-3 for _ in range(40)):
        print(entry.path)
    synth.panic()
    synth.render(0.1)
"""


def files_in(folder):
    files = (file for file in folder.rglob("*") if file.is_file() and "__pycache__" not in file.parts)
    return [file.relative_to(folder).as_posix() for file in files]


def set_writable(folder, is_writable):
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            path.chmod(path.stat().st_mode & ~0o222 | 0o200 * is_writable)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder, build = tmp_path_factory.mktemp("dist"), [sys.executable, "-m", "hatchling", "build", "-t"]
    subprocess.run([*build, "sdist", "-d", folder], cwd=ROOT, check=True)
    with tarfile.open(next(folder.glob("*.tar.gz"))) as sdist:
        sdist.extractall(folder, filter="data")
    subprocess.run([*build, "wheel", "-d", folder], cwd=next(folder.glob("*/")), check=True)
    return next(folder.glob("*.whl"))


class Installation:
    """A user who may write only to the current folder: not to the environment, the home folder or the kernel cache."""

    def __init__(self, folder, work):
        self.home, self.cache, self.programs = folder / "home", folder / "cache", folder / "venv" / "bin"
        self.site = folder / "venv" / "lib" / "python{}.{}".format(*sys.version_info) / "site-packages"
        ours = ("XDG_", "PYTHON", "MPL")
        variables = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        variables |= {"HOME": str(self.home), "HALOSYNTH_CACHE_DIR": str(self.cache)}
        self.options = {"cwd": work, "env": variables, "stdin": subprocess.DEVNULL, "text": True}
        # Root ignores file modes, unless it gives up the right to.
        rights = ["--inh-caps=-dac_override", "--bounding-set=-dac_override"]
        self.prefix = ["setpriv", *rights] if os.geteuid() == 0 else []

    def start(self, program, *arguments):
        command = [*self.prefix, self.programs / program, *arguments]
        return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **self.options)

    def run(self, program, *arguments, status=0):
        with self.start(program, *arguments) as process:
            said, complained = process.communicate(timeout=900)
        assert process.returncode == status, said + complained
        return said, complained


@pytest.fixture(scope="module")
def folder(wheel, tmp_path_factory):
    need(os.name == "posix" and (os.geteuid() or shutil.which("setpriv")), "file modes cannot be made to count")
    folder = tmp_path_factory.mktemp("installed")
    installed = Installation(folder, folder)
    venv.create(folder / "venv", symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", installed.programs / "python", "install", "--quiet"]
    subprocess.run([*pip, "--no-index", "--no-deps", wheel], check=True)
    # The libraries are borrowed. The checkout is not, as the .pth files of a borrowed folder are not read.
    (installed.site / "libraries.pth").write_text("\n".join(site.getsitepackages()))
    installed.home.mkdir()
    (installed.cache / "kernels").mkdir(parents=True)
    load_all(KERNELS)
    for kernel in KERNELS:
        shutil.copy(object_cache._path(kernel.name), installed.cache / "kernels")
    set_writable(folder, False)
    yield folder
    set_writable(folder, True)


@pytest.fixture
def installed(folder, tmp_path):
    return Installation(folder, tmp_path)


def test_the_wheel_holds_every_file_of_the_product_and_nothing_else(wheel):
    source = {f"{package}/{name}" for package in PACKAGES for name in files_in(ROOT / package)}
    source |= {f"synth/factory_presets/{name}" for name in files_in(ROOT / "presets")}
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == source
    assert {f"{package}/py.typed" for package in PACKAGES} <= source
    assert not PACKAGES & sys.stdlib_module_names


def test_the_metadata_is_complete(wheel):
    info = next(path for path in zipfile.Path(wheel).iterdir() if path.name.endswith(".dist-info"))
    metadata = email.message_from_string((info / "METADATA").read_text(encoding="utf-8"))
    fields = "Summary", "Author", "Keywords", "Requires-Python", "License-Expression", "Description-Content-Type"
    assert [field for field in fields if not metadata[field]] == []
    assert "Typing :: Typed" in metadata.get_all("Classifier")
    assert set(metadata.get_all("Classifier")) <= classifiers
    assert (info / "licenses" / metadata["License-File"]).read_text().startswith("MIT License")


def test_the_installation_is_read_only_and_apart_from_the_checkout(installed):
    probe = """
import importlib.util, pathlib, sys
print(*(name for name in ("tests", "benchmarks") if importlib.util.find_spec(name)), end="")
for folder in sys.argv[1:]:
    try:
        pathlib.Path(folder, "probe").touch()
    except PermissionError:
        print("refused")
"""
    folders = installed.home, installed.cache / "kernels", installed.site / "synth"
    assert installed.run("python", "-c", probe, *folders)[0] == "refused\n" * 3


def test_the_demo_runs_and_compiles_what_the_cache_lacks(installed, tmp_path):
    cache = shutil.copytree(installed.cache, tmp_path / "cache")
    set_writable(cache, True)
    next(cache.glob(f"kernels/{publish_word.name}-*")).unlink()
    set_writable(cache, False)
    installed.options["env"]["HALOSYNTH_CACHE_DIR"] = str(cache)
    _, complained = installed.run("halosynth", "demo", "-o", "demo.wav")
    assert complained.splitlines()[1:] == [f"  {publish_word.name}"]
    assert soundfile.read(tmp_path / "demo.wav", frames=5 * 48000)[0].max() > 0.05


def test_every_preset_plays(installed):
    said, complained = installed.run("python", "-c", EVERY_PRESET)
    presets = installed.site / "synth" / "factory_presets"
    expected = [presets / entry.path.relative_to(ROOT / "presets") for entry in catalog.factory_entries()]
    assert (list(map(Path, said.splitlines())), complained) == (expected, "")


def test_the_editor_serves_its_page_edits_and_says_that_it_cannot_keep_the_edit(installed):
    with installed.start("halosynth", "edit", "saw-lead", "--stream", "--no-browser", "--port", "0") as process:
        try:
            url = next(line.split()[1] for line in process.stdout if line.startswith("Editor:"))
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for file in (installed.site / "synth" / "editor" / "page").iterdir():
                with direct.open(url + file.name, timeout=60) as response:
                    assert response.read() == file.read_bytes()
            (reply,) = replies(url, ("set", {"changes": {CUTOFF: 333}}))
        finally:
            process.send_signal(signal.SIGINT)
        complained = process.communicate(timeout=60)[1]
    assert "error" not in reply
    assert re.fullmatch(r"error: .* cannot keep unsaved work there: Permission denied\n", complained)


def test_a_users_own_module_of_one_of_our_names_is_passed_over_or_named(installed, tmp_path):
    (tmp_path / "effects.py").write_text("")
    (tmp_path / "sine.yaml").write_text(SINE)
    assert "Plain sine" in installed.run("python", "-m", "synth", "show", "sine.yaml")[0]
    _, complained = installed.run("python", "-c", "from synth import Synth", status=1)
    assert "effects.py hides Halosynth's own package `effects`" in complained


def test_mypy_sees_the_types_of_the_exports_in_a_users_project(installed, tmp_path):
    reveals = "".join(f"reveal_type(synth.{name})\n" for name in synth.__all__)
    (tmp_path / "user.py").write_text(f"import synth\nsynth.Synth().render('long')\nsynth.Snyth\n{reveals}")
    # To be quick, it reads only the modules that define them, and their decorator.
    modules = ",".join({"synth", "synth.forks", *(getattr(synth, name).__module__ for name in synth.__all__)})
    (tmp_path / "mypy.ini").write_text(f"[mypy]\nfollow_imports = skip\n[mypy-{modules}]\nfollow_imports = normal\n")
    said, _ = installed.run("python", "-m", "mypy", "--strict", "--cache-dir", os.devnull, "user.py", status=1)
    assert re.findall(r"user.py:(\d+): error.*\[(.*)\]", said) == [("2", "arg-type"), ("3", "attr-defined")]
    assert said.count('Revealed type is "def (') == len(synth.__all__)


def test_the_doctor_says_what_to_do_with_no_driver_and_no_cache(installed, tmp_path):
    for module, error in {"sounddevice": "OSError", "jack": "OSError", "rtmidi": "ImportError"}.items():
        (tmp_path / f"{module}.py").write_text(f"raise {error}('library not found')")
    del installed.options["env"]["HALOSYNTH_CACHE_DIR"]
    installed.options["env"]["PYTHONPATH"] = str(tmp_path)
    said, complained = installed.run("halosynth", "doctor", "--compile", status=1)
    assert complained == ""
    assert (said.count("  problem "), said.count("-> ")) == (3, 3)
    assert all(text in said for text in ("PortAudio library is missing", "MIDI input cannot", "permission denied"))
