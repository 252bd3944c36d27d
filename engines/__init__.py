"""The sound sources. Each is one file or folder and one entry here."""

from engines.common.layer import Layer

ENGINES: tuple[type[Layer], ...] = ()
