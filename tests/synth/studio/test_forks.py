"""A synthesizer that is inherited across a fork works or raises, and never hangs."""

import multiprocessing
import os
import shutil
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import numpy as np
import pytest

from dsp.native import object_cache
from dsp.native.kernel import Kernel
from effects.tremolo import Tremolo
from synth import Synth, SynthError, apply_effects, forks
from tests.needs import ROOT
from tests.sound import RATE, on, synth_with
from tests.synth.studio.playing import bits, gig, live

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork"),
    pytest.mark.filterwarnings("ignore:.*use of fork.. may lead to deadlocks:DeprecationWarning"),
]
PATIENCE_S = 200  # the child may have to compile

CALLS = {
    "send": lambda synth: synth.send(on(60)),
    "render": lambda synth: synth.render(0.01),
    "set": lambda synth: synth.set("master.volume_db", -1),
    "timed set": lambda synth: synth.set("master.volume_db", -1, frame=10),
    "load": lambda synth: synth.load("marimba"),
    "learn": lambda synth: synth.learn("master.volume_db"),
    "next_sound": Synth.next_sound,
    "panic": Synth.panic,
    "reset": Synth.reset,
    "state": Synth.state,
    "restore": lambda synth: synth.restore(Synth().state()),
    "go_live": Synth.go_live,
    "close": Synth.close,
}


def forked(function):
    """What it returns in a forked process."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    child = context.Process(target=lambda: writer.send(function()))
    child.start()
    writer.close()
    try:
        assert reader.poll(PATIENCE_S), "the child hangs"
        return reader.recv()
    finally:
        child.kill()
        child.join()


def refused(synth):
    """The names of the calls that raise."""

    def raises(call):
        try:
            call(synth)
        except SynthError as error:
            return "forked" in str(error)
        return False

    repr(synth)
    return {name for name, call in CALLS.items() if raises(call)}


def new_ones_bits():
    return bits(synth_with({"engine": "add"}))


@contextmanager
def meanwhile(*functions):
    """Calls each over and over, on a thread of its own."""
    stopping = threading.Event()

    def repeat(function):
        while not stopping.is_set():
            function()

    threads = [threading.Thread(target=repeat, args=[function]) for function in functions]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stopping.set()
        for thread in threads:
            thread.join()


def test_an_idle_one_goes_on_alike_in_both_processes(tmp_path):
    synth = gig(tmp_path / "gig")
    synth.send(on(60))
    synth.render(0.1)
    assert forked(lambda: (forked(lambda: bits(synth)), bits(synth), refused(synth))) == (*[bits(synth)] * 2, set())


def test_one_that_is_live_refuses_in_the_child_and_plays_on_in_the_parent():
    synth = synth_with({"engine": "add"})
    with live(synth):
        assert forked(lambda: (refused(synth), new_ones_bits())) == (set(CALLS), new_ones_bits())
        assert forked(lambda: forked(lambda: refused(synth))) == set(CALLS)
        synth.load("marimba")
    assert forked(lambda: refused(synth)) == set()


def test_one_that_another_thread_renders_works_or_refuses_as_a_whole():
    synth, expected, outcomes = synth_with({"engine": "sub"}), new_ones_bits(), []
    for key in range(40, 80):
        synth.send(on(key))
    with meanwhile(lambda: synth.render(2)):
        while set(CALLS) not in outcomes or len(outcomes) < 3:
            names, found = forked(lambda: (refused(synth), new_ones_bits()))
            assert names in (set(), set(CALLS)) and found == expected
            outcomes.append(names)


def test_a_child_can_load_while_its_parents_threads_are_loading():
    def toy_piano():
        synth = Synth(RATE, seed=1)
        synth.load("toy-piano")
        return bits(synth)

    one, other, expected = Synth(), Synth(), toy_piano()
    with meanwhile(lambda: one.load("toy-piano"), lambda: other.restore(one.state()), Synth):
        for _ in range(3):
            assert forked(lambda: (toy_piano(), refused(other))) == (expected, set())


@pytest.fixture
def slow_compiler(monkeypatch):
    """The tremolo's kernel is not loaded, and takes a second. The event is set once it has begun."""
    begun, load = threading.Event(), object_cache.load

    def slowly(name):
        begun.set()
        time.sleep(1)
        return load(name)

    synth_with({"engine": "add"})
    monkeypatch.setattr(Tremolo, "kernel", Kernel(Tremolo.kernel.function, Tremolo.kernel.records))
    monkeypatch.setattr(object_cache, "load", slowly)
    return begun


def tremolo_bits():
    return bits(synth_with({"engine": "add"}, effects=[{"type": "tremolo"}]))


@pytest.mark.parametrize("user", [tremolo_bits, lambda: apply_effects(np.zeros(64), [{"type": "tremolo"}], RATE)])
def test_a_child_can_use_a_kernel_that_was_being_compiled(slow_compiler, user):
    with meanwhile(user):
        slow_compiler.wait()
        assert forked(tremolo_bits) == tremolo_bits()


FORKS_WHILE_COMPILING = """
import threading
from dsp.native import object_cache
from tests.synth.studio.test_forks import forked, tremolo_bits
begun = threading.Event()
object_cache.compile_listeners.append(lambda *_: begun.set())
threading.Thread(target=tremolo_bits).start()
assert begun.wait(60)
assert forked(tremolo_bits) == tremolo_bits()
"""


def test_the_real_compiler_finishes_while_a_fork_waits(tmp_path):
    """In a new process, since the order in which libraries were imported decides the order of their fork hooks."""
    tremolo_bits()
    shutil.copytree(
        object_cache.folder(), tmp_path / "kernels", ignore=shutil.ignore_patterns("*tremolo*", "*.partial")
    )
    environment = os.environ | {"HALOSYNTH_CACHE_DIR": str(tmp_path)}
    subprocess.run([sys.executable, "-c", FORKS_WHILE_COMPILING], cwd=ROOT, env=environment, check=True)


def test_a_fork_that_can_wait_no_longer_leaves_a_child_that_refuses(slow_compiler, monkeypatch):
    def attempt():
        with pytest.raises(SynthError, match="forked while another thread loaded"):
            tremolo_bits()
        return "refused"

    monkeypatch.setattr(forks, "_LONGEST_WAIT_S", 0)
    with meanwhile(tremolo_bits):
        slow_compiler.wait()
        assert forked(attempt) == "refused"


def test_a_watcher_may_fork():
    synth, results = Synth(RATE), []
    stop = synth.watch(lambda: (stop(), results.append(forked(new_ones_bits))))
    synth.load("marimba")
    assert results == [new_ones_bits()]


def louder(synth):
    synth.set("master.volume_db", 3)
    return synth


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_it_goes_to_a_pools_workers_and_back(method, tmp_path):
    synth = gig(tmp_path / "gig")
    with multiprocessing.get_context(method).Pool(2) as pool:
        found = pool.map_async(bits, [synth] * 3, chunksize=1).get(PATIENCE_S)
        returned = pool.apply_async(louder, [synth]).get(PATIENCE_S)
    synth.reset()
    assert found == [bits(synth)] * 3
    assert returned.get("master.volume_db") == 3
