"""ALSA and JACK write pages to standard error whenever they look for a device or server that is not there."""

import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_STANDARD_ERROR = 2

standard_error = threading.RLock()  # whoever holds it knows that no other thread is discarding


def mute_jack_log(user: str) -> None:
    """Discards JACK's log for good, as its own threads write when a server goes. `user` is or links its library."""
    with suppress(OSError, AttributeError):
        library = ctypes.CDLL(user)
        harmless = library.jack_client_name_size  # a function in Python would make those threads wait for the GIL
        library.jack_set_error_function(harmless)
        library.jack_set_info_function(harmless)


@contextmanager
def quiet_drivers() -> Iterator[None]:
    """Discards all that the process writes to standard error meanwhile."""
    with standard_error:
        try:
            saved = os.dup(_STANDARD_ERROR)
        except OSError:  # it is closed already
            yield
            return
        nowhere = os.open(os.devnull, os.O_WRONLY)
        try:
            os.dup2(nowhere, _STANDARD_ERROR)
            yield
        finally:
            os.dup2(saved, _STANDARD_ERROR)
            os.close(saved)
            os.close(nowhere)
