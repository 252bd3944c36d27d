"""What a user need not type each time: a YAML file in their config folder."""

import json
import os
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from dsp.params import Params
from synth.errors import SynthError
from synth.formats.text import read_text, replacing
from synth.formats.yaml_reader import parse_yaml
from synth.places import settings_file
from synth.validation.problems import validated

LOWEST_RATE, HIGHEST_RATE = 16000, 192000
FEWEST_BUFFER_FRAMES, MOST_BUFFER_FRAMES = 16, 8192


class Settings(Params):
    """The user's settings. Each has the name of the option of `play` that overrides it."""

    device: str | None = None
    midi: tuple[str, ...] = ()
    rate: Annotated[int | None, Field(ge=LOWEST_RATE, le=HIGHEST_RATE)] = None
    buffer: Annotated[int | None, Field(ge=FEWEST_BUFFER_FRAMES, le=MOST_BUFFER_FRAMES)] = None
    bank_folders: tuple[str, ...] = ()

    def overridden(self, **options: Any) -> "Settings":
        """These settings, with each replaced for which a value other than None is given."""
        given = {name: value for name, value in options.items() if value is not None}
        return validated(Settings, self.model_dump() | given)

    def bank_paths(self) -> list[Path]:
        """The bank folders as paths. A relative one starts from the settings file."""
        return [settings_file().parent / os.path.expanduser(folder) for folder in self.bank_folders]  # noqa: PTH111


def read_settings() -> Settings:
    file = settings_file()
    if not os.path.exists(file):  # noqa: PTH110 (`Path.exists` raises where it may not look)
        return Settings.model_construct()
    try:
        root = parse_yaml(read_text(file), str(file))
        if not isinstance(root.value, dict | None):
            raise SynthError(f"{file}: settings are lines such as `buffer: 256`")
        return validated(Settings, root.value or {}, str(file), written=root)
    except SynthError as error:
        raise SynthError(f"{error}\nMend the settings file, or delete it to go back to the defaults") from None


def write_settings(settings: Settings) -> None:
    file = settings_file()
    file.parent.mkdir(parents=True, exist_ok=True)
    values = settings.model_dump(exclude_defaults=True)
    text = "".join(f"{name}: {json.dumps(value, ensure_ascii=False)}\n" for name, value in values.items())
    with replacing(file) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="surrogateescape")
