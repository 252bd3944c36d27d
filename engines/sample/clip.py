"""From a file to a clip: trimmed, with a root, and ending in its loop if it has one."""

from typing import NamedTuple

import numpy as np

from dsp.analysis.mono import mono_of
from dsp.analysis.pitch import NoPitchError, note_pitch
from engines.sample import loops
from engines.sample.built_in import PERIOD, RATE, built_in_tone
from engines.sample.root import root_pitch, spoken_pitch
from engines.sample.zone import Recording

_ONSET = 10 ** (-46 / 20)  # a sound begins at this share of its peak
_TAIL = 10 ** (-80 / 20)
LEAD_S = 0.002  # kept before the onset, for the layer to fade in over
_FADE_OUT_S = 0.005
_LOUDEST_ROOM = 10 ** (-20 / 20)  # the loudest room noise, as a share of the peak
_ROOM_S = 0.05  # the noise before a note is measured over this long
_WHOLE_PERIODS = 0.02
_HEARD_S = 1  # a note's pitch is judged over this long


class Clip(NamedTuple):
    audio: np.ndarray  # (1 or 2, frames)
    rate: int
    root_hz: float  # 0 if it is unpitched
    loop_length: int  # 0 if it has none

    def continued(self, frames: int) -> np.ndarray:
        """The audio, and so many frames of what follows it: the loop, or silence."""
        if not self.loop_length:
            return np.pad(self.audio, ((0, 0), (0, frames)))
        return np.hstack([self.audio, self.audio[:, np.arange(frames) % self.loop_length - self.loop_length]])


