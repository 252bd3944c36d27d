"""Memory must stay flat, however long it plays and however often its sounds change."""

import os
import random
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import numpy as np
from mido import Message

from benchmarks.common import RATE
from synth import Synth
from synth.library import catalog
from synth.live.devices import jack_client

OFFLINE_S, LIVE_S = 3600, 600

_SERVER = "halosynth-soak"
_PERIOD = 256
_STEP_S = 0.25
_CHANNELS = 4
_REPORTS = 12


def _resident_mb():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def _steps():
    """For ever: on each channel in turn, a new preset, a new chord and a move of the wheel."""
    chance, chords = random.Random(1), [[] for _ in range(_CHANNELS)]
    presets = [entry for entry in catalog.factory_entries() if entry.bank_number]
    while True:
        for channel, chord in enumerate(chords):
            preset = chance.choice(presets)
            messages = [Message("note_off", channel=channel, note=key) for key in chord]
            chord[:] = chance.sample(range(36, 90), 3)
            for control, value in (*zip((0, 32), preset.bank_number, strict=True), (1, chance.randrange(128))):
                messages.append(Message("control_change", channel=channel, control=control, value=value))
            messages.append(Message("program_change", channel=channel, program=preset.program))
            yield messages + [Message("note_on", channel=channel, note=key, velocity=80) for key in chord]


def _soak(synth, seconds, send, let_sound, remark=lambda: ""):
    count, sizes_mb, steps = max(round(seconds / _STEP_S / _REPORTS), 1), [], _steps()
    for report in range(1, _REPORTS + 1):
        for _ in range(count):
            for message in next(steps):
                send(message)
            let_sound()
            sizes_mb.append(_resident_mb())
        changes, recent, peak = report * count, sizes_mb[-count:], synth.core.take_peak()
        if not peak:
            raise RuntimeError("it has fallen silent")
        print(
            f"  {changes * _STEP_S:6.0f} s {changes:6} changes  {np.median(recent):5.0f} MB (at most {max(recent):.0f})"
            f"  {synth.voices:3} voices  {synth.core.faults} faults{remark()}",
            flush=True,
        )
    _, second, _, last = map(np.median, np.array_split(sizes_mb, 4))  # the first quarter loads the kernels
    print(f"  from the second quarter to the last: {last - second:+.1f} MB")


@contextmanager
def jack_server(name=_SERVER, period=_PERIOD, is_synchronous=False):
    mode = "--sync -t 5000" if is_synchronous else ""
    command = f"jackd -n {name} --no-realtime {mode} -d dummy -r {RATE} -p {period}".split()
    with (
        mock.patch.dict(os.environ, JACK_DEFAULT_SERVER=name, JACK_NO_AUDIO_RESERVATION="1"),
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server,
    ):
        try:
            time.sleep(1)
            while not (client := jack_client()):
                if server.poll() is not None:
                    raise RuntimeError("jackd did not start")
                time.sleep(0.1)
            client.close()
            yield
        finally:
            server.terminate()


def run(offline_s=OFFLINE_S, live_s=LIVE_S):
    """resident memory over time, with four preset changes a second"""
    if offline_s:
        print("  offline")
        synth = Synth(RATE, seed=1)
        _soak(synth, offline_s, synth.send, lambda: synth.render(_STEP_S))
        synth = None  # so that its memory does not count below
    if live_s and not shutil.which("jackd"):
        print("  needs: apt-get install jackd2")
    elif live_s:
        print(f"  on JACK's dummy driver, {_PERIOD} frames")
        synth = Synth(RATE, seed=1)
        with jack_server(), synth.live("JACK") as player:
            output = player.output

            def remark():
                return f"  DSP {output.load:.0%}  {output.dropouts} dropouts  {output.sheddings} sheddings"

            _soak(synth, live_s, player.play, lambda: time.sleep(_STEP_S), remark)
