"""Pitch by resampling, as a tape would: higher is shorter, and the formants move along."""

from dsp.lanes import LANES, store
from dsp.native.kernel import kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import Array, Record, items
from dsp.quantum import QUANTUM, ratio_of
from engines.common.source import BATCH, TONE
from engines.sample.reading import FASTEST_STEP, PADDING, read, set_reader_speed
from engines.sample.records import PATCH, PLAYER, STATE, ZONE, has_zone, hold_gate, looped, pitch_ratio

_BEND_ROOM = 1.125  # a one-shot stays open for long enough to be bent down by a tone


@routine
def _update_controls(patch: Record, zone: Record, player: Record, tone: Record) -> None:
    player.step = min(pitch_ratio(zone, tone) * zone.rate / patch.sample_rate, FASTEST_STEP)
    set_reader_speed(player.reader, zone.copies, patch.sincs, player.step)
    if tone.is_starting:
        apply_modulation(tone.overrides)
        player.position = patch.position_s * zone.rate + tone.skipped_s * patch.sample_rate * player.step


@routine
def _play(zone: Record, player: Record, left: Array, right: Array) -> None:
    reader, step = player.reader, player.step
    position, gain = looped(zone, player.position, PADDING / reader.scale), zone.gain * (step < FASTEST_STEP)
    for frame in range(0, QUANTUM, LANES):
        pair = read(reader, position + frame * step, step)
        store(left, frame, pair[0] * gain)
        store(right, frame, pair[1] * gain)
    player.position = position + QUANTUM * step


@kernel(PATCH, STATE, BATCH)
def resample(patch: Record, state: Record, batch: Record) -> None:
    tones, players, rows = items(batch.tones, TONE), items(state.players, PLAYER), batch.rows.audio
    for lane in range(LANES):
        tone, player = tones[lane], players[batch.group * LANES + lane]
        if tone.is_sounding and tone.is_ticking and patch.one_shot:
            length_s = max(patch.most_cycles / tone.home_hz, patch.longest_s * ratio_of(-tone.detune_cents))
            hold_gate(tone, _BEND_ROOM * length_s)
        if not tone.is_sounding or not has_zone(patch, state, player, tone, rows, lane):
            continue
        zone = items(patch.zones, ZONE)[player.zone]
        if tone.is_ticking:
            _update_controls(patch, zone, player, tone)
        _play(zone, player, rows[0, lane], rows[1, lane])
