"""The parts of JACK's C interface that JACK-Client does not offer: its own callbacks would run Python."""

import ctypes
import functools
from typing import Any

import numpy as np

from dsp.native.kernel import Kernel
from synth.live.devices import jack_module


@functools.cache
def c_library() -> ctypes.CDLL:
    return ctypes.CDLL(jack_module()._libname)


def pointer(owner: Any) -> ctypes.c_void_p:
    """The C pointer of a client or a port."""
    return ctypes.c_void_p(handle(owner))


def handle(owner: Any) -> int:
    """The same as a number, for a kernel."""
    return int(jack_module()._ffi.cast("intptr_t", owner._ptr))


def link_functions(record: np.ndarray) -> None:
    """Gives each field that is named after one of JACK's functions the address of that function."""
    for name in record.dtype.names or ():
        if name.startswith("jack_"):
            record[name] = ctypes.cast(getattr(c_library(), name), ctypes.c_void_p).value


def set_callback(client: Any, setter: str, kernel: Kernel, argument: np.ndarray) -> None:
    """Makes a kernel a callback of the client. The caller keeps `argument` until the client is closed."""
    addresses = ctypes.c_void_p(kernel.address), ctypes.c_void_p(argument.ctypes.data)
    getattr(c_library(), setter)(pointer(client), *addresses)
