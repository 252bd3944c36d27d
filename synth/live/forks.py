"""A forked process shares its parent's connections to devices and servers, so it must never close them.

Closing one would hang, waiting for threads that the child does not have, or would cut the parent's sound off.
"""

import ctypes
import os
from contextlib import ExitStack
from weakref import WeakSet

from synth.live.devices import skip_portaudio_shutdown

_stacks: WeakSet[ExitStack] = WeakSet()


def left_open_by_forks(stack: ExitStack) -> ExitStack:
    """The same stack, which in a forked process is empty."""
    _stacks.add(stack)
    return stack


def _leave_devices_open() -> None:
    skip_portaudio_shutdown()
    for stack in _stacks:
        # A client closes when it is freed, even at exit, so what the stack held gets a reference that never ends.
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(stack.pop_all()))


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_devices_open)
