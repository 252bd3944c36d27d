"""The mixer's tempo and beat, as events set them in the middle of a quantum."""

from dsp.native.kernel import routine
from dsp.native.records import Record


@routine
def set_beat(mixer: Record, beat: float, frame: int) -> None:
    """The mixer keeps the beat at the start of the next quantum."""
    mixer.tempo.beats = max(beat + (mixer.frames_mixed - frame) / mixer.sample_rate * mixer.tempo.beats_per_s, 0.0)


@routine
def set_tempo(mixer: Record, bpm: float) -> None:
    tempo, frame = mixer.tempo, mixer.timeline.frame
    beat = tempo.beats + (frame - mixer.frames_mixed) / mixer.sample_rate * tempo.beats_per_s
    tempo.beats_per_s = min(max(bpm, 1.0), 10000.0) / 60
    set_beat(mixer, beat, frame)
    mixer.is_tempo_ringing_out = False


@routine
def rest_tempo(mixer: Record) -> None:
    """If the performance has ended, goes back to the session's."""
    if mixer.is_tempo_ringing_out:
        set_tempo(mixer, float(mixer.tempo_bpm))
