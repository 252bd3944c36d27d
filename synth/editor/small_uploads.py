"""Songs and tunings, which are small enough to come inside a command."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from synth.editor.uploads import Upload
from synth.errors import SynthError


@contextmanager
def as_file(name: str, content: bytes, suffix: str) -> Iterator[Upload]:
    """The name is only shown, also in errors, and never becomes part of a path."""
    with tempfile.TemporaryDirectory(prefix="halosynth-") as folder:
        upload = Upload(Path(folder) / f"upload{suffix}", name)
        upload.file.write_bytes(content)
        try:
            yield upload
        except SynthError as error:
            raise SynthError(upload.with_original_names(str(error))) from None
