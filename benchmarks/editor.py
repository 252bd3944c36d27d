"""Drags in the editor while JACK plays: dropouts, and how soon a move is heard.

The synthesizer and its editor run here. Another process plays the page's part through the WebSocket.
"""

import asyncio
import math
import multiprocessing
import os
import shutil
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from unittest import mock

import aiohttp
import mido
import numpy as np

from benchmarks.common import RATE
from benchmarks.soak import jack_server
from synth import Synth
from synth.editor import Editor

_MOVES_PER_S = 60
_DRAG_S, _REST_S = 10, 3
_PROBE_EVERY = 13  # moves
_LAYER = "parts.0.instrument.layers.0"
_PROBE = "parts.1.instrument.layers.0.volume_db"
_DRAGS = (
    ("saw-lead", "filter.cutoff_hz", 300, 6000),
    ("warm-pad", "filter.cutoff_hz", 300, 6000),
    ("warm-pad", "bandwidth_cents", 10, 80),  # each move rebuilds the tables, and the probe waits for that
)


async def _page(url, name, low, high):
    """Drags, with the layer's pictures on show. Now and then it turns the probe up, and notes when."""
    raised_s = []
    async with aiohttp.ClientSession() as client, client.ws_connect(f"{url}socket", max_msg_size=0) as socket:

        async def read():
            async for _ in socket:
                pass

        async def send(path, value):
            await socket.send_json({"command": "set", "changes": {path: value}, "gesture": "drag"})

        reading = asyncio.create_task(read())
        await socket.send_json({"command": "watch", "paths": [_LAYER, f"{_LAYER}.filter", f"{_LAYER}.amp_envelope"]})
        await asyncio.sleep(2)
        for move in range(_DRAG_S * _MOVES_PER_S):
            await send(f"{_LAYER}.{name}", low + (high - low) * (0.5 + 0.5 * math.sin(move / 20)))
            if move % (2 * _PROBE_EVERY) == 0:
                raised_s.append(time.monotonic())
            if move % _PROBE_EVERY == 0:
                await send(_PROBE, -120 if move % (2 * _PROBE_EVERY) else 0)
            await asyncio.sleep(1 / _MOVES_PER_S)
        await asyncio.sleep(1)
        reading.cancel()
    return raised_s


def _drag(*arguments):
    return asyncio.run(_page(*arguments))


def _onsets_s(synth, is_done):
    """When the probe, which is alone on the right, comes out of the mix."""
    tape, onsets_s, was_loud = synth.core.tape(), [], False
    while not is_done():
        time.sleep(0.001)
        if len(audio := tape.read()[1]):
            is_loud = abs(audio[:, 1]).max() > 1e-3
            onsets_s += [time.monotonic()] * int(is_loud and not was_loud)
            was_loud = is_loud
    return np.array(onsets_s)


def _measure(pool, preset, name, low, high):
    synth = Synth(RATE, seed=1)
    synth.load(preset)
    synth.set("parts.0.pan", -1)
    synth.set("parts.1.instrument", {"layers": [{"engine": "add", "volume_db": -120}]})
    with synth.live("JACK") as player, Editor(synth, player, port=0) as editor:
        for channel, note in [(1, 81), *((0, note) for note in range(40, 80, 5))]:
            player.play(mido.Message("note_on", channel=channel, note=note))
        time.sleep(1)
        at_start = player.output.dropouts
        time.sleep(_REST_S)
        before, dragging = player.output.dropouts, pool.submit(_drag, editor.url, name, low, high)
        onsets_s = _onsets_s(synth, dragging.done)
        dropouts, output_s = player.output.dropouts - before, player.output.latency_s
    raised_s = np.array(dragging.result())
    waits_ms = 1000 * (onsets_s - raised_s[np.searchsorted(raised_s, onsets_s) - 1] + output_s)
    heard = f"{np.median(waits_ms):.0f} ms, at worst {waits_ms.max():.0f} ms" if len(waits_ms) else "never"
    print(
        f"  {preset}, {name}: {dropouts} dropouts ({before - at_start} in {_REST_S} s at rest); "
        f"{len(waits_ms)} of {len(raised_s)} moves heard after {heard}, "
        f"with the output's {1000 * output_s:.1f} ms",
        flush=True,
    )


def run():
    """60 moves a second through the editor under a chord of 8 notes, on JACK's dummy driver"""
    if not shutil.which("jackd"):
        print("  needs: apt-get install jackd2")
        return
    with (
        tempfile.TemporaryDirectory() as home,
        mock.patch.dict(os.environ, XDG_DATA_HOME=home),
        ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool,
    ):
        pool.submit(int).result()  # it forks now, before there are threads
        with jack_server("halosynth-editor"):
            for drag in _DRAGS:
                _measure(pool, *drag)
