"""Eight numbers at once, on any processor.

`Lanes` hold floats and take `+ - * /`, `abs` and comparisons, with each other or with a plain number.
`Words` hold 32-bit integers that wrap around, and take `+ - * << >> & | ^`. A comparison gives a `Mask`, which
takes `& | ~`. What the lanes are is the kernel's choice: notes or bands where a sample depends on the one before,
consecutive frames where it does not.
"""

import itertools
from collections.abc import Callable
from typing import Any, TypeAlias

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from dsp.native.records import Lowered
from dsp.native.vectors import FLOATS, MASK, WIDTH, WORDS, as_vector, lanewise, llvm_call, shuffled

Lanes: TypeAlias = Any
Words: TypeAlias = Any
Mask: TypeAlias = Any

LANES = WIDTH

# Memory


def _pointer(context: Any, builder: Any, kinds: Any, values: Any, count: int) -> Any:
    """A pointer to `count` consecutive items of a contiguous array, from an index: a number, or a tuple of leading
    ones.
    """
    array = context.make_array(kinds[0])(context, builder, values[0])
    shape = cgutils.unpack_tuple(builder, array.shape)
    is_tuple = isinstance(kinds[1], types.BaseTuple)
    pairs = (
        zip(cgutils.unpack_tuple(builder, values[1]), kinds[1], strict=True) if is_tuple else [(values[1], kinds[1])]
    )
    index = [context.cast(builder, value, kind, types.intp) for value, kind in pairs]
    index += [cgutils.intp_t(0)] * (len(shape) - len(index))
    offset = cgutils.intp_t(0)
    for axis, (position, length) in enumerate(zip(index, shape, strict=True)):
        offset = builder.add(builder.mul(offset, length), position)
        if numba.config.BOUNDSCHECK:
            cgutils.do_boundscheck(context, builder, position, length, axis)
    if numba.config.BOUNDSCHECK:
        cgutils.do_boundscheck(context, builder, builder.add(index[-1], cgutils.intp_t(count - 1)), shape[-1])
    return builder.gep(array.data, [offset])


def _vector_of(array: Any) -> Any:
    return {types.float32: FLOATS, types.uint32: WORDS, types.int32: WORDS}[array.dtype] if array.is_c_contig else None


def _read(builder: Any, pointer: Any, llvm_type: Any) -> Any:
    return builder.load(builder.bitcast(pointer, llvm_type.as_pointer()), align=4, typ=llvm_type)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Lowered:
    """Eight items along the last axis: `load(row, frame)`, `load(audio, (channel, frame))`, `load(rows, row)`."""
    vector = _vector_of(array)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _read(builder, _pointer(context, builder, signature.args, values, LANES), vector.llvm)

    return vector(array, index), generate


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Lowered:
    """Writes where `load` reads."""
    vector = _vector_of(array)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        pointer = builder.bitcast(_pointer(context, builder, signature.args, values, LANES), vector.llvm.as_pointer())
        builder.store(as_vector(context, builder, values[2], value, vector), pointer, align=4)

    return (types.void(array, index, value) if value == vector or isinstance(value, types.Number) else None), generate


