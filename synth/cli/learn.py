"""MIDI learn from the command line, and keeping what was learned."""

import time
from collections.abc import Callable, Sequence
from pathlib import Path

import mido

from synth.errors import SynthError
from synth.formats import documents
from synth.formats.text import read_text, replacing
from synth.formats.text_style import in_style_of
from synth.formats.yaml_reader import parse_yaml
from synth.formats.yaml_writer import yaml_text
from synth.library import catalog
from synth.model.session import Binding
from synth.studio.archive import entry_to_save
from synth.synthesizer import Synth

_AT_REST_S = 0.7  # or the knob that is still turning would be learned for the next path too
_KEY = "midi_learn"


class LearnPrompter:
    """Asks for a controller for each path in turn. Call `advance` several times a second, and give `hear` the MIDI."""

    def __init__(self, synth: Synth, paths: Sequence[str], say: Callable[[str], None], save: Callable[[], str]) -> None:
        for path in paths:  # a bad one is refused before the show
            synth.learn(path)
            synth.learn(None)
        self._synth, self._say, self._save = synth, say, save
        self._paths = list(paths)
        self._asked: str | None = None
        self._moved_at_s: dict[tuple[int, int], float] = {}  # by channel and controller, since the last path was asked
        self._learned: tuple[int, int] | None = None

    def hear(self, message: mido.Message, _frame: int) -> None:
        if message.type == "control_change":
            self._moved_at_s[message.channel + 1, message.control] = time.monotonic()

    def advance(self) -> None:
        if self._asked:
            self._confirm(self._asked)
        elif self._paths and (not self._learned or time.monotonic() - self._moved_at_s[self._learned] > _AT_REST_S):
            self._asked, self._moved_at_s = self._paths.pop(0), {}
            self._synth.learn(self._asked)
            self._say(f"Learn: move a controller for {self._asked}")

    def _confirm(self, path: str) -> None:
        """The new binding reaches the session a moment after its controller has moved."""
        for binding in () if self._synth.learning else self._synth.get(_KEY):
            source = binding["channel"], binding["controller"]
            if binding["path"] == path and source in self._moved_at_s:
                self._asked, self._learned = None, source
                self._say("Learned: controller {1} on channel {0} moves {2}".format(*source, path))
                self._say(self._save())
                return


def write_bindings(synth: Synth, file: Path) -> None:
    """Writes what was learned into the gig's `file`, and the knobs of a listed session that plays into its own."""
    now = synth.studio.snapshot()
    entry = entry_to_save(now)
    if now.gig and entry.file and entry.file != file.resolve():
        knobs = entry.session.midi_learn
        if knobs != getattr(documents.read(entry.file), _KEY, None):
            if entry.file.suffix.lower() not in catalog.YAML_SUFFIXES:
                raise SynthError(f"{entry.file}: only a YAML session can keep learned controllers")
            _replace_bindings(knobs, entry.file)
    _replace_bindings((now.gig or now.playing).session.midi_learn, file)


def _replace_bindings(learned: Sequence[Binding], file: Path) -> None:
    """All other lines of the file stay as someone wrote them."""
    data = [each.model_dump(mode="json") for each in learned]
    text = read_text(file)
    lines, root = text.removesuffix("\n").split("\n"), parse_yaml(text, str(file))
    first = end = len(lines)
    if old := root.children.get("midi-learn"):
        first = old.line - 1
        end = min((each.line - 1 for each in root.children.values() if each.line > old.line), default=len(lines))
        while not lines[end - 1].strip() or lines[end - 1].startswith("#"):  # these are about the next key
            end -= 1
    bindings = [{name: value for name, value in each.items() if value is not None} for each in data]
    lines[first:end] = yaml_text({_KEY: bindings}).splitlines()
    before = documents.read(file).model_dump(mode="json")
    with replacing(file) as temporary:
        temporary.write_bytes(in_style_of(file, "\n".join([*lines, ""])))
        try:
            is_right = documents.read(temporary).model_dump(mode="json") == before | {_KEY: data}
        except SynthError:
            is_right = False
        if not is_right:
            raise SynthError(f"{file}: its layout has no place for `{_KEY}`; give --save-session another file")
