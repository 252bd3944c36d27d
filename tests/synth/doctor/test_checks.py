import gc
import multiprocessing
import shutil
import sys

import pytest

from dsp.native import object_cache
from dsp.native.kernel import Kernel, load_all
from synth.doctor import audio, isolation, kernels, latency, midi, remedies
from synth.doctor.kernels import KERNELS
from synth.live import devices, midi_ports
from synth.realtime.publishing import publish_word

JACK = devices.Device(0, "system", "JACK", 48000)


def told(findings):
    return "\n".join(" ".join([f"{each.verdict}:", each.text, *each.remedies]) for each in findings)


@pytest.mark.parametrize(("fault", "reason"), [("hang", "stuck"), ("crash", "crashed"), ("raise", "no such library")])
def test_a_check_that_does_not_end_is_a_problem_and_leaves_no_process(monkeypatch, fault, reason):
    findings = isolation.examine("tests.synth.doctor.driver", fault)
    assert next(findings).text == "so far"
    monkeypatch.setattr(isolation, "PATIENCE_S", 0.2 if fault == "hang" else 60)
    (last,) = findings
    assert last.verdict == "problem"
    assert reason in last.text
    assert last.remedies
    assert multiprocessing.active_children() == []


@pytest.fixture
def lacking(monkeypatch):
    """Makes a library fail to import, on a system with dnf."""
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(shutil, "which", lambda name: name == "dnf")
    monkeypatch.setattr(devices, "portaudio", devices.portaudio.__wrapped__)
    monkeypatch.setattr(midi_ports, "_rtmidi", midi_ports._rtmidi.__wrapped__)

    def lacking(module, error, folder):
        (folder / f"{module}.py").write_text(f"raise {error}('library not found')")
        monkeypatch.syspath_prepend(folder)
        monkeypatch.delitem(sys.modules, module, raising=False)

    return lacking


@pytest.mark.parametrize(("jack_outputs", "verdicts"), [([], ["problem"]), ([JACK], ["warning", "ok"])])
def test_without_portaudio_only_jack_will_do(lacking, monkeypatch, tmp_path, jack_outputs, verdicts):
    lacking("sounddevice", "OSError", tmp_path)
    monkeypatch.setattr(devices, "_jack_outputs", jack_outputs.copy)
    findings = list(audio.check(None))
    assert [each.verdict for each in findings] == verdicts
    assert "sudo dnf install portaudio" in told(findings)


def test_without_alsas_library(lacking, tmp_path):
    lacking("rtmidi", "ImportError", tmp_path)
    assert told(midi.check(())).startswith("problem: MIDI input cannot start: library not found")
    assert "sudo dnf install alsa-lib" in told(midi.check(()))


@pytest.mark.parametrize(
    ("system", "word"), [("linux", "PipeWire"), ("darwin", "System Settings"), ("win32", "Settings > System")]
)
def test_remedies_are_for_the_users_system(monkeypatch, system, word):
    monkeypatch.setattr(sys, "platform", system)
    assert word in remedies.connect_output()
    assert ("pip install" in remedies.install("portaudio")) == (system != "linux")


@pytest.mark.parametrize(
    ("figures", "verdicts", "advice"),
    [
        ({}, ["ok", "ok"], "5.0 ms"),
        ({"latency_s": 0.04}, ["warning", "ok"], "--buffer 128"),
        ({"latency_s": 0.04, "is_jack": True}, ["warning", "ok"], "period of 128"),
        ({"dropouts": 3}, ["ok", "warning"], "larger buffer"),
        ({"load": 0.7}, ["ok", "warning"], "DSP load 70 %"),
        ({"has_played": False}, ["problem"], "takes no sound"),
    ],
)
def test_a_trial_is_judged(figures, verdicts, advice):
    findings = list(latency.judge(latency.Trial(False, 0.005, 0.05, 0, True)._replace(**figures)))
    assert [each.verdict for each in findings] == verdicts
    assert advice in told(findings)


def test_no_kernel_is_overlooked():
    import synth.editor  # noqa: F401 (with the rest of the product)

    loaded = {each.name for each in gc.get_objects() if type(each) is Kernel and not each.name.startswith("tests.")}
    assert loaded == {each.name for each in KERNELS}


@pytest.fixture
def cache(monkeypatch, tmp_path):
    """An empty one, in a product of one kernel, whose compiler answers at once."""
    load_all([publish_word])
    code = object_cache._read(object_cache._path(publish_word.name))
    monkeypatch.setattr(object_cache, "_compile", lambda _: code)
    monkeypatch.setattr(object_cache, "_linker", object_cache._linker.__wrapped__)
    monkeypatch.setattr(kernels, "KERNELS", [Kernel(publish_word.function, publish_word.records)])
    monkeypatch.setenv("HALOSYNTH_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_missing_and_damaged_kernels_are_counted_and_compiled(cache):
    for _ in ("missing", "damaged"):
        assert told(kernels.check(False)).startswith("warning: 0 of 1 kernels")
        assert told(kernels.check(True)).startswith("ok: 1 of 1 kernels")
        assert told(kernels.check(False)).startswith("ok: 1 of 1 kernels")
        next(cache.glob("kernels/*.o")).write_bytes(b"damaged")


def test_a_cache_that_cannot_be_written(cache):
    cache.write_text("a file in its place")
    report = told(kernels.check(True))
    assert report.startswith("problem: 0 of 1 kernels")
    assert "HALOSYNTH_CACHE_DIR" in report
