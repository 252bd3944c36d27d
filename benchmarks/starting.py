"""From the start of Python to the first sound."""

import tempfile

from benchmarks.common import in_new_process

# All that `play` does before it opens the device, and then a note.
_FIRST_SOUND = """
import sys, mido, synth.cli, synth.live.callback
from synth import Synth
synth = Synth()
if sys.argv[1] != "General MIDI":
    synth.load(sys.argv[1], part=None)
synth.core.limit()
synth.go_live()
synth.close()
synth.send(mido.Message("note_on", note=60))
assert synth.render(0.1).any()
"""


def run():
    """time to the first sound with all 16 parts loaded, and memory then"""
    for preset in ("General MIDI", "warm-choir"):
        with tempfile.TemporaryDirectory() as cache:
            cold_s, _, _ = in_new_process("-c", _FIRST_SOUND, preset, HALOSYNTH_CACHE_DIR=cache)
            warm_s, _, memory_mb = min(
                in_new_process("-c", _FIRST_SOUND, preset, HALOSYNTH_CACHE_DIR=cache) for _ in range(3)
            )
        print(f"  {preset}: {cold_s:.0f} s on a cold cache, {warm_s:.2f} s afterwards, {memory_mb:.0f} MB", flush=True)
