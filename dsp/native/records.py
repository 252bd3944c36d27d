"""Records, the C structs that Python fills and kernels read, and the intrinsics that reach them by address."""

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

Record: TypeAlias = Any  # in a kernel: a pointer to a numpy record, with its fields as attributes
Array: TypeAlias = Any  # in a kernel: a record's array field, or a span seen as an array
Lowered: TypeAlias = tuple[Any, Callable[..., Any]]  # an intrinsic's signature, and what writes its LLVM code

BYTE = np.dtype(np.uint8)
FLOAT = np.dtype(np.float32)
DOUBLE = np.dtype(np.float64)
INT = np.dtype(np.int32)
UINT = np.dtype(np.uint32)
LONG = np.dtype(np.int64)
ADDRESS = LONG

VECTOR_BYTES = 32


@functools.cache
def alignment_bytes(dtype: np.dtype) -> int:
    """Rows of whole vectors lie on a vector's boundary: a load or store across two cache lines takes twice as long."""
    if dtype.fields:
        return max(alignment_bytes(field) for field, *_ in dtype.fields.values())
    if dtype.shape and dtype.base in (FLOAT, UINT, INT) and dtype.itemsize % VECTOR_BYTES == 0:
        return VECTOR_BYTES
    return alignment_bytes(dtype.base) if dtype.shape else dtype.alignment


def record(**fields: Any) -> np.dtype:
    """A record type. A field is a dtype, another record, or `(dtype, shape)` for a fixed array."""
    formats, offsets, size_bytes = [np.dtype(each) for each in fields.values()], [], 0
    for each in formats:
        offsets.append(size_bytes + -size_bytes % alignment_bytes(each))
        size_bytes = offsets[-1] + each.itemsize
    size_bytes += -size_bytes % max(map(alignment_bytes, formats), default=1)
    return np.dtype({"names": list(fields), "formats": formats, "offsets": offsets, "itemsize": size_bytes}, align=True)


SPAN = record(address=ADDRESS, count=LONG)  # an array whose length is known only when it is prepared


@intrinsic
def view(_: Any, address: Any, dtype: Any) -> Lowered:
    """The record of type `dtype` at an address."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.inttoptr(values[0], context.get_value_type(signature.return_type))

    return dtype.dtype(types.int64, dtype), generate


@intrinsic
def items(_: Any, span: Any, dtype: Any) -> Lowered:
    """A span as an array of `dtype`, so that numba's bounds checks cover it."""
    array_type = types.Array(dtype.dtype, 1, "C")

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = builder.bitcast(values[0], cgutils.intp_t.as_pointer())
        address, count = (builder.load(cgutils.gep(builder, words, index), typ=cgutils.intp_t) for index in (0, 1))
        array = context.make_array(array_type)(context, builder)
        item_bytes = cgutils.intp_t(context.get_abi_sizeof(context.get_data_type(dtype.dtype)))
        data = builder.inttoptr(address, array.data.type)
        context.populate_array(array, data=data, shape=[count], strides=[item_bytes], itemsize=item_bytes, meminfo=None)
        return array._getvalue()

    return array_type(span, dtype), generate


def _pointer(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    data = context.make_array(kind)(context, builder, value).data if isinstance(kind, types.Array) else value
    return builder.bitcast(data, cgutils.voidptr_t)


@intrinsic
def address_of(_: Any, target: Any) -> Lowered:
    """Where a record or an array lies."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.ptrtoint(_pointer(context, builder, target, values[0]), cgutils.intp_t)

    return types.int64(target), generate


@intrinsic
def clear(_: Any, target: Any) -> Lowered:
    """Sets a record or a contiguous array to zero."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        if isinstance(target, types.Array):
            array = context.make_array(target)(context, builder, values[0])
            size_bytes = builder.mul(array.nitems, array.itemsize)
        else:
            size_bytes = cgutils.intp_t(target.size)
        cgutils.memset(builder, _pointer(context, builder, target, values[0]), size_bytes, 0)

    return types.void(target), generate


@intrinsic
def call(_: Any, kernel: Any, patch: Any, state: Any, block: Any) -> Lowered:
    """Calls the kernel at an address. Each argument is a record or its address."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        pointers = [
            (builder.inttoptr if isinstance(kind, types.Integer) else builder.bitcast)(value, cgutils.voidptr_t)
            for kind, value in zip(signature.args[1:], values[1:], strict=True)
        ]
        function_type = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t] * 3)
        builder.call(builder.inttoptr(values[0], function_type.as_pointer()), pointers)

    return types.void(types.int64, patch, state, block), generate


def _word(builder: Any, owner: Any, value: Any, field: Any) -> Any:
    return cgutils.get_record_member(builder, value, owner.offset(field.literal_value), cgutils.intp_t)


@intrinsic(prefer_literal=True)
def acquire(_: Any, owner: Any, field: Any) -> Lowered:
    """Reads a LONG field that another thread publishes, and with it all that thread wrote before."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load_atomic(_word(builder, owner, values[0], field), "acquire", 8, typ=cgutils.intp_t)

    return types.int64(owner, field), generate


@intrinsic(prefer_literal=True)
def publish(_: Any, owner: Any, field: Any, value: Any) -> Lowered:
    """Writes a LONG field after all earlier writes, for another thread to `acquire`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store_atomic(values[2], _word(builder, owner, values[0], field), "release", 8)

    return types.void(owner, field, types.int64), generate
