"""Flushing of denormal numbers, which decaying filters produce and processors handle a hundred times slower."""

import platform
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from dsp.native.records import Lowered

_MACHINE = platform.machine().lower()
_IS_X86 = _MACHINE in ("x86_64", "amd64")
_IS_ARM = _MACHINE in ("aarch64", "arm64")

FLUSH_DENORMALS = 0x8040 if _IS_X86 else 1 << 24  # MXCSR's FTZ and DAZ; FPCR's FZ


def _llvm(builder: Any, name: str, result: Any, *values: Any) -> Any:
    function_type = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, function_type, name), values)


@intrinsic
def float_mode(_: Any) -> Lowered:
    """The calling thread's floating-point control word."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if _IS_X86:
            word = cgutils.alloca_once(builder, cgutils.int32_t)
            _llvm(builder, "llvm.x86.sse.stmxcsr", ir.VoidType(), builder.bitcast(word, cgutils.voidptr_t))
            return builder.zext(builder.load(word), cgutils.intp_t)
        return _llvm(builder, "llvm.aarch64.get.fpcr", cgutils.intp_t) if _IS_ARM else cgutils.intp_t(0)

    return types.int64(), generate


@intrinsic
def set_float_mode(_: Any, mode: Any) -> Lowered:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        if _IS_X86:
            word = cgutils.alloca_once_value(builder, builder.trunc(values[0], cgutils.int32_t))
            _llvm(builder, "llvm.x86.sse.ldmxcsr", ir.VoidType(), builder.bitcast(word, cgutils.voidptr_t))
        elif _IS_ARM:
            _llvm(builder, "llvm.aarch64.set.fpcr", ir.VoidType(), values[0])

    return types.void(types.int64), generate
