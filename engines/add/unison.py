"""A voice's unison copies: where each starts, lies in pitch and stands in the stereo field. Lanes are copies."""

from dsp.lane_math import clamp, exp2
from dsp.lanes import LANES, Lanes, Words, floor, load, minimum, nearest, store, to_word, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import Array, Record, clear
from dsp.noise import uniform
from dsp.quantum import QUANTUM, doubled


@inlined
def copy_count(voice: Record) -> int:
    return voice.unison * voice.copies_per_member


@inlined
def as_phase(cycles: Lanes) -> Words:
    return to_word((cycles - nearest(cycles)) * 2.0**31) << 1


@routine
def _scatter_members(voice: Record, copies: Array, random: Record) -> None:
    """An even grid of pitches, jittered so that the beats are irregular, then stretched to fill the spread."""
    members, lowest, highest = voice.unison, 0.0, 0.0
    for member in range(members):
        side = 2 * member / (members - 1) - 1
        detune = side + (2 * uniform(random) - 1) / (members - 1) if members > 2 else side
        lowest, highest = min(lowest, detune), max(highest, detune)
        cycles, pace = uniform(random), doubled(2 * uniform(random) - 1)
        for copy in range(member * voice.copies_per_member, (member + 1) * voice.copies_per_member):
            group, lane = copies[copy // LANES], copy % LANES
            group.side[lane], group.detune[lane] = side, detune
            group.vibrato_cycles[lane], group.vibrato_pace[lane] = cycles, pace
    for index in range(len(copies)):
        store(copies[index].detune, 0, (load(copies[index].detune, 0) - lowest) * (2 / (highest - lowest)) - 1)


@routine
def start_copies(voice: Record, copies: Array, start_cycles: float, modulator_cycles: float, random: Record) -> None:
    clear(copies)
    if voice.unison > 1:
        _scatter_members(voice, copies, random)
    count, every = copy_count(voice), voice.unison_invert_every
    cycles, sign = start_cycles, 1.0
    for copy in range(count):
        group, lane = copies[copy // LANES], copy % LANES
        is_second = voice.copies_per_member == 2 and copy % 2 == 1
        if is_second and voice.modulator.pulse_paired:
            sign = -sign
        else:
            cycles = start_cycles + (uniform(random) * voice.unison_phase_randomness if copy else 0.0)
            place = copy // voice.copies_per_member if voice.modulator.pulse_paired else copy
            is_inverted = count > 1 and every != 0 and (uniform(random) < 0.5 if every == 1 else place % every == 0)
            sign = -1.0 if is_inverted else 1.0
        group.sign[lane] = sign
        group.phase[lane] = int(cycles * 2.0**32) & 0xFFFFFFFF
        group.modulator_phase[lane] = int((cycles + modulator_cycles) * 2.0**32) & 0xFFFFFFFF


@routine
def tune_copies(
    voice: Record, copies: Array, cycles: float, modulator_cycles: float, spread_scale: float, tick_s: float
) -> float:
    """One control tick, given each oscillator's cycles a sample. Returns the ratio of the highest pitch."""
    octaves = voice.unison_spread_cents / 2400 if voice.unison > 1 else 0.0
    reach = doubled(octaves) - 1
    wander, width = voice.unison_vibrato, voice.stereo_spread
    for index in range(len(copies)):
        group = copies[index]
        place = load(group.vibrato_cycles, 0) + load(group.vibrato_pace, 0) * (voice.unison_vibrato_hz * tick_s)
        place -= floor(place)
        store(group.vibrato_cycles, 0, place)
        triangle = abs(4 * place - 2) - 1
        vibrato = triangle * (1.5 - 0.5 * triangle * triangle) * (wander * reach)
        ratio = 1 + spread_scale * ((1 - wander) * (exp2(load(group.detune, 0) * octaves) - 1) + vibrato)
        store(group.step, 0, as_phase(ratio * cycles))
        store(group.modulator_step, 0, as_phase(ratio * modulator_cycles))

        side = load(group.side, 0)
        if width <= 1 or voice.unison == 1:
            side *= width
        else:
            side = clamp(side * (2 - width) + where(side < 0, 1 - width, width - 1), -1.0, 1.0)
        store(group.gains, 0, minimum(1 - side, 1.0) * load(group.sign, 0))
        store(group.gains, 1, minimum(1 + side, 1.0) * load(group.sign, 0))
    return 1 + spread_scale * reach


@routine
def advance_copies(copies: Array, oversampling: int) -> None:
    """Moves all phases on by the quantum that was rendered."""
    frames = QUANTUM * oversampling
    for index in range(len(copies)):
        group = copies[index]
        store(group.phase, 0, load(group.phase, 0) + load(group.step, 0) * frames)
        store(group.modulator_phase, 0, load(group.modulator_phase, 0) + load(group.modulator_step, 0) * frames)
        store(group.drift, 0, load(group.next_drift, 0))
