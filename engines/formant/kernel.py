"""The formant engine's source: each note in turn sings its formants or speaks its recording, then takes its noise."""

from dsp.lanes import LANES
from dsp.native.kernel import kernel
from dsp.native.records import ADDRESS, FLOAT, SPAN, Record, address_of, call, clear, items, record
from dsp.noise import random_word
from engines.common.source import BATCH, TONE
from engines.formant.cycle import LOWEST_HZ, STRETCH
from engines.formant.noise import BREATH, NOISE, breathe, start_breath
from engines.formant.singer import SINGER
from engines.formant.vocoder import SPEAKER

# A voice is the singer or the vocoder, each compiled only when it is used. Its state is a SINGER or a SPEAKER.
PATCH = record(voice_kernel=ADDRESS, voice_patch=ADDRESS, noise=NOISE, top_hz=FLOAT)
THROAT = record(voice=max(SINGER, SPEAKER, key=lambda each: each.itemsize), breath=BREATH)
STATE = record(throats=SPAN, lines=SPAN, stretch=STRETCH)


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
            start_breath(patch.noise, throat.breath, items(state.lines, FLOAT), slot, random_word(tone.random))
        hz = min(max(abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz), LOWEST_HZ), patch.top_hz)
        stretch.tone, stretch.hz = address_of(tone), hz
        call(patch.voice_kernel, patch.voice_patch, throat.voice, stretch)
        breathe(patch.noise, throat.breath, stretch, rows[0, lane], rows[1, lane])
