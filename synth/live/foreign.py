"""Calls from a kernel into a C library, such as JACK's."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from dsp.native.records import Lowered

INT_BITS = 0xFFFFFFFF  # the bits of a result that count if the function returns a C int


@intrinsic
def call_c(_: Any, function: Any, arguments: Any) -> Lowered:
    """Calls the function at an address. Its arguments, given as a tuple, and its result are integers or addresses."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = [
            context.cast(builder, value, kind, types.int64)
            for kind, value in zip(arguments, cgutils.unpack_tuple(builder, values[1]), strict=True)
        ]
        function_type = ir.FunctionType(cgutils.intp_t, [cgutils.intp_t] * len(words))
        return builder.call(builder.inttoptr(values[0], function_type.as_pointer()), words)

    return types.int64(types.int64, arguments), generate
