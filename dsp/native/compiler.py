"""The worker process that compiles one kernel and writes its object code to standard output.

python -m dsp.native.compiler effects.echo.process --assembly     shows the generated code instead
"""

import gc
import importlib
import os
import re
import sys
from typing import Any

import llvmlite.binding as llvm
import numba

from dsp.native.kernel import COMPILE_OPTIONS, Kernel
from dsp.native.object_cache import BUILD_KEY_VARIABLE, build_key, target_machine
from dsp.native.sources import CHANGED

# All that a kernel may call: these neither allocate, nor lock, nor touch Python.
_REAL_TIME_SAFE = re.compile(
    r"llvm\..*|mem(set|cpy|move)|(a?(sin|cos|tan)h?|atan2|exp(2|m1|10)?|log(2|10|1p)?|pow|sqrt|cbrt|fmod|ldexp|hypot)f?"
)


def optimised_module(kernel: Kernel) -> Any:
    """The kernel and its routines as one LLVM module that exports the kernel's name alone."""
    result = numba.void if kernel.result is None else numba.from_dtype(kernel.result)
    signature = result(*map(numba.from_dtype, kernel.records))
    compiled = numba.cfunc(signature, **COMPILE_OPTIONS)(kernel.function)
    module = llvm.parse_assembly(compiled.inspect_llvm())
    for symbol in (*module.functions, *module.global_variables):
        if symbol.name == compiled.native_name:
            symbol.name = kernel.name
        elif not symbol.is_declaration:
            symbol.linkage = "internal"
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_unrolling = False  # a quantum's loops have constant counts: unrolled, they overflow the code cache
    tuning.slp_vectorization = False
    # The second round sees that no routine can fail, and drops numba's error reporting.
    for _ in range(2):
        passes = llvm.create_pass_builder(target_machine(), tuning)
        passes.getModulePassManager().run(module, passes)
    return module


def unsafe_calls(module: Any) -> list[str]:
    """What the code calls that has no place on the audio thread."""
    external = (function.name for function in module.functions if function.is_declaration)
    return [name for name in external if not _REAL_TIME_SAFE.fullmatch(name)]


def main(name: str, *flags: str) -> None:
    if hasattr(os, "nice"):
        os.nice(10)  # the synthesizer may be playing
    gc.disable()  # a quarter of the time, in a process that is about to end
    module_name, _, function_name = name.rpartition(".")
    kernel = getattr(importlib.import_module(module_name), function_name)
    if (expected := os.environ.get(BUILD_KEY_VARIABLE)) and expected != build_key(name):
        sys.exit(CHANGED)
    module = optimised_module(kernel)
    if "--assembly" in flags:
        sys.stdout.write(target_machine().emit_assembly(module))
    elif (calls := unsafe_calls(module)) and not numba.config.BOUNDSCHECK:
        sys.exit(f"{name} can allocate or raise, as it calls {', '.join(calls)}")
    else:
        sys.stdout.buffer.write(target_machine().emit_object(module))


if __name__ == "__main__":
    main(*sys.argv[1:])
