"""Runs the benchmarks that are named, or all of them."""

import argparse
import platform

from benchmarks import engines, loading, scaling, side_by_side, starting, worst_block
from dsp.native.object_cache import processor

BENCHMARKS = {
    "engines": engines.speed,
    "polyphony": engines.polyphony,
    "worst-block": worst_block.run,
    "scaling": scaling.run,
    "starting": starting.run,
    "loading": loading.run,
    "side-by-side": side_by_side.run,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
names = parser.parse_args().names or BENCHMARKS
if unknown := set(names) - set(BENCHMARKS):
    parser.error(f"there is no benchmark {', '.join(unknown)}")
print(f"{platform.system()}, {processor()[0]}, Python {platform.python_version()}")
for name in names:
    print(f"\n{name}: {BENCHMARKS[name].__doc__.splitlines()[0]}", flush=True)
    BENCHMARKS[name]()
