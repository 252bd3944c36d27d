"""Drags and slow commands in the editor while JACK plays: dropouts, and how soon a knob is heard meanwhile.

The synthesizer and its editor run here. Another process plays the page's part through the WebSocket.
"""

import asyncio
import base64
import itertools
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
from benchmarks.million_notes import NOTES, song_file
from benchmarks.soak import jack_server
from synth import Synth
from synth.editor import Editor

_MOVES_PER_S = 60
_DRAG_S, _REST_S = 10, 3
_PROBE_S = 0.22  # between the turns of a knob in another part
_LAYER = "parts.0.instrument.layers.0"
_PROBE = "parts.1.instrument.layers.0.volume_db"
_PADS = ("new-age-pad", "choir-pad", "halo-pad", "sweep-pad", "bowed-pad", "metallic-pad")


def _drag(name, low, high):
    for move in itertools.count():
        value = low + (high - low) * (0.5 + 0.5 * math.sin(move / 20))
        yield {"command": "set", "changes": {f"{_LAYER}.{name}": value}, "gesture": "drag"}


def _rebuilds():
    yield {"command": "set", "changes": {f"{_LAYER}.tables.size": 1048576}}
    for cents in itertools.count(20):
        yield {"command": "set", "changes": {f"{_LAYER}.bandwidth_cents": cents}}


def _loads():
    return ({"command": "load", "name": name, "part": 2} for name in itertools.cycle(_PADS))


def _songs():
    content = base64.b64encode(song_file(NOTES, 600)).decode()
    return itertools.repeat({"command": "upload", "name": "dense.mid", "content": content})


# A drag's commands come at the pace of the moves. Each of the others comes when the one before it is answered.
_CASES = (
    ("saw-lead", "a drag of the cutoff", _drag, "filter.cutoff_hz", 300, 6000),
    ("warm-pad", "a drag of the cutoff", _drag, "filter.cutoff_hz", 300, 6000),
    ("warm-pad", "a drag of the bandwidth", _drag, "bandwidth_cents", 10, 80),  # each move rebuilds the tables
    ("warm-pad", "rebuilds at size 1048576", _rebuilds),
    ("saw-lead", "loads into another part", _loads),
    ("saw-lead", "drops of a million notes", _songs),
)


async def _page(url, commands, is_drag):
    """With the layer's pictures on show. Returns when it turned the probe up, and how long each slow command took."""
    raised_s, taken_s, replies = [], [], asyncio.Queue()
    async with aiohttp.ClientSession() as client, client.ws_connect(f"{url}socket", max_msg_size=0) as socket:
        revision = (await socket.receive_json())["revision"]

        async def read():
            async for frame in socket:
                if (message := frame.json())["type"] == "reply":
                    replies.put_nowait(message)

        async def work():
            for command in commands:
                began_s = time.monotonic()
                await socket.send_json(command | {"revision": revision, "id": None if is_drag else 1})
                if is_drag:
                    await asyncio.sleep(1 / _MOVES_PER_S)
                elif error := (await replies.get()).get("error"):
                    raise RuntimeError(error)
                else:
                    taken_s.append(time.monotonic() - began_s)

        reading = asyncio.create_task(read())
        await socket.send_json({"command": "watch", "paths": [_LAYER, f"{_LAYER}.filter", f"{_LAYER}.amp_envelope"]})
        await asyncio.sleep(2)
        working = asyncio.create_task(work())
        for turn in range(round(_DRAG_S / _PROBE_S)):
            raised_s += [] if turn % 2 else [time.monotonic()]
            await socket.send_json({"command": "set", "changes": {_PROBE: -120 * (turn % 2)}, "revision": revision})
            await asyncio.sleep(_PROBE_S)
        await asyncio.sleep(1)
        if working.done():
            working.result()
        working.cancel()
        reading.cancel()
    return raised_s, taken_s


def _act(url, commands, *arguments):
    return asyncio.run(_page(url, commands(*arguments), is_drag=commands is _drag))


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


def _measure(pool, preset, title, *commands):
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
        before, dragging = player.output.dropouts, pool.submit(_act, editor.url, *commands)
        onsets_s = _onsets_s(synth, dragging.done)
        dropouts, output_s = player.output.dropouts - before, player.output.latency_s
    raised_s, taken_s = map(np.array, dragging.result())
    each = f" of {np.median(taken_s):.2f} s" if len(taken_s) else ""
    waits_ms = 1000 * (onsets_s - raised_s[np.searchsorted(raised_s, onsets_s) - 1] + output_s)
    heard = f"{np.median(waits_ms):.0f} ms, at worst {waits_ms.max():.0f} ms" if len(waits_ms) else "never"
    print(
        f"  {preset}, {title}{each}: {dropouts} dropouts ({before - at_start} in {_REST_S} s at rest); "
        f"{len(waits_ms)} of {len(raised_s)} moves heard after {heard}, "
        f"with the output's {1000 * output_s:.1f} ms",
        flush=True,
    )


def run():
    """a knob beside drags, rebuilds, loads and songs in the editor, under a chord of 8 notes, on JACK's dummy driver"""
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
            for case in _CASES:
                _measure(pool, *case)
