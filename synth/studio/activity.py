"""The inactive parameters of a session with its sounds, for `Synth.parameters` and the editor."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from dsp.parameter_info import ParameterInfo
from synth.errors import SynthError
from synth.model.session import Session
from synth.parameters import paths
from synth.parameters.activity import Found, inactive_in_part, inactive_in_session, reason_at
from synth.studio.parameter_paths import split
from synth.studio.sounds import Sound


class Activity:
    """Each answer is made when it is first needed."""

    def __init__(self, session: Session, sounds: Sequence[Sound | None]) -> None:
        self._session, self._sounds = session, sounds
        self._found: dict[int | None, Found] = {}
        self._learned: defaultdict[int | None, list[str]] = defaultdict(list)
        for binding in session.midi_learn:
            with suppress(SynthError):  # it waits for a sound that has this path
                part, steps = self._numbered(binding.path)
                self._learned[part].append(".".join(steps))

    def inputs(self, part: int | None) -> object:
        """All that `found` depends on."""
        if part is None:
            return self._session, self._learned[None]
        sound = self._sounds[part]
        return self._session.parts[part], sound and sound.instrument, self._learned[part]

    def found(self, part: int | None) -> Found:
        """For None, the session's own. For a part, what depends on its instrument, by paths from the part."""
        if part not in self._found:
            if part is None:
                self._found[None] = inactive_in_session(self._session, self._learned[None])
            elif sound := self._sounds[part]:
                self._found[part] = inactive_in_part(self._session.parts[part], sound.instrument, self._learned[part])
        return self._found.get(part, {})

    def explained(self, info: ParameterInfo) -> ParameterInfo:
        """With its `inactive_reason`."""
        part, steps = self._numbered(info.path)
        if part is not None:
            steps = ["parts", str(part), "instrument", *steps]
        reason = reason_at(self.found(None), steps)
        if not reason and steps[0] == "parts":
            reason = reason_at(self.found(int(steps[1])), steps[2:])
        return replace(info, inactive_reason=reason) if reason else info

    def _numbered(self, path: str) -> tuple[int | None, list[str]]:
        part, steps = split(self._session, path)
        sound = None if part is None else self._sounds[part]
        return part, paths.numbered(sound.instrument if sound else self._session, steps, path)
