"""This project beside ZynAddSubFX 3.0.6, on real instruments. Run from the project's root.

    python -m benchmarks.original.compare sound [--every 10] [--phrase notes] [--plot DIR] [FILE ...]
    python -m benchmarks.original.compare speed [--count 8]

`sound` lists each file that sounds different, worst first, and the share that matches.
`speed` prints how many times less CPU time we need; it counts only what also matches.
"""

import argparse
import functools
import multiprocessing
import statistics
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.original import corpus
from benchmarks.original.phrases import PHRASES
from benchmarks.original.trial import attempt


def in_parallel(paths, phrase, rate=44100):
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(functools.partial(attempt, phrase=phrase, rate=rate), paths))


def excess(trial):
    return np.inf if trial.error else np.nan_to_num(max(a - b for a, b in trial.verdict.values()), nan=np.inf)


def describe(trial):
    if trial.error:
        return trial.error[:120]
    level = trial.ours[0].fingerprint["timbre"].max() - trial.theirs[0].fingerprint["timbre"].max()
    views = ", ".join(f"{view} {found:.1f} dB (allowed {limit:.1f})" for view, (found, limit) in trial.verdict.items())
    return f"{views}, peak {level:+.1f} dB"


def plot(trial, folder):
    import matplotlib.pyplot as plt

    ours, theirs = trial.ours[0].fingerprint, trial.theirs[0].fingerprint
    top = theirs["timbre"].max()
    figure, axes = plt.subplot_mosaic("ab;cc", figsize=(12, 7))
    for key, title, views in (("a", "ZynAddSubFX", theirs), ("b", "ours", ours)):
        axes[key].imshow(
            np.vstack([v.T for v in views["timbre"]]), origin="lower", aspect="auto", vmin=top - 45, vmax=top
        )
        axes[key].set(title=title, xlabel="time", ylabel="bands of left, right, side")
        axes["c"].plot(views["pitch"], label=title)
    axes["c"].set(xlabel="quarter tones", ylabel="dB")
    axes["c"].legend()
    folder.mkdir(parents=True, exist_ok=True)
    figure.savefig(folder / f"{trial.path.stem}.png")
    plt.close(figure)


def report_sound(trials, plots=None):
    """Prints the misses and a summary. Returns the share that matches."""
    judged = [trial for trial in trials if trial.theirs]
    missed = sorted((trial for trial in judged if not trial.matches), key=excess, reverse=True)
    for trial in missed:
        print(f"{trial.path.parent.name}/{trial.path.name} [{corpus.engines(trial.path)}]: {describe(trial)}")
        if plots and not trial.error:
            plot(trial, plots)
    share = 1 - len(missed) / len(judged) if judged else 0
    silent = len(trials) - len(judged)
    print(f"{len(judged) - len(missed)} of {len(judged)} match ({share:.1%}); {silent} silent in the original")
    return share


def report_speed(classes, phrase):
    """Prints a line a class. Returns {class: geometric mean speed-up}, 0 where under 3/4 match."""
    means = {}
    for name, paths in classes.items():
        trials = [trial for path in paths if (trial := attempt(path, phrase, timed=True)).theirs]
        alike = [trial for trial in trials if trial.matches]
        if not alike or len(alike) < 0.75 * len(trials):
            means[name] = 0
            print(f"{name}: only {len(alike)} of {len(trials)} sound alike, so no figure")
            continue
        means[name] = statistics.geometric_mean(trial.speedup() for trial in alike)
        worst = min(alike, key=lambda trial: trial.speedup())
        loads = (sum(min(run.load_seconds for run in getattr(t, side)) for t in alike) for side in ("ours", "theirs"))
        print(
            f"{name}: {means[name]:.2f}x on {len(alike)} of {len(trials)}; worst {worst.speedup():.2f}x "
            f"({worst.path.name}); loading {next(loads):.2f} s against {next(loads):.2f} s"
        )
    return means


def report_song(start, phrase):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sixteen-parts.xmz"
        path.write_bytes(corpus.session(corpus.band(start)))
        return report_speed({"song": [path]}, phrase)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    sound = commands.add_parser("sound")
    sound.add_argument("files", nargs="*", type=Path, help=".xiz or .xmz files; default: Debian's banks")
    sound.add_argument("--every", type=int, default=10, help="take every Nth instrument; 1 takes all 1,318")
    sound.add_argument("--phrase", choices=PHRASES, default="notes")
    sound.add_argument("--rate", type=int, default=44100)
    sound.add_argument("--plot", type=Path, help="folder for a picture of each miss (needs matplotlib)")
    speed = commands.add_parser("speed")
    speed.add_argument("--count", type=int, default=8, help="instruments of each class")
    options = parser.parse_args()

    if options.command == "sound":
        paths = options.files or corpus.instruments()[:: options.every]
        report_sound(in_parallel(paths, PHRASES[options.phrase], options.rate), options.plot)
    else:
        report_speed(corpus.by_engine(options.count), PHRASES["chord"])
        report_song(0, PHRASES["song"])


if __name__ == "__main__":
    main()
