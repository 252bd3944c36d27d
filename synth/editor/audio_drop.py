"""An audio file that is dropped on the page, and its way through an instrument's effects."""

import threading
from contextlib import suppress
from itertools import count
from pathlib import Path, PurePath
from typing import Literal, NamedTuple

from effects.effect import Effect
from synth.editor.background import Background, StoppedError
from synth.editor.downloads import Downloads
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message, PartNumber, command
from synth.editor.uploads import Upload, Uploads
from synth.errors import SynthError
from synth.formats.audio_file import SUFFIXES
from synth.formats.audio_reader import reading_audio
from synth.fx.files import FileJob
from synth.studio.sounds import Sound


class Result(NamedTuple):
    file: Path
    effects: tuple[Effect, ...]
    tempo_bpm: float

    @property
    def playable(self) -> Path:
        """Browsers cannot play AIFF, so the page's player gets a copy."""
        return self.file.with_suffix(".wav") if self.file.suffix in (".aiff", ".aif") else self.file


def _effects_of(sound: Sound | None) -> tuple[Effect, ...]:
    return tuple(each for each in (sound.instrument.effects if sound else ()) if not each.bypass)


class AudioDrop(Feature):
    """Its commands run on the thread of the edits. The file stays, so that it can be run again with other effects."""

    def __init__(self, history: History, uploads: Uploads, downloads: Downloads) -> None:
        self._history, self._uploads, self._downloads = history, uploads, downloads
        self._source: Upload | None = None
        self._numbers = count(1)
        self._working = Background("effects", self._fail)
        self.result: Result | None = None
        self._fresh: tuple[object, object, list[int]] = None, None, []  # for that result and state
        self.overview: Message | None = None  # replaced as a whole, as other threads read it
        self.share: float | None = None  # how much is processed, from 0 to 1; None when idle

    def status(self) -> Message:
        return {"audio_share": self.share, "audio_fresh_parts": self._fresh_parts()}

    def _fresh_parts(self) -> list[int]:
        """Those whose effects would give the result again."""
        result, state = self.result, self._history.state
        if self._fresh[0] is not result or self._fresh[1] is not state:
            parts = []
            if result and result.tempo_bpm == state.session.master.tempo_bpm:
                parts = [part for part, sound in enumerate(state.sounds) if _effects_of(sound) == result.effects]
            self._fresh = result, state, parts
        return self._fresh[2]

    def messages(self) -> dict[str, Message]:
        return {"audio_file": {"audio": self.overview}}

    def close(self) -> None:
        self._working.stop()

    @command
    def open_audio(self, upload: int) -> None:
        """Makes an upload the source. If it is not audio, the source before it stays."""
        source = self._uploads.take(upload)
        try:
            with reading_audio(source.file, lambda _: None) as audio:
                facts = {"length_s": audio.length_s, "sample_rate": audio.sample_rate, "channels": audio.channels}
        except SynthError as error:
            source.file.unlink()
            raise SynthError(source.with_original_names(str(error))) from None
        self._discard_result()
        if self._source:
            self._source.file.unlink()
        self._source, self.overview = source, {"source": {"name": source.name, **facts}}

    @command
    def process_audio(
        self,
        part: PartNumber,
        suffix: Literal[".wav", ".flac", ".aiff", ".ogg", ".mp3"] | None = None,
        widen: bool = False,
    ) -> None:
        """Without a `suffix` the result has the source's. With `widen`, mono becomes stereo."""
        source, state = self._source, self._history.state
        if not (source and self.overview):
            raise SynthError("drop an audio file on the page first")
        self._discard_result()
        named, sound, number = PurePath(source.name), state.sounds[part], next(self._numbers)
        ending = suffix or (named.suffix.lower() if named.suffix.lower() in SUFFIXES else ".wav")
        name, effects = f"{named.stem}-fx{ending}", _effects_of(sound)
        result = Result(source.file.with_name(f"result-{number}{ending}"), effects, state.session.master.tempo_bpm)
        channels = 2 if widen and self.overview["source"]["channels"] == 1 else None
        job = FileJob(source.file, result.file, effects, channels=channels, tempo_bpm=result.tempo_bpm)

        def with_original_names(text: str) -> str:
            return source.with_original_names(text).replace(str(result.file), name)

        def process(stopping: threading.Event) -> None:
            def show_share(share: float) -> None:
                if stopping.is_set():
                    raise StoppedError
                self.share = round(share, 2)

            try:
                outcome, self.result = job.run(show_share), result
                offered = playable = self._downloads.offer(result.file, name)
                if result.playable != result.file:
                    FileJob(result.file, result.playable, ()).run(lambda _: show_share(1))
                    playable = self._downloads.offer(result.playable, name)
                about = {"name": name, "number": offered, "playable": playable, "suffix": suffix, "widen": widen}
                warnings = list(map(with_original_names, outcome.warnings))
                types = [each.type for each in effects]
                self._show(result=outcome._asdict() | about | {"effects": types, "warnings": warnings})
            except SynthError as error:
                raise SynthError(with_original_names(str(error))) from None
            finally:
                self.share = None

        self.share = 0
        self._working.start(process)

    @command
    def stop_audio(self) -> None:
        self._working.stop()

    def _show(self, **news: object) -> None:
        self.overview = self.overview and {"source": self.overview["source"], **news}

    def _fail(self, error: str) -> None:
        self._show(error=error)

    def _discard_result(self) -> None:
        self._working.stop()
        old, self.result = self.result, None
        self._show()
        for file in {old.file, old.playable} if old else ():
            with suppress(OSError):  # Windows keeps a file that is being downloaded
                file.unlink()
