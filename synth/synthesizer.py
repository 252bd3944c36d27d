"""`Synth`, the whole synthesizer as one Python object."""

import numbers
import os
import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from dsp.parameter_info import ParameterInfo
from synth.control.core import STEM_CHANNELS
from synth.control.performance import Performance, read_performance, rest_event, take_back
from synth.control.playback import Playback
from synth.errors import SynthError
from synth.forks import delaying_forks
from synth.library import catalog
from synth.library.settings import FEWEST_BUFFER_FRAMES, HIGHEST_RATE, LOWEST_RATE, MOST_BUFFER_FRAMES
from synth.midi.controls import CHANNELS
from synth.model.session import PARTS
from synth.parameters.listing import parameters_below
from synth.realtime.event import Event, Kind
from synth.studio.activity import Activity
from synth.studio.archive import Archive
from synth.studio.dispatcher import Dispatcher
from synth.studio.studio import Studio

if TYPE_CHECKING:
    import mido

    from synth.control.track import Track
    from synth.live.player import Player

_LONGEST_RENDER_S = 6 * 3600


def _number(value: Any, name: str, low: float, high: float, *, whole: bool) -> Any:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (is_number and low <= value <= high and (not whole or value == int(value))):
        kind = "a whole number" if whole else "a number"
        raise SynthError(f"{name} must be {kind} from {low} to {high}, not {value!r}")
    return int(value) if whole else float(value)


def _file_name(value: Any, name: str) -> str:
    if not isinstance(value, str | os.PathLike) or "\0" in os.fspath(value):
        raise SynthError(f"{name} must be a name or a path, not {value!r}")
    return str(os.fspath(value))


def _part(value: Any) -> int:
    return int(_number(value, "part", 0, PARTS - 1, whole=True))


def _frame(value: Any) -> int:
    return int(_number(value, "frame", 0, 2**62, whole=True))


def _seed(value: Any) -> int:
    return int(_number(value, "seed", -(2**64), 2**64, whole=True))


