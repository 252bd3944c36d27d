"""Which saved sessions use a preset."""

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from synth.errors import SynthError
from synth.library import catalog


def sessions_using(files: Collection[Path], sessions: Iterable[Path]) -> list[str]:
    """The titles of those `sessions` that name one of `files`, in a part or in the set list, and are not among them."""
    wanted, titles = set(map(os.path.realpath, files)), {}
    for session in sessions:
        description = catalog.DESCRIPTIONS.of(session)
        for name in description.presets if os.path.realpath(session) not in wanted else ():
            with suppress(SynthError):
                if os.path.realpath(catalog.resolve(name, beside=session)) in wanted:
                    titles[os.path.realpath(session)] = description.title or session.stem
                    break
    return list(titles.values())
