"""numba types for portable LLVM vectors, and their operators. Kernels use them through `dsp.lanes`."""

import functools
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from dsp.native.records import Lowered

WIDTH = 8


class VectorType(types.Type):
    def __init__(self, scalar: Any, element: Any) -> None:
        self.scalar = scalar
        self.llvm = ir.VectorType(element, WIDTH)
        super().__init__(f"lanes_of_{scalar}")


@register_model(VectorType)
class VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: VectorType) -> None:
        super().__init__(manager, kind, kind.llvm)


FLOATS = VectorType(types.float32, ir.FloatType())
WORDS = VectorType(types.uint32, ir.IntType(32))  # they wrap around; as numbers to convert they are signed
MASK = VectorType(types.boolean, ir.IntType(1))


def shuffled(builder: Any, first: Any, second: Any, order: Any) -> Any:
    order = list(order)
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(cgutils.int32_t, len(order)), order))


def as_vector(context: Any, builder: Any, value: Any, kind: Any, vector: VectorType) -> Any:
    """A vector as it is; a number in every lane."""
    if isinstance(kind, VectorType):
        return value
    scalar = context.cast(builder, value, kind, vector.scalar)
    single = builder.insert_element(ir.Constant(vector.llvm, None), scalar, cgutils.int32_t(0))
    return shuffled(builder, single, single, [0] * WIDTH)


def llvm_call(builder: Any, name: str, *values: Any) -> Any:
    """One of LLVM's own functions on float vectors."""
    function_type = ir.FunctionType(FLOATS.llvm, [FLOATS.llvm] * len(values))
    function = cgutils.get_or_insert_function(builder.module, function_type, f"llvm.{name}.v{WIDTH}f32")
    return builder.call(function, values)


def lanewise(operand: VectorType, result: VectorType, emit: Callable[..., Any], *kinds: Any) -> Lowered:
    """An intrinsic that calls `emit(builder, *vectors)`, numbers among its arguments being spread over the lanes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(as_vector(context, builder, value, kind, operand) for value, kind in pairs))

    return result(*kinds), generate


def _define(function: Any, emitters: dict[VectorType, Callable[..., Any]], result: VectorType | None = None) -> None:
    """Defines an operator for the vector types in `emitters`. Of two operands, one may be a number."""

    def vector_among(kinds: Any) -> Any:
        vectors = {kind for kind in kinds if not isinstance(kind, types.Number)}
        return vectors.pop() if len(vectors) == 1 else None

    @infer_global(function)
    class Typing(AbstractTemplate):
        def generic(self, kinds: Any, _: Any) -> Any:
            vector = vector_among(kinds)
            return (result or vector)(*kinds) if vector in emitters else None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = vector_among(signature.args)
        return lanewise(vector, vector, emitters[vector], *signature.args)[1](context, builder, signature, values)

    for kinds in ((VectorType,), (VectorType, VectorType), (VectorType, types.Number), (types.Number, VectorType)):
        lower_builtin(function, *kinds)(generate)


def _float_instruction(name: str) -> Callable[..., Any]:
    return functools.partial(getattr(ir.IRBuilder, name), flags=("contract", "nsz"))


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(symbol, left, right)


_ARITHMETIC = {
    "add": {FLOATS: _float_instruction("fadd"), WORDS: ir.IRBuilder.add},
    "sub": {FLOATS: _float_instruction("fsub"), WORDS: ir.IRBuilder.sub},
    "mul": {FLOATS: _float_instruction("fmul"), WORDS: ir.IRBuilder.mul},
    "truediv": {FLOATS: _float_instruction("fdiv")},
    "lshift": {WORDS: ir.IRBuilder.shl},
    "rshift": {WORDS: ir.IRBuilder.lshr},
    "and": {WORDS: ir.IRBuilder.and_, MASK: ir.IRBuilder.and_},
    "or": {WORDS: ir.IRBuilder.or_, MASK: ir.IRBuilder.or_},
    "xor": {WORDS: ir.IRBuilder.xor, MASK: ir.IRBuilder.xor},
}
for _name, _emitters in _ARITHMETIC.items():
    _define(getattr(operator, f"__{_name}__"), _emitters)
    _define(getattr(operator, f"__i{_name}__"), _emitters)
for _name, _symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}.items():
    _define(getattr(operator, _name), {FLOATS: _comparison(_symbol)}, MASK)
_define(operator.neg, {FLOATS: ir.IRBuilder.fneg})
_define(operator.invert, {MASK: ir.IRBuilder.not_})
_define(abs, {FLOATS: lambda builder, value: llvm_call(builder, "fabs", value)})
