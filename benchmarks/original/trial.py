"""One file and one phrase, played by ZynAddSubFX and by this project, timed and compared."""

import contextlib
import functools
import hashlib
import os
import pickle
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import platformdirs

from benchmarks.original import likeness
from benchmarks.original.isolate import isolated
from benchmarks.original.zyn import Zyn
from synth import Synth

CACHE = platformdirs.user_cache_path("halosynth") / "zyn-references"
SEEDS = (1, 2, 3)


@dataclass
class Run:
    fingerprint: dict
    load_seconds: float  # wall clock
    cpu_seconds: float  # all threads, playing only


@dataclass
class Trial:
    path: Path
    theirs: list = field(default_factory=list)  # empty where the original is silent or fails
    ours: list = field(default_factory=list)
    error: str = ""

    @property
    def verdict(self):
        return likeness.judge(self.ours[0].fingerprint, [run.fingerprint for run in self.theirs])

    @property
    def matches(self):
        return bool(self.theirs) and not self.error and likeness.matches(self.verdict)

    def speedup(self, what="cpu_seconds"):
        return min(getattr(run, what) for run in self.theirs) / min(getattr(run, what) for run in self.ours)


def play(engine, path, phrase, rate):
    began = time.perf_counter()
    engine.load(path)
    loaded, cpu = time.perf_counter(), time.process_time()
    audio = likeness.perform(engine, phrase, rate)
    cpu = time.process_time() - cpu
    return Run(likeness.fingerprint(audio, rate), loaded - began, cpu)


@functools.cache
def original(rate):
    """Built once a process, quietly and without touching the user's home folder."""
    with tempfile.TemporaryDirectory() as home, contextlib.ExitStack() as restore:
        restore.callback(os.environ.__setitem__, "HOME", os.environ.get("HOME", home))
        os.environ["HOME"] = home
        return Zyn(rate)


def play_theirs(path, phrase, rate, seed):
    engine = original(rate)

    def seeded():
        engine.seed(seed)
        return play(engine, path, phrase, rate)

    return isolated(seeded)


def play_ours(path, phrase, rate, seed):
    return play(Synth(sample_rate=rate, seed=seed), path, phrase, rate)


def references(path, phrase, rate):
    key = hashlib.sha256(path.read_bytes() + repr((phrase, rate, likeness.TAKES)).encode()).hexdigest()
    stored = CACHE / key
    if not stored.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        scratch = stored.with_suffix(f".{os.getpid()}")
        scratch.write_bytes(pickle.dumps([play_theirs(path, phrase, rate, seed) for seed in SEEDS]))
        scratch.replace(stored)
    return pickle.loads(stored.read_bytes())


def attempt(path, phrase, rate=44100, timed=False):
    """A timed trial plays both sides afresh, in turn, three times; otherwise references are cached."""
    trial = Trial(path)
    theirs = [] if timed else references(path, phrase, rate)
    for seed in SEEDS if timed else SEEDS[:1]:
        if timed:
            theirs.append(play_theirs(path, phrase, rate, seed))
        try:
            trial.ours.append(play_ours(path, phrase, rate, seed))
        except Exception as error:
            trial.error = f"{type(error).__name__}: {error}"
    if all(run and likeness.usable(run.fingerprint) for run in theirs):
        trial.theirs = theirs
    return trial