def clip_of(recording: Recording, lead_s: float) -> Clip:
    """Keeps `lead_s` of the silence before the onset. Raises ValueError if the file cannot be played as described."""
    if not recording.file:
        given_hz = _given_root_hz(recording)
        return Clip(built_in_tone(), RATE, RATE / PERIOD if given_hz is None else given_hz, PERIOD)
    rate, frames = recording.file.sample_rate, recording.file.frames
    first, last = _frame(recording.start_s, rate, 0), _frame(recording.end_s, rate, frames)
    audio = recording.file.read(first, last).T
    if len(audio) > 2:
        audio = np.stack([audio[0::2].mean(axis=0), audio[1::2].mean(axis=0)])
    if not audio.size or np.ptp(audio, axis=1).max() < 1e-6:
        raise ValueError(f"{recording.file} holds only silence" + " between those times" * (last - first < frames))
    audio = audio - audio.mean(axis=1, keepdims=True, dtype=float).astype(audio.dtype) * _has_offset(audio)

    given = _given_loop(recording, first, first + audio.shape[1])
    start, end = _sounding(recording, audio, rate, given, lead_s)
    audio, given = audio[:, start:end], given and (given[0] - start, given[1] - start)
    root_hz = _root_hz(recording, audio, rate, given)
    crossfade = round(recording.crossfade_s * rate)
    if given:
        loop = loops.in_phase(audio, given, rate / root_hz) if root_hz else given
    elif _is_held(audio, rate) if recording.loop is None else recording.loop:
        loop = (0, audio.shape[1]) if _loops_whole(recording, audio, rate) else loops.find_loop(audio, rate, crossfade)
        audio = loops.levelled(audio, loop, rate)
    else:
        size = min(round(_FADE_OUT_S * rate), audio.shape[1] // 4)
        audio[:, audio.shape[1] - size :] *= np.cos(np.linspace(0, np.pi / 2, size)) ** 2
        return Clip(audio, rate, root_hz, 0)
    audio, loop_length = loops.joined(audio, loop, crossfade, rate)
    clip = Clip(audio, rate, root_hz, loop_length)
    return _tuned_to_its_loop(clip) if _given_root_hz(recording) is None else clip


def _frame(time_s: float | None, rate: int, otherwise: int) -> int:
    return otherwise if time_s is None else round(time_s * rate)


def _has_offset(audio: np.ndarray) -> bool:
    """The mean of a drum or of speech is no offset, and taking it away would lift their silences."""
    stretches = np.array_split(np.abs(audio).max(axis=0), max(audio.shape[1] // 1024, 1))
    return bool(min(stretch.max() for stretch in stretches) > 0.5 * np.abs(audio.mean(axis=1)).max())


def _given_loop(recording: Recording, first: int, last: int) -> loops.Loop | None:
    """The loop that is given by the preset or else by the file, counted from `first`."""
    if not recording.file or recording.loop is False:
        return None
    if recording.loop_start_s is None and recording.loop_end_s is None:
        loop = loops.embedded_loop(recording.file.path)
        return (loop[0] - first, loop[1] - first) if loop and first <= loop[0] and loop[1] <= last else None
    rate = recording.file.sample_rate
    start, end = _frame(recording.loop_start_s, rate, first), min(_frame(recording.loop_end_s, rate, last), last)
    if end - start < 2:
        raise ValueError(f"the loop of {recording.file} is shorter than two samples")
    return start - first, end - first


def _loops_whole(recording: Recording, audio: np.ndarray, rate: int) -> bool:
    """A rhythm or a waveform does."""
    return bool(recording.loop) and (not recording.pitched or _is_waveform(audio, rate))


def _onset(sizes: np.ndarray, rate: int) -> int:
    """The first frame that rises out of silence, or out of a room's steady noise. A swell is not steady."""
    room = sizes[: round(_ROOM_S * rate)].max()
    if _ONSET / 2 < room / sizes.max() < _LOUDEST_ROOM / 2:
        onset = int(np.argmax(sizes > 2 * room))
        early, _, late, _ = np.array_split(sizes[:onset], 4)
        if late.mean() < 1.15 * early.mean():
            return onset
    return int(np.argmax(sizes > _ONSET * sizes.max()))


def _sounding(
    recording: Recording, audio: np.ndarray, rate: int, loop: loops.Loop | None, lead_s: float
) -> tuple[int, int]:
    """The frames to keep. Silence at the start would be felt as latency."""
    sizes, length = np.abs(audio).max(axis=0), audio.shape[1]
    if not loop and _loops_whole(recording, audio, rate):
        return 0, length  # its rests count
    start = max(_onset(sizes, rate) - round(lead_s * rate), 0)
    end = length - int(np.argmax(sizes[::-1] > _TAIL * sizes.max()))
    start = start if recording.start_s is None else 0
    return (min(start, loop[0]), length) if loop else (start, end)


def _given_root_hz(recording: Recording) -> float | None:
    if not recording.pitched:
        return 0.0
    return None if recording.root_key is None else 440 * 2 ** ((recording.root_key - 69) / 12)


def _root_hz(recording: Recording, audio: np.ndarray, rate: int, loop: loops.Loop | None) -> float:
    if (given_hz := _given_root_hz(recording)) is not None:
        return given_hz
    if not loop and recording.loop and _is_waveform(audio, rate):
        return _detected_hz(recording, _held(Clip(audio, rate, 0, audio.shape[1])), rate)
    try:
        return _detected_hz(recording, mono_of(audio), rate)
    except ValueError:
        if not loop or loop[1] - loop[0] >= loops.SINGLE_CYCLE_S * rate:
            raise
        return _detected_hz(recording, _held(Clip(audio[:, : loop[1]], rate, 0, loop[1] - loop[0])), rate)


def _detected_hz(recording: Recording, mono: np.ndarray, rate: int) -> float:
    try:
        return root_pitch(mono, rate)
    except NoPitchError as error:
        raise ValueError(
            f"cannot find the root of {recording.file}: {error}. Give its `root_key`, or write `pitched: false`"
        ) from None


def _held(clip: Clip) -> np.ndarray:
    """The clip in mono, with enough of its loop to be judged by: a few periods have no pitch until they repeat."""
    return mono_of(clip.continued(max(_HEARD_S * clip.rate - clip.audio.shape[1], 0)))


def _tuned_to_its_loop(clip: Clip) -> Clip:
    """A short loop is a whole number of frames, and so seldom quite in tune with the note that it was cut from."""
    if clip.audio.shape[1] >= _HEARD_S * clip.rate:
        return clip
    try:
        held_hz = root_pitch(_held(clip), clip.rate)
    except NoPitchError:
        return clip
    return clip._replace(root_hz=held_hz) if abs(np.log2(held_hz / clip.root_hz)) < 1 / 12 else clip


def _is_waveform(audio: np.ndarray, rate: int) -> bool:
    """Short, and whole periods for all that can be told. A scrap cut from a note would buzz if it looped whole."""
    if audio.shape[1] >= loops.SINGLE_CYCLE_S * rate:
        return False
    try:
        periods = note_pitch(mono_of(audio), rate) * audio.shape[1] / rate
    except NoPitchError:
        return True
    return abs(periods - round(periods)) < _WHOLE_PERIODS


def _is_held(audio: np.ndarray, rate: int) -> bool:
    """A word can be as level as a blown note, but it would stutter if it looped."""
    return loops.holds_steady(audio, rate) and not spoken_pitch(mono_of(audio), rate)
