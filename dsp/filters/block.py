"""What a filter kernel works on: one quantum of eight stereo signals, each with its own cutoff and Q."""

from dsp.lane_math import bounded
from dsp.lanes import LANES, Lanes, load, store, transpose, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, Array, record
from dsp.quantum import QUANTUM

ROWS = (FLOAT, (2, LANES, QUANTUM))  # channel, lane, frame

FILTER_BLOCK = record(
    audio=ROWS,  # filtered in place; silence in a lane that is not in use
    cutoff_hz=(FLOAT, LANES),  # where the cutoff should be: any value, so the filter applies its own limits
    q=(FLOAT, LANES),
    starting=(FLOAT, LANES),  # 1 where a note begins: that lane forgets its past, even if that is NaN
)

# Far above any resonance. Only a cutoff that is shaken in step with the ringing can pump a filter up to it.
_LOUDEST = 1e6


@routine
def transpose_tiles(audio: Array) -> None:
    """Transposes each tile of eight lanes by eight frames, so that a vector is one frame of all lanes; or back."""
    for channel in range(2):
        for tile in range(0, QUANTUM, LANES):
            transpose(audio, (channel, 0, tile), audio, (channel, 0, tile))


@inlined
def load_frame(audio: Array, tile: int, frame: int) -> tuple[Lanes, Lanes]:
    """Left and right of frame `tile + frame`, while the tiles are transposed."""
    return load(audio, (0, frame, tile)), load(audio, (1, frame, tile))


@inlined
def store_frame(audio: Array, tile: int, frame: int, left: Lanes, right: Lanes) -> None:
    store(audio, (0, frame, tile), left)
    store(audio, (1, frame, tile), right)


@inlined
def clear_starting_lanes(memory: Array, rows: int, starting: Lanes) -> None:
    """Silences a filter's memory in the lanes where a note begins, and keeps the others from overflowing."""
    for row in range(rows):
        store(memory, row, where(starting > 0, 0.0, bounded(load(memory, row), _LOUDEST)))
