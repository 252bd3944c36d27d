"""Instruments and sessions that are dropped on the page. They join the user's presets, and then load like any other."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from synth.editor import data_files
from synth.editor.feature import Feature
from synth.editor.protocol import Message, command
from synth.editor.uploads import Upload, Uploads
from synth.errors import SynthError, SynthWarning
from synth.formats import documents
from synth.formats.zyn.banks import title_of
from synth.library import catalog, user_banks
from synth.model.instrument import Instrument
from synth.model.session import Session
from synth.model.spelling import quoted, slug

BANK = "Dropped"

_LONGEST_TITLE = 50  # leaves room for a number


def _read(upload: Upload) -> Instrument | Session:
    """The page sends one file, and may not name others, so the preset must need nothing beyond the library."""
    advice = f"to use it, copy {upload.name} and its files into {catalog.user_folder()}"
    try:
        model = documents.read(upload.file)
    except SynthError as error:
        text = upload.with_original_names(str(error))
        if (beside := str(upload.file.parent)) in text:
            text = (
                f"{upload.name} needs {text.partition(beside)[2][1:].splitlines()[0]}, which was not dropped; {advice}"
            )
        raise SynthError(text) from None
    try:
        data_files.check_allowed(model, ())
    except SynthError:
        raise SynthError(f"{upload.name} needs recordings that are not in the library; {advice}") from None
    if isinstance(model, Session):
        known = {form for name in catalog.names() for form in (name, name.rpartition("/")[2])}
        for name in (*(part.instrument for part in model.parts), *model.set_list):
            if isinstance(name, str) and name not in known and "/".join(map(slug, name.split("/"))) not in known:
                raise SynthError(f"{upload.name} needs {quoted(name)}, which is not in the library; {advice}")
    return model


def _kept(model: Instrument | Session, title: str) -> catalog.Entry:
    """Nothing is replaced: the same preset is found again, and another of that name gets a number."""
    with suppress(user_banks.NameTakenError):
        user_banks.create_bank(BANK)
    bank = next(bank for bank in catalog.user_banks() if slug(bank.name) == slug(BANK))
    for entry in bank.entries():
        with suppress(SynthError):
            if slug(entry.title).startswith(slug(title)):
                old = documents.read(entry.path)
                if old == model.model_copy(update={"name": old.name}):
                    return entry
    numbers = count(2)
    name = title
    while True:
        try:
            return user_banks.save(model, name, BANK)
        except user_banks.NameTakenError:
            name = f"{title} {next(numbers)}"


class DroppedPresets(Feature):
    def __init__(self, uploads: Uploads, on_new_preset: Callable[[], None]) -> None:
        self._uploads, self._on_new_preset = uploads, on_new_preset

    @command
    def keep_preset(self, upload: int) -> Message:
        """Returns the preset's name, for `load`."""
        given = self._uploads.take(upload)
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", SynthWarning)
                model = _read(given)
        finally:
            given.file.unlink()
        own_name = model.name if slug(model.name) not in ("", slug(given.file.name)) else title_of(Path(given.name))
        entry = _kept(model, own_name[:_LONGEST_TITLE])
        self._on_new_preset()
        remarks = [given.with_original_names(str(each.message)) for each in caught if each.category is SynthWarning]
        return {"name": entry.name, "title": entry.title, "bank": BANK, "warnings": remarks}
