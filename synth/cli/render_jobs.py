"""Renders songs to files: one in this process, or many in a process for each core."""

import multiprocessing
import os
import signal
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from synth.cli import console
from synth.cli.options import SynthOptions
from synth.cli.progress import ProgressDisplay, compiling, working
from synth.cli.stems import Stems
from synth.errors import SynthError, SynthWarning
from synth.formats.audio_file import writing_audio
from synth.formats.midi_file import Song, read_song
from synth.pictures.plot import Plot
from synth.songs.rendering import LONGEST_TAIL_S, render_song
from synth.synthesizer import Synth

_REFRESH_S = 0.1
_MOST_WORKERS = 32  # each holds a whole synthesizer


@dataclass(frozen=True)
class Job:
    song: Path
    output: Path
    synth_options: SynthOptions
    bits: int | None
    has_stems: bool = False
    plot: Path | None = None

    def run(self, show_share: Callable[[float], None]) -> str:
        song = read_song(self.song)
        synth = self.synth_options.synth()
        return write_song(synth, song, self.output, self.bits, show_share, self.has_stems, self.plot)


def write_song(
    synth: Synth,
    song: Song,
    output: Path,
    bits: int | None,
    show_share: Callable[[float], None],
    has_stems: bool = False,
    image: Path | None = None,
) -> str:
    """Tells `show_share` how much is done, from 0 to 1. Returns a line for the user."""
    started_s, frames = time.perf_counter(), 0
    target = output, synth.sample_rate, bits, song.length_s + LONGEST_TAIL_S
    plot = Plot(synth.sample_rate) if image else None

    def write_block(block: np.ndarray) -> None:
        write(mix := np.ascontiguousarray(block[:, :2]))
        if has_stems:
            stems.add(block[:, 2:])
        if plot:
            plot.add(mix)

    with writing_audio(*target) as write, Stems(*target) as stems, _in_background(write_block) as write_soon:
        for block in render_song(synth, song, has_stems):
            write_soon(block)
            frames += len(block)
            show_share(min(frames / synth.sample_rate / (song.length_s + 1), 1))
    length_s, took_s = frames / synth.sample_rate, time.perf_counter() - started_s
    if plot and image:
        plot.save(image, console.plain(output.stem))
    others = [console.counted(len(stems.writers), "stem")] * has_stems + [image] * bool(image)
    written = " and ".join(map(str, [output, *others]))
    return f"Wrote {written}: {console.minutes(length_s)} of audio in {took_s:.1f} s"


@contextmanager
def _in_background(write: Callable[[np.ndarray], None]) -> Iterator[Callable[[np.ndarray], None]]:
    """Lets a thread encode one block while the caller renders the next. Its errors are raised in the caller."""
    with ThreadPoolExecutor(1, "halosynth-writer") as writer:
        writing = writer.submit(lambda: None)

        def write_soon(block: np.ndarray) -> None:
            nonlocal writing
            writing.result()
            writing = writer.submit(write, block)

        yield write_soon
        writing.result()


def render_alone(job: Job) -> None:
    with compiling() as display:
        summary = job.run(display.bar(job.song.name, 1))
    console.say(summary)


def render_together(jobs: Sequence[Job]) -> int:
    """A song that fails does not stop the others. Returns how many did."""
    processes = multiprocessing.get_context("spawn")
    progress = _SharedProgress(processes.RawArray("d", len(jobs)), processes.RawValue("b"))
    workers, failures = min(len(jobs), _cores(), _MOST_WORKERS), 0
    with working() as display, ProcessPoolExecutor(workers, processes, _start_worker, (progress,)) as pool:
        show_done = display.bar(console.counted(len(jobs), "song"), len(jobs))
        try:
            with _ignoring_ctrl_c():
                pending = {pool.submit(_run_in_worker, job, index) for index, job in enumerate(jobs)}
            while pending:
                finished, pending = wait(pending, _REFRESH_S)
                failures += sum(not _report(each.result(), display) for each in finished)
                show_done(sum(progress.shares))
        except BrokenExecutor as error:
            raise SynthError("a rendering process was killed; is there enough memory?") from error
        finally:
            progress.is_cancelled.value = True
            pool.shutdown(cancel_futures=True)
    return failures


@contextmanager
def _ignoring_ctrl_c() -> Iterator[None]:
    """Workers that start meanwhile go on ignoring it. The command cancels them through `_SharedProgress`."""
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _SharedProgress(NamedTuple):
    """Memory that the command shares with its workers."""

    shares: Any
    is_cancelled: Any


class _Outcome(NamedTuple):
    result: str | SynthError
    warnings: list[str]


_progress: _SharedProgress  # set in each worker


def _start_worker(progress: _SharedProgress) -> None:
    global _progress
    _progress = progress
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Windows it is not inherited


def _run_in_worker(job: Job, index: int) -> _Outcome:
    def show_share(share: float) -> None:
        if _progress.is_cancelled.value:
            raise SynthError("cancelled")
        _progress.shares[index] = share

    result: str | SynthError
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SynthWarning)
        try:
            show_share(0)
            result = job.run(show_share)
        except SynthError as error:
            result = SynthError(str(error))
    _progress.shares[index] = 1
    return _Outcome(result, [str(each.message) for each in caught])


def _report(outcome: _Outcome, display: ProgressDisplay) -> bool:
    """Returns whether the song was written."""
    for text in outcome.warnings:
        console.warn(text)
    if isinstance(outcome.result, SynthError):
        console.show_error(outcome.result)
        return False
    display.say(outcome.result)
    return True
