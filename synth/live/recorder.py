"""Recording what is played: the sound, the MIDI or both, from the first note on and in step with each other."""

import threading
import warnings
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Self

import mido
import numpy as np
import soundfile

from synth.control.core import Core
from synth.errors import SynthError, SynthWarning
from synth.formats.audio_file import check_format, write_audio
from synth.formats.takes import MidiTake, WavTake, refuse_existing
from synth.midi.kinds import is_press

_WRITE_EVERY_S = 0.1
_SAVE_MIDI_EVERY_S = 0.5
_AUDIBLE = 1e-6
_MIDI_SUFFIXES = (".mid", ".midi")


def check_takes(audio: Path | None, midi: Path | None, sample_rate: int) -> None:
    """Refuses what `Recorder` would, before anything is opened."""
    if audio:
        check_format(audio, sample_rate)
    if midi and midi.suffix.lower() not in _MIDI_SUFFIXES:
        raise SynthError(f"{midi}: a MIDI file's name must end in .mid")
    for path in filter(None, (audio, audio and _growing(audio), midi)):
        refuse_existing(path)
        if not path.parent.is_dir():
            raise SynthError(f"{path}: cannot write it: there is no folder {path.parent}")


def _growing(audio: Path) -> Path:
    """The file that grows during the take. Only WAV is valid at every moment, so other formats are made from it."""
    return audio if audio.suffix.lower() == ".wav" else audio.with_name(f"{audio.name}.wav")


def _warn(text: str) -> None:
    warnings.warn(text, SynthWarning, stacklevel=2)


class Recorder:
    """Records inside a `with` block, in a thread of its own. If nothing was played, it leaves no file.

    Set `is_paused` to leave a stretch out. Give `hear` the messages for the MIDI file. `warn` is told of trouble.
    """

    def __init__(
        self, core: Core, audio: Path | None, midi: Path | None = None, warn: Callable[[str], None] = _warn
    ) -> None:
        check_takes(audio, midi, core.sample_rate)
        self.is_paused = False
        self.has_started = False
        self.has_failed = False
        self.files: list[Path] = []  # that it has left, once it is closed
        self._core, self._warn = core, warn
        self._audio_path, self._midi_path = audio, midi
        self._audio: WavTake | None = None
        self._midi: MidiTake | None = None
        self._heard: deque[tuple[int, mido.Message]] = deque()
        self._waiting: list[tuple[int, mido.Message]] = []  # for their frames, which may come in any order
        self._frames = 0  # recorded
        self._resumed_frame = 0  # on the synthesizer's count: where the recording began, or its last pause ended
        self._midi_saved_s, self._has_unsaved_midi = 0.0, False
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="halosynth-recorder", daemon=True)

    def __enter__(self) -> Self:
        with ExitStack() as undoing:
            undoing.callback(self._finish)
            if self._audio_path:
                self._audio = WavTake(_growing(self._audio_path), self._core.sample_rate)
            if self._midi_path:
                self._midi = MidiTake(self._midi_path)
            self._tape = self._core.tape()
            self._frame, _ = self._tape.read()
            self._thread.start()
            undoing.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._closing.set()
        self._thread.join()
        self._finish()

    @property
    def seconds(self) -> float:
        return self._frames / self._core.sample_rate

    def hear(self, message: mido.Message, frame: int) -> None:
        if self._midi and not self.has_failed:
            self._heard.append((frame, message))

    def _run(self) -> None:
        try:
            while not self._closing.wait(_WRITE_EVERY_S):
                self._write()
            self._write()
            if self._midi:
                self._midi.save(self.seconds)
        except SynthError as error:  # the recording ends, and the sound goes on
            self.has_failed = True
            self._warn(f"{error}; the recording ends here")

    def _write(self) -> None:
        first, audio = self._tape.read()
        end, lost_frames = first + len(audio), first - self._frame
        self._frame = end
        self._waiting += [self._heard.popleft() for _ in range(len(self._heard))]
        heard = sorted((each for each in self._waiting if each[0] < end), key=lambda each: each[0])
        self._waiting = [each for each in self._waiting if each[0] >= end]
        if self.is_paused:
            first = end
            heard = [each for each in heard if not is_press(each[1])]  # releases and controllers still count
        elif not self.has_started:
            onsets = [frame for frame, message in heard if is_press(message)]
            onsets += (first + np.flatnonzero(np.abs(audio).max(axis=1) > _AUDIBLE)[:1]).tolist()
            first, self.has_started = max(min(onsets, default=end), first), bool(onsets)
        elif lost_frames:
            self._add_silence(lost_frames)
        if self.is_paused or not self._frames:
            self._resumed_frame = first
        if self._midi:
            self._write_midi(self._midi, heard, first)
        if self._audio and first < end:
            self._audio.add(audio[first - end :])
        self._frames += end - first

    def _write_midi(self, take: MidiTake, heard: list[tuple[int, mido.Message]], first_frame: int) -> None:
        for frame, message in heard:
            # JACK's messages are heard of after they have sounded, so one may belong to audio that is written already.
            offset_frames = max(frame, self._resumed_frame) - first_frame
            take.add(self.seconds + offset_frames / self._core.sample_rate, message)
        self._has_unsaved_midi |= bool(heard)
        is_due = not self._midi_saved_s or self.seconds - self._midi_saved_s > _SAVE_MIDI_EVERY_S or self.is_paused
        if self._has_unsaved_midi and self.has_started and is_due:
            take.save(self.seconds)
            self._midi_saved_s, self._has_unsaved_midi = self.seconds, False

    def _add_silence(self, frames: int) -> None:
        rate = self._core.sample_rate
        self._warn(f"the disk stalled, so the recording has {frames / rate:.1f} s of silence")
        self._frames += frames
        for left in range(frames, 0, -rate):
            if self._audio:
                self._audio.add(np.zeros((min(left, rate), 2), np.float32))

    def _finish(self) -> None:
        if self._audio:
            self._audio.close()
        self.files = [take.path for take in (self._audio, self._midi) if take]
        if not self.has_started:
            while self.files:
                self.files.pop().unlink(missing_ok=True)
        elif self._audio and self._audio_path and self._audio.path != self._audio_path:
            refuse_existing(self._audio_path)
            blocks = soundfile.blocks(self._audio.path, 1 << 16, dtype="float32")
            write_audio(self._audio_path, blocks, self._core.sample_rate)
            self._audio.path.unlink()
            self.files[0] = self._audio_path
