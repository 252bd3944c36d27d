"""A recording as a preset describes it, and a zone, which gives it keys and velocities."""

from dsp.data_file import AudioFile
from dsp.params import Inactive, Params, Reasons, number, setting
from dsp.scales import FADER_DB, KEY, SECONDS
from engines.common.layer import KeyRange, MidiRange

LONGEST_S = 3600
_LONGEST_FADE_S = 10


def _time(meaning: str, label: str) -> float | None:
    return number(None, 0, LONGEST_S, meaning, label, SECONDS.over(0, 10, "square"), baked=True)


class Recording(Params):
    """What is played of a file. Times count from the start of the file."""

    file: AudioFile | None = setting(
        None, "The recording: WAV, FLAC, AIFF, Ogg or MP3. Without one, a built-in tone.", "File"
    )
    root_key: float | None = number(
        None,
        0,
        127,
        "The key that plays it at its own pitch, with any fraction. Detected if not given.",
        "Root key",
        KEY,
        baked=True,
        front=True,
    )
    pitched: bool = setting(True, "If false, it sounds the same on every key, as a drum does.", "Pitched")
    start_s: float | None = _time("Where it starts. If not given, where the sound does.", "Start")
    end_s: float | None = _time("Where it ends. If not given, where the sound does.", "End")
    loop: bool | None = setting(
        None, "Whether it loops. If not given, it does if it has loop points or holds steady.", "Loop", front=True
    )
    loop_start_s: float | None = _time(
        "Where the loop starts. If not given, the WAV file's own loop, or one is found.", "Loop start"
    )
    loop_end_s: float | None = _time("Where the loop ends.", "Loop end")
    crossfade_s: float = number(
        0.1,
        0,
        _LONGEST_FADE_S,
        "How long the loop's end fades into its start.",
        "Crossfade",
        SECONDS.over(0, 2),
        baked=True,
    )

    def unused(self) -> Reasons:
        """The keys that play no part, once all that a zone leaves out is filled in."""
        looping = "loop_start_s loop_end_s crossfade_s"
        if not self.file:
            yield Inactive(f"start_s end_s loop {looping}", "Needs a file")
        if self.loop is False:
            yield Inactive(looping, "Needs a loop")
        if not self.pitched:
            yield Inactive("root_key", "Needs Pitched")

    def over(self, other: "Recording") -> "Recording":
        """Returns these settings, and the other's in place of those that are not given."""
        chosen = {name: other if getattr(self, name) is None else self for name in Recording.model_fields}
        return Recording.model_construct(**{name: getattr(source, name) for name, source in chosen.items()})

    def check_times(self) -> None:
        length_s = self.file.frames / self.file.sample_rate if self.file else None
        names = [name for name in ("start_s", "loop_start_s", "loop_end_s", "end_s") if getattr(self, name) is not None]
        for name, later in zip(names, [*names[1:], None], strict=False):
            time_s = getattr(self, name)
            if length_s is None:
                raise ValueError(f"{name} needs a `file`")
            if time_s >= length_s + (0.001 if name.endswith("end_s") else 0):
                raise ValueError(f"{name} is {time_s:g}, but {self.file} lasts {length_s:.3f} s")
            if time_s == 0 and name.endswith("end_s"):
                raise ValueError(f"{name} must be above 0; leave it out to play to the end")
            may_meet = (name, later) in (("start_s", "loop_start_s"), ("loop_end_s", "end_s"))
            if later and (time_s > getattr(self, later) or (time_s == getattr(self, later) and not may_meet)):
                raise ValueError(f"{name} must come before {later}")

    def frames(self) -> int:
        """The most that it can have."""
        if not self.file:
            return 0
        end = self.file.frames if self.end_s is None else self.end_s * self.file.sample_rate
        return round(end - (self.start_s or 0) * self.file.sample_rate)


class Zone(Recording):
    """One of a layer's recordings. What it does not say, it takes from the layer."""

    pitched: bool | None = setting(None, "Whether it follows the keys. If not given, as the layer.", "Pitched")  # type: ignore[assignment]
    crossfade_s: float | None = number(  # type: ignore[assignment]
        None,
        0,
        _LONGEST_FADE_S,
        "How long the loop's end fades into its start. If not given, as the layer.",
        "Crossfade",
        SECONDS.over(0, 2),
        baked=True,
    )
    keys: KeyRange = setting(
        (0, 127), "The lowest and highest key. Where zones overlap, the nearest root plays.", "Keys", front=True
    )
    velocities: MidiRange = setting((0, 127), "The softest and hardest velocity.", "Velocities", front=True)
    volume_db: float = number(
        0, -120, 60, "Its level beside the other zones.", "Volume", FADER_DB, baked=True, front=True
    )
