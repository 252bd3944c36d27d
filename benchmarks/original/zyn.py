"""Debian's ZynAddSubFX 3.0.6 as an offline renderer, for side-by-side measurements.

Needs `apt-get install zynaddsubfx-dssi zynaddsubfx-data`. The engine is called
directly, at its default 256-frame buffer: no audio device, no socket, no thread.
It has the `load`, `send` and `render` of `synth.Synth`, so one harness drives both.
"""

import ctypes
import gzip
import os
import re
import struct
from pathlib import Path

import numpy as np

LIBRARY = "/usr/lib/dssi/libzynaddsubfx_dssi.so"
BANKS = Path("/usr/share/zynaddsubfx/banks")
EXAMPLES = Path("/usr/share/zynaddsubfx/examples")
BUFFER = 256
PITCH_WHEEL = 1000
POOL_BYTES = 256 << 20

POINTER, INT, BYTE, FLOAT = ctypes.c_void_p, ctypes.c_int, ctypes.c_uint8, ctypes.c_float
ENTRY_POINTS = {
    "config": ("_ZN3zyn6ConfigC1Ev", POINTER),
    "derive": ("_ZN3zyn7SYNTH_T5aliasEb", POINTER, ctypes.c_bool),
    "create": ("_ZN3zyn6MasterC1ERKNS_7SYNTH_TEPNS_6ConfigE", POINTER, POINTER, POINTER),
    "outbox": ("_ZN5rtosc10ThreadLinkC1Emm", POINTER, ctypes.c_size_t, ctypes.c_size_t),
    "osc": ("_ZN3zyn6Master13applyOscEventEPKcbi", POINTER, ctypes.c_char_p, ctypes.c_bool, INT),
    "restore": ("_ZN3zyn6Master10putalldataEPKc", POINTER, ctypes.c_char_p),
    "prepare": ("_ZN3zyn6Master15applyparametersEv", POINTER),
    "start": ("_ZN3zyn6Master13initialize_rtEv", POINTER),
    "note_on": ("_ZN3zyn6Master6noteOnEchcf", POINTER, BYTE, BYTE, BYTE, FLOAT),
    "note_off": ("_ZN3zyn6Master7noteOffEch", POINTER, BYTE, BYTE),
    "control": ("_ZN3zyn6Master13setControllerEcii", POINTER, BYTE, INT, INT),
    "render": ("_ZN3zyn6Master8AudioOutEPfS1_", POINTER, POINTER, POINTER),
}


def read_xml(path):
    data = Path(path).read_bytes()
    return (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).lstrip()


def as_session(xml):
    """An instrument file, placed in part 0 of an otherwise default session."""
    if b"<MASTER>" in xml:
        return xml
    part = (
        rb'<MASTER><par name="volume" value="80"/>'
        rb'<PART id="0"><par_bool name="enabled" value="yes"/>\g<0></PART></MASTER>'
    )
    return re.sub(rb"<INSTRUMENT>.*</INSTRUMENT>", part, xml, count=1, flags=re.S)


class Zyn:
    """One engine. It is slow to build and never frees memory: build one, fork for each use."""

    def __init__(self, sample_rate=44100):
        library = ctypes.CDLL(LIBRARY, os.RTLD_LAZY)
        self._call = {}
        for name, (symbol, *arguments) in ENTRY_POINTS.items():
            self._call[name] = getattr(library, symbol)
            self._call[name].argtypes = arguments
        self._random_state = ctypes.c_uint32.in_dll(library, "_ZN3zyn10prng_stateE")
        self.sample_rate = sample_rate

        self._settings = ctypes.create_string_buffer(struct.pack("PIii", 0, sample_rate, BUFFER, 1024), 256)
        self._config, self._master, self._pool = (np.zeros(n, np.uint8) for n in (1 << 20, 8 << 20, POOL_BYTES))
        self._call["derive"](self._settings, True)
        self._call["config"](self._config.ctypes.data)
        self._do("create", self._settings, self._config.ctypes.data)
        self._attach_outbox()
        pool = struct.pack(">i", 8) + struct.pack("P", self._pool.ctypes.data) + struct.pack(">i", POOL_BYTES)
        self._do("osc", b"/add-rt-memory\0\0,bi\0" + pool, False, -1)

    def _attach_outbox(self):
        """Give the engine a queue for its messages to the absent user interface.

        Its slot lies three words before the engine's last pointer to the settings.
        """
        self._outbox = ctypes.create_string_buffer(4096)
        self._call["outbox"](self._outbox, 4096, 1024)
        words = self._master[: 1 << 16].view(np.uint64)
        slot = np.flatnonzero(words == ctypes.addressof(self._settings))[-1] - 3
        if words[slot] or words[slot + 1]:
            raise RuntimeError("not the ZynAddSubFX 3.0.6 build that this host was written for")
        words[slot] = ctypes.addressof(self._outbox)

    def _do(self, name, *arguments):
        self._call[name](self._master.ctypes.data, *arguments)

    def seed(self, number):
        self._random_state.value = (number * 2654435761 + 1) % 2**32

    def load(self, path):
        self._do("restore", as_session(read_xml(path)))
        self._do("prepare")
        self._do("start")

    def send(self, message):
        if message.type == "note_on":
            self._do("note_on", message.channel, message.note, message.velocity, message.note / 12)
        elif message.type == "note_off":
            self._do("note_off", message.channel, message.note)
        elif message.type == "control_change":
            self._do("control", message.channel, message.control, message.value)
        elif message.type == "pitchwheel":
            self._do("control", message.channel, PITCH_WHEEL, message.pitch)

    def render(self, seconds):
        """Whole buffers only: the engine's call for other lengths would delay every event by one."""
        out = np.zeros((2, round(seconds * self.sample_rate)), np.float32)
        if out.shape[1] % BUFFER:
            raise ValueError(f"render a multiple of {BUFFER} frames")
        render, master = self._call["render"], self._master.ctypes.data
        left, right = out[0].ctypes.data, out[1].ctypes.data
        for offset in range(0, out[0].nbytes, BUFFER * out.itemsize):
            render(master, left + offset, right + offset)
        return out.T
