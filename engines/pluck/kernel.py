"""The plucked string's source. Each note takes its turn: follow the controls, run its loop, and resample that."""

import math

from dsp.changes import has_changed
from dsp.lanes import LANES
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, Record, clear, items, record
from dsp.noise import seed_lanes, uniform
from dsp.quantum import QUANTUM, doubled, ratio_of
from engines.common.source import BATCH, SOURCE_RMS, TONE
from engines.pluck.excitation import EXCITER, start_exciter
from engines.pluck.loop import LOOP, cut_to_length, run, tune
from engines.pluck.playback import HEAD, SCRATCH, WIDEST_CUTOFF, resample, set_resampler, span

NEPERS_IN_60_DB = 3 * math.log(10)

_TREBLE_HZ = 4000  # where `brightness` 0 alone takes 60 dB in 10 ms, and 1 in 10 s
_DULLEST_S = 0.01
_BRIGHTNESS_OCTAVES = math.log2(1000)
_DRUM_OCTAVES = 3.5  # the octaves by which `brightness` can narrow a drum's band
_TOP_SHARE = 0.43  # the middle of the output filter's slope, as a share of the sample rate
_SILENT_NEPERS = 2.5 * NEPERS_IN_60_DB
_LOWEST_HZ = 1.0
_NEAREST_END = 0.01  # a pick or pickup is at least this share of the string from its end, unless it is off

PATCH = record(
    shapes=SPAN,
    slope=FLOAT,
    is_noisy=INT,
    sample_rate=FLOAT,
    decay_s=FLOAT,
    decay_stretch=FLOAT,
    brightness=FLOAT,
    hardness_hz=FLOAT,
    velocity_octaves=FLOAT,
    pick_position=FLOAT,
    pickup_position=FLOAT,
    variation=FLOAT,
    stiffness=FLOAT,
    buzz=FLOAT,
    drum=FLOAT,
)
STRING = record(
    loop=LOOP,
    exciter=EXCITER,
    head=HEAD,
    tuned_to=(DOUBLE, 5),  # the controls, when they last changed
    gain=FLOAT,
    rate=FLOAT,  # the rate of the fundamental's decay, in nepers a second
    treble_loss=FLOAT,  # the part of that which grows with frequency squared, in nepers a period
    lost=FLOAT,  # nepers since the excitation ended
)
STATE = record(strings=SPAN, scratch=SPAN)


@inlined
def _playable(patch: Record, hz: float) -> float:
    """A pitch at the upper limit is beyond the output's slope, and so silent."""
    return min(max(abs(hz), _LOWEST_HZ), 0.6 * patch.sample_rate)


@routine
def _follow(patch: Record, string: Record, tone: Record) -> None:
    hz = _playable(patch, tone.home_hz * tone.pitch_ratio + tone.offset_hz)
    rate = NEPERS_IN_60_DB / patch.decay_s * doubled(patch.decay_stretch * tone.key_octaves)
    if not has_changed((hz, rate, 1.0 * patch.brightness, 1.0 * patch.buzz, 1.0 * patch.drum), string.tuned_to):
        return
    treble_rate = NEPERS_IN_60_DB / _DULLEST_S * doubled(-_BRIGHTNESS_OCTAVES * patch.brightness)
    treble_rate *= 1 - patch.drum  # a drum's wave is white anew in each lap, and a low-pass would swallow it
    loop, flip_share = string.loop, 0.5 * patch.drum**3.0
    string.rate, loop.flip_below = rate, 2 * flip_share - 1
    string.treble_loss = tune(loop, rate / hz, treble_rate * hz / (_TREBLE_HZ * _TREBLE_HZ), patch.buzz)

    # A drum's power is spread over the loop's whole band, of which only a part is heard.
    band = WIDEST_CUTOFF * doubled(-_DRUM_OCTAVES * patch.drum * (1 - patch.brightness))
    make_up = doubled(flip_share * math.log2(0.55 / band)) if patch.drum else 1.0
    cutoff = min(band, _TOP_SHARE * patch.sample_rate / (hz * loop.period))
    set_resampler(string.head, hz / patch.sample_rate, loop.period, cutoff, string.gain * make_up)


@inlined
def _place(share: float) -> float:
    return max(share, _NEAREST_END) if share > 1e-4 else 0.0


@routine
def _pluck(patch: Record, string: Record, tone: Record) -> None:
    hz = _playable(patch, tone.home_hz * ratio_of(tone.bend_cents) + tone.offset_hz)
    clear(string)
    # A chord's thirds start in opposite directions, so that their spikes do not pile up.
    string.gain = -SOURCE_RMS if int(12 * tone.key_octaves + 120.5) & 4 else SOURCE_RMS
    cut_to_length(string.loop, hz, patch.stiffness)
    seed_lanes(string.loop.seeds, tone.random)
    _follow(patch, string, tone)

    exciter, spread_octaves = string.exciter, patch.variation
    exciter.start = uniform(tone.random) if patch.is_noisy else 0.0
    exciter.pick = _place(patch.pick_position * doubled(spread_octaves * (uniform(tone.random) - 0.5)))
    exciter.pickup = _place(patch.pickup_position)
    octaves = patch.velocity_octaves * (tone.velocity - 1) + spread_octaves * (uniform(tone.random) - 0.5)
    # A note that carries on after an edit begins as dull and as faint as it had become.
    dulling = string.treble_loss * tone.skipped_s / hz
    corner_hz = 1 / math.sqrt((patch.hardness_hz * doubled(octaves)) ** -2.0 + dulling)
    start_exciter(exciter, patch.slope, hz, string.loop.period, corner_hz, string.treble_loss)
    exciter.gain *= math.exp(-string.rate * tone.skipped_s)


@kernel(PATCH, STATE, BATCH)
def play_strings(patch: Record, state: Record, batch: Record) -> None:
    tones, strings, rows = items(batch.tones, TONE), items(state.strings, STRING), batch.rows.audio
    scratch, shapes = items(state.scratch, SCRATCH)[0], items(patch.shapes, FLOAT)
    for lane in range(LANES):
        tone, string = tones[lane], strings[batch.group * LANES + lane]
        if not tone.is_sounding:
            continue
        if string.lost > _SILENT_NEPERS and not tone.is_starting:
            clear(rows[0, lane])
            clear(rows[1, lane])
            continue
        if tone.is_ticking:
            apply_modulation(tone.overrides)
            if tone.is_starting:
                _pluck(patch, string, tone)
            else:
                _follow(patch, string, tone)
        first, end = span(string.head)
        run(string.loop, string.exciter, shapes, scratch.wave, first, end)
        resample(string.head, scratch, first, rows[0, lane], rows[1, lane])
        if first > string.exciter.end + string.loop.delay:
            string.lost += string.rate * (QUANTUM / patch.sample_rate)
