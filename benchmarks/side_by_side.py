"""CPU time beside ZynAddSubFX's, with and without the processor's widest instructions.

python -m benchmarks.side_by_side CHART.png     also draws the result
"""

import multiprocessing
import os
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from unittest import mock

from benchmarks.common import has_original
from benchmarks.original import compare, corpus
from benchmarks.original.phrases import PHRASES

_PROCESSORS = {"native": {}}  # each with numba's settings for it
if platform.machine() == "x86_64":
    _PROCESSORS["x86-64-v3: AVX2, no AVX-512"] = {"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": ""}


def speed_ups():
    return compare.report_speed(corpus.by_engine(8), PHRASES["chord"]) | compare.report_song(0, PHRASES["song"])


def run():
    """how many times less CPU time than ZynAddSubFX, for what also sounds alike"""
    results = {}
    for name, settings in _PROCESSORS.items() if has_original() else ():
        print(f"-- {name}", flush=True)
        spawning = multiprocessing.get_context("spawn")
        with mock.patch.dict(os.environ, settings), ProcessPoolExecutor(1, spawning) as worker:
            results[name] = worker.submit(speed_ups).result()
    return results


def draw(results, path):
    import matplotlib.pyplot as plt

    labels = {"add": "ADsynth", "sub": "SUBsynth", "pad": "PADsynth", "mixed": "mixed", "song": "16-part song"}
    figure, axes = plt.subplots(figsize=(7.5, 3.4), layout="constrained")
    width = 0.8 / len(results)
    for index, (name, means) in enumerate(results.items()):
        places = [place + (index - (len(results) - 1) / 2) * width for place in range(len(labels))]
        axes.bar_label(axes.bar(places, [means[key] for key in labels], width, label=name), fmt="%.1f", fontsize=8)
    axes.axhline(1, color="black", linewidth=1, label="ZynAddSubFX 3.0.6")
    axes.set_xticks(range(len(labels)), labels.values())
    axes.set_ylabel("times less CPU time")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=len(results) + 1, frameon=False, fontsize=9)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    draw(run(), sys.argv[1])
