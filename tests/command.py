"""The `halosynth` command, as a user starts it."""

import os
import subprocess
import sys

HALOSYNTH = [sys.executable, "-m", "synth"]
SINE = "name: Plain sine\nlayers:\n  - engine: add\n    amp_envelope: {attack_s: 0, sustain: 1, release_s: 0.005}\n"


def halosynth(*arguments, cwd=None, **variables):
    """Runs it in a process of its own, with more environment variables."""
    return subprocess.run(
        [*HALOSYNTH, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | variables,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=600,
    )
