"""Each check runs in a process of its own, since a broken driver may crash or wait for ever."""

import importlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from typing import Any

from synth.doctor import remedies
from synth.doctor.findings import Finding, problem
from synth.errors import SynthError

PATIENCE_S = 20.0  # for a check's next finding
_LONGEST_WORK_S = 300.0  # while it imports or compiles, which depends on no driver

Compiling = Callable[[str, bool], None]  # is told a kernel's name, and whether its compilation begins or has ended

_BEGUN, _DONE = "begun", "done"


def examine(module: str, *arguments: Any, on_compiling: Compiling = lambda *_: None) -> Iterator[Finding]:
    """The findings of a module's `check(*arguments)`, and a problem if that does not come to its end."""
    context = multiprocessing.get_context("spawn")
    inbox, outbox = context.Pipe(duplex=False)
    process = context.Process(target=_report, args=(outbox, module, arguments))
    process.start()
    outbox.close()
    has_begun, compiling = False, set[str]()
    try:
        while inbox.poll(patience_s := PATIENCE_S if has_begun and not compiling else _LONGEST_WORK_S):
            message = inbox.recv()
            if message == _DONE:
                process.join(PATIENCE_S)  # a JACK server stalls on a client that dies without leaving
                return
            has_begun = True
            if isinstance(message, Finding):
                yield message
            elif message != _BEGUN:
                kernel, is_starting = message
                (compiling.add if is_starting else compiling.remove)(kernel)
                on_compiling(kernel, is_starting)
        yield problem(f"no answer for {patience_s:g} seconds: a driver or server is stuck", remedies.restart_sound())
    except (EOFError, ConnectionError):
        process.join(PATIENCE_S)
        yield problem(
            f"the check crashed, with status {process.exitcode}", remedies.restart_sound(), remedies.REINSTALL
        )
    finally:
        for kernel in compiling:
            on_compiling(kernel, False)
        process.kill()
        process.join(PATIENCE_S)
        inbox.close()


def _report(outbox: Connection, module: str, arguments: tuple[Any, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the doctor ends it
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(nowhere, stream)
    sending = threading.Lock()  # kernels compile side by side

    def send(message: object) -> None:
        with sending:
            outbox.send(message)

    try:
        checks = importlib.import_module(module)
        # Looked up, as a check that compiles nothing should not wait for numba, nor fail with it.
        if cache := sys.modules.get("dsp.native.object_cache"):
            cache.compile_listeners.append(lambda *event: send(event))
        send(_BEGUN)
        for finding in checks.check(*arguments):
            send(finding)
    except SynthError as error:
        send(problem(str(error)))
    except Exception as error:
        send(problem(f"{type(error).__name__}: {error}", remedies.REINSTALL))
    send(_DONE)
