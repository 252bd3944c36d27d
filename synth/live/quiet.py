"""ALSA and JACK write pages to standard error whenever they look for a device or server that is not there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

_STANDARD_ERROR = 2


@contextmanager
def quiet_drivers() -> Iterator[None]:
    """Discards all that the process writes to standard error meanwhile."""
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
