"""Runs the benchmarks that are named, or all of them."""

import argparse
import platform

from benchmarks import (
    editor,
    effects,
    engines,
    fx,
    library,
    loading,
    midi_delay,
    million_notes,
    scaling,
    set_list,
    setting,
    side_by_side,
    soak,
    songs,
    starting,
    worst_block,
)
from dsp.native.object_cache import processor

BENCHMARKS = {
    "engines": engines.speed,
    "effects": effects.speed,
    "polyphony": engines.polyphony,
    "worst-block": worst_block.run,
    "fx": fx.run,
    "scaling": scaling.run,
    "starting": starting.run,
    "loading": loading.run,
    "setting": setting.run,
    "set-list": set_list.run,
    "songs": songs.run,
    "million-notes": million_notes.run,
    "editor": editor.run,
    "library": library.run,
    "side-by-side": side_by_side.run,
    "midi-delay": midi_delay.run,
    "soak": soak.run,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
parser.add_argument("--offline-s", type=float, default=soak.OFFLINE_S, help="seconds of audio that soak renders")
parser.add_argument("--live-s", type=float, default=soak.LIVE_S, help="seconds that soak plays on JACK")
parser.add_argument(
    "--song", action="append", default=[], metavar="WORD", help="only the songs with this in their name"
)
parser.add_argument("--beside-font", action="store_true", help="compares the songs' balance with fluidsynth's")
options = parser.parse_args()
names = options.names or BENCHMARKS
if unknown := set(names) - set(BENCHMARKS):
    parser.error(f"there is no benchmark {', '.join(unknown)}")
arguments = {"soak": (options.offline_s, options.live_s), "songs": (options.song, options.beside_font)}
print(f"{platform.system()}, {processor()[0]}, Python {platform.python_version()}")
for name in names:
    print(f"\n{name}: {BENCHMARKS[name].__doc__.splitlines()[0]}", flush=True)
    BENCHMARKS[name](*arguments.get(name, ()))
