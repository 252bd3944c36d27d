"""The formant engine's source: each note in turn sings its formants or speaks its recording, then takes its noise."""

from dsp.lanes import LANES
from dsp.native.kernel import kernel
from dsp.native.records import ADDRESS, FLOAT, SPAN, Record, address_of, call, clear, items, record
from dsp.noise import random_word
from engines.common.source import BATCH, TONE
from engines.formant.cycle import LOWEST_HZ, VOICE_BLOCK
from engines.formant.noise import NOISE, NOISE_STATE, apply_noise, start_noise
from engines.formant.singer import SINGER
from engines.formant.vocoder import SPEAKER

# A voice is the singer or the vocoder, each compiled only when it is used. Its state is a SINGER or a SPEAKER.
PATCH = record(voice_kernel=ADDRESS, voice_patch=ADDRESS, noise=NOISE, top_hz=FLOAT)
NOTE_STATE = record(voice=max(SINGER, SPEAKER, key=lambda each: each.itemsize), noise=NOISE_STATE)
STATE = record(notes=SPAN, lines=SPAN, block=VOICE_BLOCK)


@kernel(PATCH, STATE, BATCH)
def play_formants(patch: Record, state: Record, batch: Record) -> None:
    tones, rows, block = items(batch.tones, TONE), batch.rows.audio, state.block
    for lane in range(LANES):
        tone, slot = tones[lane], batch.group * LANES + lane
        if not tone.is_sounding:
            continue
        note = items(state.notes, NOTE_STATE)[slot]
        if tone.is_starting:
            clear(note)
            start_noise(patch.noise, note.noise, items(state.lines, FLOAT), slot, random_word(tone.random))
        hz = min(max(abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz), LOWEST_HZ), patch.top_hz)
        block.tone, block.hz = address_of(tone), hz
        call(patch.voice_kernel, patch.voice_patch, note.voice, block)
        apply_noise(patch.noise, note.noise, block, rows[0, lane], rows[1, lane])
