"""A check on a driver that misbehaves."""

import os
import signal
import time

from synth.doctor.findings import ok


def check(fault):
    yield ok("so far")
    if fault == "hang":
        time.sleep(600)
    if fault == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    raise ImportError("no such library")
