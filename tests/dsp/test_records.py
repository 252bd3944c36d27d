import numpy as np

from dsp.native.records import FLOAT, INT, LONG, record
from dsp.params import Params, pack


def test_rows_of_vectors_lie_on_their_boundary_and_the_rest_is_packed_as_in_c():
    inner = record(count=INT, row=(FLOAT, 8), last=INT)
    outer = record(flag=INT, word=LONG, few=(FLOAT, 3), inners=(inner, (2,)))
    assert [outer.fields[name][1] for name in outer.names] == [0, 8, 16, 32]
    assert (inner.fields["row"][1], inner.itemsize) == (32, 96)
    assert record(flag=INT, word=LONG, last=INT) == np.dtype([("flag", INT), ("word", LONG), ("last", INT)], align=True)
    assert {each.ctypes.data % 32 for each in [pack(Params(), outer) for _ in range(20)]} == {0}
