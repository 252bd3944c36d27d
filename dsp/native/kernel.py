"""Kernels: functions compiled alone, all with the C signature `void(patch, state, block)`, and called by address."""

import ctypes
import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numba
import numpy as np

from dsp.native import object_cache, sources

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no allocator to call. NaN and infinity keep their meaning, so guards can see them.
COMPILE_OPTIONS = {"_nrt": False, "error_model": "numpy", "fastmath": {"contract", "nsz", "arcp"}}

_SIGNATURE = (None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)


def routine(function: Function) -> Function:
    """A function for kernels to call. It is compiled into each of them, and cannot be called from Python."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **COMPILE_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A routine that never costs a call: for the body of a sample loop, or one that constant arguments specialise."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True, **COMPILE_OPTIONS}
    return cast(Function, numba.njit(**options)(function))


class Kernel:
    """Compiled in a worker process on first use, then loaded from the user's cache folder."""

    def __init__(
        self, function: Callable[..., Any], records: tuple[np.dtype, ...], result: np.dtype | None = None
    ) -> None:
        """A library's callback may have another signature: any records or numbers, and a `result`."""
        self.function = function
        self.records = records
        self.result = result
        self.name = f"{function.__module__}.{function.__name__}"
        sources.remember(function.__module__)
        self._address = 0
        self._loading = threading.Lock()

    @property
    def address(self) -> int:
        with self._loading:
            self._address = self._address or object_cache.load(self.name)
            return self._address

    @property
    def is_compiled(self) -> bool:
        return bool(self._address) or object_cache.holds(self.name)

    def function_pointer(self, *, keep_gil: bool = False) -> Callable[[int, int, int], None]:
        """Takes three addresses. A call of microseconds should keep the GIL: winning it back takes longer."""
        return (ctypes.PYFUNCTYPE if keep_gil else ctypes.CFUNCTYPE)(*_SIGNATURE)(self.address)

    def __call__(self, *records: np.ndarray) -> None:
        """Runs the kernel from Python on three records, without the GIL."""
        if tuple(each.dtype for each in records) != self.records:
            raise TypeError(f"{self.name} was given records of another type")
        self.function_pointer()(*(each.ctypes.data for each in records))


def kernel(patch: np.dtype, state: np.dtype, block: np.dtype) -> Callable[[Callable[..., None]], Kernel]:
    """Makes a module-level function a kernel over these three record types."""
    return lambda function: Kernel(function, (patch, state, block))


def load_all(kernels: Iterable[Kernel]) -> None:
    """Compiles those that are not in the cache, side by side."""
    missing = [each for each in dict.fromkeys(kernels) if not each.is_compiled]
    if missing:
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
            list(pool.map(lambda each: each.address, missing))