class Synth:
    """Sixteen parts, a mixer and effects. A new one is a General MIDI module.

    The same `seed` and the same calls give the same audio; with None, each synthesizer is a little different.
    """

    @delaying_forks()
    def __init__(self, sample_rate: int = 48000, seed: int | None = None) -> None:
        self.sample_rate: int = _number(sample_rate, "sample_rate", LOWEST_RATE, HIGHEST_RATE, whole=True)
        self._studio = Studio(self.sample_rate, secrets.randbits(32) if seed is None else _seed(seed))
        self.core = self._studio.core
        self._archive, self._dispatcher = Archive(self._studio), Dispatcher(self._studio)

    def __repr__(self) -> str:
        return f"<Synth {self.title!r}, {self.sample_rate} Hz, frame {self.frame}, voices {self.voices}>"

    # State

    @delaying_forks()
    def state(self) -> bytes:
        """The seed and the session, with every instrument written out and up to 32 MB of their recordings."""
        return self._archive.state()

    @delaying_forks()
    def restore(self, state: bytes) -> None:
        """Takes on a `state`, of any sample rate, and is then as after `reset`. If it fails, nothing has changed."""
        if not isinstance(state, bytes | bytearray | memoryview):
            raise SynthError(f"restore takes the bytes that `state` gave, not {type(state).__name__}")
        self._archive.restore(bytes(state), self._dispatcher.reset)

    def __getstate__(self) -> tuple[int, bytes]:
        return self.sample_rate, self.state()

    def __setstate__(self, pickled: tuple[int, bytes]) -> None:
        sample_rate, state = pickled
        Synth.__init__(self, sample_rate)
        self.restore(state)

    # Sounds and settings

    @delaying_forks()
    def load(self, source: str | os.PathLike[str] | Mapping[str, Any], part: int | None = 0) -> None:
        """Loads a preset, by name or path, into a part or with None into all. A session file sets every part.

        A dict stands for a file with those keys. Notes that are sounding ring out. If it fails, nothing has changed.
        """
        parts = range(PARTS) if part is None else [_part(part)]
        found = source if isinstance(source, Mapping) else catalog.resolve(_file_name(source, "source"))
        self._archive.load(found, parts)

    @delaying_forks()
    def reload(self, file: str | os.PathLike[str]) -> None:
        """Reads one of `files` again, as an edit that held notes follow. If it fails, nothing has changed."""
        self._archive.reload(Path(_file_name(file, "file")))

    @property
    def files(self) -> frozenset[Path]:
        """Those that the session, the set list's entries and all their instruments were read from."""
        return self._archive.files

    @delaying_forks()
    def file_of(self, part: int) -> Path | None:
        """The file that a part's instrument came from, even after edits. None if it has no file of its own."""
        return self._studio.sound(_part(part)).file

    @delaying_forks()
    def load_tuning(
        self, scale: str | os.PathLike[str] | None = None, keymap: str | os.PathLike[str] | None = None
    ) -> None:
        """Tunes all parts by a Scala `.scl` or an `.xsz` file, and a `.kbm`. With neither, equal temperament."""
        from synth.formats.tunings import read_tuning

        files = [None if each is None else Path(_file_name(each, "a tuning")) for each in (scale, keymap)]
        self.set("tuning", read_tuning(*files))

    @delaying_forks()
    def save(self, path: str | os.PathLike[str], part: int | None = None) -> None:
        """Writes the session as YAML, or one part's instrument. If it fails, a file that was there is untouched.

        While a session of the set list plays, that is the session with the list, unless `path` is the entry's own.
        """
        file = Path(_file_name(path, "path"))
        if part is None:
            self._archive.save_session(file)
        else:
            self._archive.save_instrument(_part(part), file)

    @delaying_forks()
    def get(self, path: str) -> Any:
        """A parameter's value, or a group of them as plain data."""
        return self._studio.get(str(path))

    @delaying_forks()
    def set(self, path: str, value: Any, frame: int | None = None) -> None:
        """Changes a parameter, such as `parts.0.layers.0.filter.cutoff_hz`, or a whole group.

        A list's item can go by its name, as in `parts.0.macros.brightness`. Held notes follow the change.
        With a `frame`, it waits until that many have been rendered.
        """
        if frame is None:
            self._studio.set(str(path), value)
        else:
            self._dispatcher.automation.schedule(str(path), value, _frame(frame))
            self._dispatcher.answer()

    @delaying_forks()
    def parameters(self, path: str = "") -> list[ParameterInfo]:
        """All that lie below a path now, each with its label, unit, default, limits, useful range and curve.

        One that cannot change the sound as things stand says why, in `inactive_reason`.
        """
        listed = parameters_below(str(path), self._studio.locate)
        snapshot = self._studio.snapshot()
        return list(map(Activity(snapshot.session, snapshot.sounds).explained, listed))

    @property
    def follows_programs(self) -> bool:
        """Whether program changes load instruments."""
        return self._studio.follows_programs

    @follows_programs.setter
    def follows_programs(self, follows: bool) -> None:
        self._studio.follows_programs = follows

    @property
    def title(self) -> str:
        """The name of what was loaded last, by a call or by a program change."""
        return self._studio.title

    @property
    def studio(self) -> Studio:
        """The models themselves, for the editor, which shows them and keeps their history."""
        return self._studio

    @property
    def archive(self) -> Archive:
        """The session's file, for the editor."""
        return self._archive

    # Live control

    def watch(self, callback: Callable[[], object]) -> Callable[[], None]:
        """Calls back after every change of the session or an instrument. Returns the way to stop.

        The call comes on the thread that made the change, which may be the MIDI thread: only take note of it.
        """
        return self._studio.watchers.add(callback)

    def watch_midi(self, callback: Callable[["mido.Message"], object]) -> Callable[[], None]:
        """The same for each message that is sent."""
        return self._dispatcher.watch(callback)

    @delaying_forks()
    def learn(self, path: str | None, low: float | None = None, high: float | None = None) -> None:
        """Binds the next controller that moves to a parameter, or to `next_sound` or `previous_sound`. None cancels.

        `low` and `high` are the values at the ends of its travel. The binding goes into the session's `midi_learn`.
        """
        low, high = (None if end is None else _number(end, "a range", -1e9, 1e9, whole=False) for end in (low, high))
        self._dispatcher.learner.learn(None if path is None else str(path), low, high)

    @property
    def learning(self) -> str | None:
        """The path that is waiting for a controller."""
        return self._dispatcher.learner.path

    # Playing

    def send(self, message: "mido.Message", frame: int | None = None, *, can_be_learned: bool = True) -> None:
        """Plays a MIDI message: now, or on that `frame` unless it is mixed already. Frames may come in any order.

        Messages for one frame keep their order.
        Without `can_be_learned` a `learn` waits on, as it should while a song's controllers move.
        """
        if not isinstance(getattr(message, "type", None), str):
            raise SynthError(f"send takes a mido.Message, not {message!r}")
        self._dispatcher.send(message, 0 if frame is None else _frame(frame), can_be_learned)

    def play(self, track: "Track", frame: int | None = None, ignored_programs: Sequence[int] = ()) -> Playback:
        """Plays a whole song's messages, from that `frame` or the next that is not mixed yet.

        Its program changes are skipped on the channels in `ignored_programs`.
        """
        return Playback(self.core, track, None if frame is None else _frame(frame), ignored_programs)

    def panic(self) -> None:
        """Fades all notes and tails within a few milliseconds, and lets go of the pedals and wheels.

        Messages that wait for a later frame still come.
        """
        with self.core.lock:
            self.core.post(Event(Kind.PANIC))
            self.core.flush()

    @property
    def performance(self) -> Performance:
        """What MIDI has moved, apart from the session. It never waits, nor makes the sound wait."""
        return read_performance(self.core, self._studio.session)

    def take_back(self, path: str) -> None:
        """Makes a setting in `performance.moved` heard as it stands, until MIDI next moves it."""
        take_back(self.core, str(path))

    def end_performance(self, channels: Iterable[int] | None = None) -> None:
        """Releases all notes, and undoes what MIDI has moved but for programs. Tails ring out as they were.

        With `channels`, counted from 0, the others keep their notes and controllers.
        """
        if channels is not None and not isinstance(channels, Iterable):
            raise SynthError(f"channels must be a list of numbers, not {channels!r}")
        given = range(CHANNELS) if channels is None else channels
        event = rest_event([_number(each, "a channel", 0, CHANNELS - 1, whole=True) for each in given])
        with self.core.lock:
            self.core.post(event)
            self.core.flush()

    @delaying_forks()
    def reset(self, seed: int | None = None) -> None:
        """Silence, frame 0, controllers at rest and nothing waiting. The session stays, and with None so does the seed.

        What follows sounds as from a new synthesizer. While it plays live, the count of frames goes on.
        """
        with self._studio.editing:
            snapshot = self._studio.snapshot()
            self._dispatcher.reset(snapshot if seed is None else snapshot._replace(seed=_seed(seed)))

    def next_sound(self, step: int = 1) -> None:
        """Moves round the session's set list or, without one, the factory presets. Live, it never waits."""
        step = _number(step, "step", -(2**31), 2**31, whole=True)
        if step:
            with self._studio.answering():
                self._dispatcher.stepper.next_sound(step)

    def go_to(self, position: int | None) -> None:
        """Moves to an entry of the set list, counted from 0, or with None to the parts of the session that has it."""
        with self._studio.answering():
            count = len(self._studio.set_list.entries)
            if position is not None and not count:
                raise SynthError("this session has no set list")
            position = None if position is None else _number(position, "position", 0, count - 1, whole=True)
            self._dispatcher.stepper.go_to(position)

    @property
    def set_list_position(self) -> int | None:
        """Of the entry that plays, counted from 0."""
        return self._studio.set_list.position

    def render(self, seconds: float) -> np.ndarray:
        """The next stretch of sound, neither limited nor clipped: float32 of shape (round(seconds * rate), 2)."""
        return self.render_frames(
            round(_number(seconds, "seconds", 0, _LONGEST_RENDER_S, whole=False) * self.sample_rate)
        )

    def render_frames(self, frames: int, channels: int = 2) -> np.ndarray:
        """More channels are the stems, after `core.enable_stems`."""
        frames = _number(frames, "frames", 0, _LONGEST_RENDER_S * self.sample_rate, whole=True)
        audio = np.empty((frames, _number(channels, "channels", 2, 2 + STEM_CHANNELS, whole=True)), np.float32)
        self.core.render_offline(audio)
        return audio

    @property
    def frame(self) -> int:
        """How many frames have been rendered."""
        return self.core.frame

    @property
    def voices(self) -> int:
        """How many notes are sounding."""
        return int(self.core.mixer["voices"])

    @property
    def is_silent(self) -> bool:
        """Whether all notes and the tails of all effects have ended."""
        return self.core.is_silent

    def live(
        self, device: str | None = None, buffer_frames: int | None = None, midi: Sequence[str] | str | None = ()
    ) -> AbstractContextManager["Player"]:
        """Plays on an audio output inside a `with` block, from `send` and from MIDI inputs.

        `device` and `midi` are parts of names. By default all inputs are opened; with None, none.
        """
        from synth.live.player import playing

        if buffer_frames is not None:
            buffer_frames = _number(
                buffer_frames, "buffer_frames", FEWEST_BUFFER_FRAMES, MOST_BUFFER_FRAMES, whole=True
            )
        return playing(self, device, buffer_frames, [midi] if isinstance(midi, str) else midi)

    # For the live player

    @property
    def dispatcher(self) -> Dispatcher:
        return self._dispatcher

    @delaying_forks()
    def go_live(self) -> bool:
        """Hands the rendering to a device, and lets program changes load in the background. False if it was so."""
        return self._studio.go_live()

    def poll(self) -> None:
        """Housekeeping, for the live player to call every few milliseconds."""
        self._dispatcher.answer()

    def fade_out(self) -> None:
        """Fades the output to silence within a tenth of a second, until `fade_in`."""
        self._set_faded_out(True)

    def fade_in(self) -> None:
        self._set_faded_out(False)

    def _set_faded_out(self, is_faded_out: bool) -> None:
        with self.core.lock:
            self.core.store(self.core.mixer["is_faded_out"], is_faded_out)
            self.core.flush()

    def close(self) -> None:
        """Ends live playing, once the device has stopped."""
        if self.core.has_device:
            raise SynthError("this synthesizer is playing on a device; that ends with the `with` block of `live`")
        self._studio.close()
