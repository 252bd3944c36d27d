"""The delay from a JACK MIDI message to its sound, in frames.

One client sends notes, and marks the frame of each with a click on an audio port. Another records the clicks beside the
synthesizer's output. The server is synchronous: it waits for a late client, so an xrun loses no frame.
"""

import itertools
import multiprocessing
import shutil
import threading
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing

import numpy as np
from mido import Message

from benchmarks.common import RATE
from benchmarks.soak import jack_server
from synth import Synth, SynthWarning
from synth.library import catalog

VIRTUAL_PORT, LEFT_OUTPUT = "Halosynth:Halosynth", "Halosynth audio:out_0"

_STEP = {"engine": "add", "voices": [{"wave": "constant"}], "amp_envelope": {"attack_s": 0, "release_s": 0.002}}
_GAP_FRAMES = 2411  # a prime, so that notes fall on all places in a period
_NOTES = 200
_CASES = [(128, RATE), (1024, RATE), (32, RATE), (48, RATE), (128, 44100)]  # JACK's period, and the synthesizer's rate


def stepping_synth(rate):
    """Each note is a step, whose half height is reached at a sharply defined time."""
    synth = Synth(rate, seed=1)
    synth.set("parts.0.instrument", {"layers": [_STEP]})
    return synth


def _rise_frames(audio):
    level = np.abs(audio)
    half = level[-1] / 2
    after = int(np.argmax(level > half))
    return after - (level[after] - half) / (level[after] - level[after - 1])


def own_rise_s(rate):
    """How long such a note takes to reach half its height when it is rendered offline."""
    synth = stepping_synth(rate)
    synth.send(Message("note_on", note=69, velocity=100))
    return _rise_frames(synth.render_frames(_GAP_FRAMES // 3)[:, 0]) / rate


def rises_frames(notes):
    """Plays so many notes on the virtual port. Returns the frames from each message to its step's half height."""
    import jack

    with closing(jack.Client("sender")) as sender, closing(jack.Client("tape")) as tape:
        keys, clicks = sender.midi_outports.register("keys"), sender.outports.register("clicks")
        inputs = [tape.inports.register(name) for name in ("clicks", "sound")]
        recorded, position, is_connected = [], 0, False

        @sender.set_process_callback
        def send(frames):
            nonlocal position
            keys.clear_buffer()
            clicks.get_array()[:] = 0
            times = np.arange(position, position + frames * is_connected)
            for offset in np.flatnonzero((times >= _GAP_FRAMES) & (times < (notes + 1) * _GAP_FRAMES)).tolist():
                if (phase := (position + offset) % _GAP_FRAMES) in (0, _GAP_FRAMES // 2):
                    keys.write_midi_event(offset, (0x80 if phase else 0x90, 69, 100))
                    clicks.get_array()[offset] = not phase
            position += len(times)

        tape.set_process_callback(lambda _: recorded.append(np.array([port.get_array() for port in inputs])))
        with sender, tape:
            keys.connect(VIRTUAL_PORT)
            inputs[0].connect(clicks)
            inputs[1].connect(LEFT_OUTPUT)
            is_connected = True
            while position < (notes + 2) * _GAP_FRAMES:
                time.sleep(0.05)
    marks, sound = np.concatenate(recorded, axis=1)
    return np.array([_rise_frames(sound[mark : mark + _GAP_FRAMES // 3]) for mark in np.flatnonzero(marks)])


def _load_presets(synth, stopping, loaded):
    for count, entry in enumerate(itertools.cycle(catalog.factory_entries())):
        if stopping.is_set():
            return
        synth.load(entry.path, 1 + count % 8)
        loaded.append(entry)


def _measure(pool, period, rate):
    synth, stopping, loaded = stepping_synth(rate), threading.Event(), []
    loader = threading.Thread(target=_load_presets, args=(synth, stopping, loaded))
    with jack_server(period=period, is_synchronous=True), synth.live("JACK") as player:
        loader.start()
        try:
            delays = pool.submit(rises_frames, _NOTES).result() - own_rise_s(rate) * RATE
        finally:
            stopping.set()
            loader.join()
        print(
            f"  {period:6} {rate:6} {len(delays):6} {delays.min():7.1f} {delays.max():7.1f}"
            f" {player.output.own_latency_s * RATE:9.1f} {len(loaded):8} {player.output.dropouts:6}",
            flush=True,
        )


def run():
    """frames from a JACK MIDI message to its sound, while another thread loads presets; the server runs at 48 kHz"""
    if not shutil.which("jackd"):
        print("  needs: apt-get install jackd2")
        return
    warnings.simplefilter("ignore", SynthWarning)
    print("  period   rate  notes   least    most  reported  presets  xruns")
    for period, rate in _CASES:
        # The notes come from a process of their own, where the loader does not hold the GIL.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            _measure(pool, period, rate)
