"""Kernels that expose the lane helpers to tests."""

from dsp import lane_math
from dsp.lanes import LANES, gather_fours, gather_pairs, load, store, to_word, transpose
from dsp.native.kernel import kernel
from dsp.native.records import FLOAT, SPAN, items, record

COUNT = 512
FUNCTIONS = ("exp2", "log2", "sin_cycles", "cos_cycles", "atan", "running_total", "pair", "four")
INPUT = record(values=(FLOAT, COUNT), table=SPAN)
NOTHING = record(unused=FLOAT)
OUTPUT = record(**dict.fromkeys(FUNCTIONS, (FLOAT, COUNT)))
SQUARES = record(source=(FLOAT, (LANES, 16)), target=(FLOAT, (16, LANES)))


@kernel(INPUT, NOTHING, OUTPUT)
def evaluate(given, _, results):
    table = items(given.table, FLOAT)
    for at in range(0, COUNT, LANES):
        x = load(given.values, at)
        store(results.exp2, at, lane_math.exp2(x))
        store(results.log2, at, lane_math.log2(abs(x)))
        store(results.sin_cycles, at, lane_math.sin_cycles(x))
        store(results.cos_cycles, at, lane_math.cos_cycles(x))
        store(results.atan, at, lane_math.atan(x))
        store(results.running_total, at, lane_math.running_total(x))
        first, second = gather_pairs(table, to_word(abs(x)))
        store(results.pair, at, first - 2 * second)
        a, b, c, d = gather_fours(table, to_word(abs(x)))
        store(results.four, at, a + 2 * b + 3 * c + 4 * d)


@kernel(NOTHING, NOTHING, SQUARES)
def swap_axes(_, __, squares):
    for at in range(0, 16, LANES):
        transpose(squares.source, (0, at), squares.target, (at, 0))


@kernel(INPUT, NOTHING, NOTHING)
def raising(given, _, __):
    if given.values[0]:
        raise ValueError("needs Python")
