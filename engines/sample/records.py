"""What both ways of playing share: the records, and how a note finds its zone and its speed."""

import math

from dsp.lanes import LANES
from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, LONG, SPAN, Array, Record, clear, items, record
from dsp.quantum import QUANTUM, ratio_of
from engines.sample.reading import READER

MOST_ZONES = 256
GATE_S = 3600  # how long a one-shot's envelope is open as written; each note runs through it at a speed of its own
_SAME_ROOT_OCTAVES = 0.4 / 12

MARK = record(frame=DOUBLE, period=DOUBLE)  # the period is 0 where the recording has no pitch
# Places and lengths are in the recording's own frames.
ZONE = record(
    copies=SPAN,
    marks=SPAN,
    rate=DOUBLE,
    root_hz=DOUBLE,  # 0 if it is the same on all keys
    usual_period=DOUBLE,  # the usual period of its marks
    end=DOUBLE,  # the end of the loop, if it has one; the copies go on repeating that for a while
    loop_length=DOUBLE,
    gain=FLOAT,
    keys=(INT, 2),
    velocities=(INT, 2),
)
PATCH = record(
    zones=SPAN,
    sincs=SPAN,
    sample_rate=DOUBLE,
    one_shot=INT,
    longest_s=DOUBLE,  # the longest of the recordings whose length does not follow the key
    most_cycles=DOUBLE,  # the most periods that any of the other recordings has, at its root
    position_s=FLOAT,
    speed=FLOAT,
    formant_semitones=FLOAT,
    intonation=FLOAT,
)

GRAIN = record(centre=DOUBLE, period=DOUBLE, spacing=DOUBLE, gain=FLOAT, offsets=(FLOAT, 2))  # levelled for `spacing`
PLAYER = record(
    zone=INT,  # -1 if none has the note
    reader=READER,
    position=DOUBLE,
    step=DOUBLE,
    # The rest is for TD-PSOLA.
    shift=DOUBLE,  # the pitch over that which `step` alone would give
    falling=GRAIN,
    rising=GRAIN,
    spacing=DOUBLE,  # the distance from the falling grain's centre to the rising one's, as they are played
    elapsed=DOUBLE,  # how much of `spacing` has been played
)
STATE = record(players=SPAN, notes=LONG, last_notes=(LONG, MOST_ZONES), audio=(FLOAT, (2, QUANTUM + LANES)))


@routine
def _choose_zone(patch: Record, state: Record, tone: Record) -> int:
    """Chooses the zone with the nearest root, of those that have the note's key and velocity. Equals take turns."""
    zones, chosen, least_octaves = items(patch.zones, ZONE), -1, math.inf
    key, velocity = min(max(round(69 + 12 * tone.key_octaves), 0), 127), round(127 * tone.velocity)
    for index in range(len(zones)):
        zone = zones[index]
        if zone.keys[0] <= key <= zone.keys[1] and zone.velocities[0] <= velocity <= zone.velocities[1]:
            octaves = abs(math.log2(tone.home_hz / zone.root_hz)) if zone.root_hz else 0.0
            is_equal = chosen >= 0 and _are_alike(zone.root_hz, zones[chosen].root_hz)
            if state.last_notes[index] < state.last_notes[chosen] if is_equal else octaves < least_octaves:
                chosen, least_octaves = index, octaves
    if chosen >= 0:
        state.notes += 1
        state.last_notes[chosen] = state.notes
    return chosen


@inlined
def _are_alike(hz: float, other_hz: float) -> bool:
    return hz == other_hz or abs(math.log2(hz / other_hz)) < _SAME_ROOT_OCTAVES


@routine
def has_zone(patch: Record, state: Record, player: Record, tone: Record, rows: Array, lane: int) -> bool:
    """Gives a new note its zone, and silence to a note that has none."""
    if tone.is_starting:
        player.zone = _choose_zone(patch, state, tone)
    if player.zone < 0:
        clear(rows[0, lane])
        clear(rows[1, lane])
    return player.zone >= 0


@routine
def pitch_ratio(zone: Record, tone: Record) -> float:
    """The note's pitch over the recording's."""
    if zone.root_hz:
        return abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz) / zone.root_hz
    return tone.pitch_ratio * ratio_of(tone.detune_cents)


@inlined
def hold_gate(tone: Record, time_s: float) -> None:
    """Keeps a one-shot's envelope open for so long from the note's start."""
    tone.amp_envelope_speed = GATE_S / min(max(time_s, 1e-6), GATE_S)


@inlined
def looped(zone: Record, position: float, margin: float) -> float:
    """Goes back by whole loops from `margin` past the loop's end, so that all within that margin is loop."""
    beyond = position - (zone.end + margin)
    if zone.loop_length and beyond >= 0:
        return position - (math.floor(beyond / zone.loop_length) + 1) * zone.loop_length
    return position