def _fetch(context: Any, builder: Any, table: Any, array: Any, indices: list[Any], count: int) -> Any:
    """Fetches each lane's `count` neighbours with one load, then sorts them into a tuple of `count` vectors."""
    pointers = [_pointer(context, builder, (table, types.uint32), (array, index), count) for index in indices]
    pieces = [_read(builder, pointer, ir.VectorType(ir.FloatType(), count)) for pointer in pointers]
    # Lanes 4 to 7 go straight to the upper halves, so no shuffle has to cross the middle, which is slow.
    while pieces[0].type.count < LANES // 2:
        pieces = [shuffled(builder, pieces[at], pieces[at + 1], range(4)) for at in range(0, len(pieces), 2)]
    vectors = [shuffled(builder, pieces[at], pieces[at + count], range(LANES)) for at in range(count)]
    for _ in range(count // 2):
        orders, pairs = ((0, 2, 8, 10, 4, 6, 12, 14), (1, 3, 9, 11, 5, 7, 13, 15)), range(0, count, 2)
        vectors = [shuffled(builder, vectors[at], vectors[at + 1], order) for order in orders for at in pairs]
    return context.make_tuple(builder, types.UniTuple(FLOATS, count), vectors)


def _gather(count: int, table: Any, indices: Any) -> Lowered:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        each = [builder.extract_element(values[1], cgutils.int32_t(lane)) for lane in range(LANES)]
        return _fetch(context, builder, table, values[0], each, count)

    fits = _vector_of(table) == FLOATS and indices == WORDS
    return (types.UniTuple(FLOATS, count)(table, indices) if fits else None), generate


@intrinsic
def gather_pairs(_: Any, table: Any, indices: Any) -> Lowered:
    """`table[indices]` and `table[indices + 1]`."""
    return _gather(2, table, indices)


@intrinsic
def gather_fours(_: Any, table: Any, indices: Any) -> Lowered:
    """`table[indices]` to `table[indices + 3]`."""
    return _gather(4, table, indices)


@intrinsic
def stride_pairs(_: Any, table: Any, phase: Any, step: Any, shift: Any) -> Lowered:
    """`gather_pairs` at `(phase + lane * step) >> shift`, in 32 bits.

    The idle integer units work those out sooner than the vector units could hand them over.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        phases = itertools.accumulate([values[2]] * (LANES - 1), builder.add, initial=values[1])
        return _fetch(context, builder, table, values[0], [builder.lshr(each, values[3]) for each in phases], 2)

    return types.UniTuple(FLOATS, 2)(table, types.uint32, types.uint32, types.uint32), generate


# Making and converting


def _unary(operand: Any, result: Any, emit: Callable[..., Any]) -> Any:
    def define(_: Any, value: Any) -> Lowered | None:
        fits = value == operand or isinstance(value, types.Number)
        return lanewise(operand, result, emit, value) if fits else None

    return intrinsic(define)


spread = _unary(FLOATS, FLOATS, lambda builder, value: value)  # a number in every lane
spread_word = _unary(WORDS, WORDS, lambda builder, value: value)
to_float = _unary(WORDS, FLOATS, lambda builder, value: builder.sitofp(value, FLOATS.llvm))
to_word = _unary(FLOATS, WORDS, lambda builder, value: builder.fptosi(value, WORDS.llvm))  # needs abs(value) < 2^31
float_bits = _unary(FLOATS, WORDS, lambda builder, value: builder.bitcast(value, WORDS.llvm))
from_bits = _unary(WORDS, FLOATS, lambda builder, value: builder.bitcast(value, FLOATS.llvm))
sqrt = _unary(FLOATS, FLOATS, lambda builder, value: llvm_call(builder, "sqrt", value))
floor = _unary(FLOATS, FLOATS, lambda builder, value: llvm_call(builder, "floor", value))
nearest = _unary(FLOATS, FLOATS, lambda builder, value: llvm_call(builder, "rint", value))


@intrinsic
def lane_numbers(_: Any) -> Lowered:
    """0, 1, ... 7 as floats."""
    return FLOATS(), lambda *_: ir.Constant(FLOATS.llvm, [float(lane) for lane in range(LANES)])


# Choosing


def _choose(symbol: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.select(builder.fcmp_ordered(symbol, left, right), left, right)


@intrinsic
def minimum(_: Any, value: Any, limit: Any) -> Lowered:
    """Gives `limit` where `value` is NaN."""
    return lanewise(FLOATS, FLOATS, _choose("<"), value, limit)


@intrinsic
def maximum(_: Any, value: Any, limit: Any) -> Lowered:
    """Gives `limit` where `value` is NaN."""
    return lanewise(FLOATS, FLOATS, _choose(">"), value, limit)


@intrinsic
def where(_: Any, mask: Any, chosen: Any, otherwise: Any) -> Lowered:
    vector = WORDS if WORDS in (chosen, otherwise) else FLOATS
    return lanewise(vector, vector, ir.IRBuilder.select, mask, chosen, otherwise)


@intrinsic
def any_lane(_: Any, mask: Any) -> Lowered:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.icmp_unsigned("!=", builder.bitcast(values[0], ir.IntType(LANES)), ir.IntType(LANES)(0))

    return types.boolean(MASK), generate


# Across lanes


@intrinsic
def lane_of(_: Any, vector: Any, lane: Any) -> Lowered:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return vector.scalar(vector, types.intp), generate


def shuffler(*order: int) -> Any:
    """Makes `shuffle(first, second)`, which picks these lanes: 0 to 7 are `first`'s, and 8 to 15 `second`'s."""

    def define(_: Any, first: Any, second: Any) -> Lowered:
        return lanewise(
            FLOATS, FLOATS, lambda builder, *pair: shuffled(builder, pair[0], pair[1], order), first, second
        )

    return intrinsic(define)


weave_low, weave_high = shuffler(0, 8, 1, 9, 2, 10, 3, 11), shuffler(4, 12, 5, 13, 6, 14, 7, 15)  # the two in turn
swap_neighbours = shuffler(1, 0, 3, 2, 5, 4, 7, 6)
spread_last = shuffler(*[LANES - 1] * LANES)


@intrinsic
def transpose(_: Any, source: Any, source_index: Any, target: Any, target_index: Any) -> Lowered:
    """Copies the 8 x 8 floats whose corner is at `source_index` to `target_index`, swapping rows and columns."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def row_pointers(kinds: Any, array: Any, index: Any) -> list[Any]:
            corner = [
                context.cast(builder, value, kind, types.intp)
                for value, kind in zip(cgutils.unpack_tuple(builder, index), kinds[1], strict=True)
            ]
            index_type = types.UniTuple(types.intp, len(corner))
            rows = ([*corner[:-2], builder.add(corner[-2], cgutils.intp_t(row)), corner[-1]] for row in range(LANES))
            indices = [context.make_tuple(builder, index_type, row) for row in rows]
            return [_pointer(context, builder, (kinds[0], index_type), (array, each), LANES) for each in indices]

        rows = [_read(builder, pointer, FLOATS.llvm) for pointer in row_pointers(signature.args[:2], *values[:2])]
        for distance in (1, 2, 4):  # swap the off-diagonal blocks of each size
            upper = [LANES + lane - distance if lane & distance else lane for lane in range(LANES)]
            lower = [LANES + lane if lane & distance else lane + distance for lane in range(LANES)]
            rows = [
                shuffled(builder, rows[row & ~distance], rows[row | distance], lower if row & distance else upper)
                for row in range(LANES)
            ]
        for row, pointer in zip(rows, row_pointers(signature.args[2:], *values[2:]), strict=True):
            builder.store(row, builder.bitcast(pointer, FLOATS.llvm.as_pointer()), align=4)

    return types.void(source, source_index, target, target_index), generate
