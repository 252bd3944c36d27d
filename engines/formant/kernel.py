"""The formant engine's source: each note in turn sings its formants or speaks its recording, then takes its noise."""

from dsp.lanes import LANES
from dsp.native.kernel import kernel
from dsp.native.records import FLOAT, SPAN, Record, clear, items, record
from dsp.noise import random_word
from dsp.quantum import QUANTUM
from engines.common.source import BATCH, TONE
from engines.formant.cycle import FIRST_PHASE, LOWEST_HZ, PHASE, STRETCH
from engines.formant.noise import BREATH, NOISE, breathe, start_breath
from engines.formant.singer import FORMANTS, SINGER, sing
from engines.formant.vocoder import SPEAKER, VOCODER, speak

PATCH = record(formants=FORMANTS, vocoder=VOCODER, noise=NOISE)
THROAT = record(singer=SINGER, speaker=SPEAKER, breath=BREATH, phase=PHASE)
STATE = record(throats=SPAN, lines=SPAN, stretch=STRETCH, haversines=(FLOAT, QUANTUM))


@kernel(PATCH, STATE, BATCH)
def play_formants(patch: Record, state: Record, batch: Record) -> None:
    tones, rows, stretch = items(batch.tones, TONE), batch.rows.audio, state.stretch
    for lane in range(LANES):
        tone, slot = tones[lane], batch.group * LANES + lane
        if not tone.is_sounding:
            continue
        throat = items(state.throats, THROAT)[slot]
        if tone.is_starting:
            clear(throat)
            throat.phase.word = FIRST_PHASE
            start_breath(patch.noise, throat.breath, items(state.lines, FLOAT), slot, random_word(tone.random))
        hz = min(max(abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz), LOWEST_HZ), patch.formants.top_hz)
        if patch.vocoder.bands.count:
            is_noisy = speak(patch.vocoder, throat.speaker, tone, hz, throat.phase, stretch)
        else:
            is_noisy = sing(patch.formants, throat.singer, tone, hz, throat.phase, stretch, state.haversines)
        breathe(patch.noise, throat.breath, hz, is_noisy, stretch.parts, rows[0, lane], rows[1, lane])
