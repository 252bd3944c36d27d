"""The editor in the browser: a server on loopback, and the page in `page/`."""

from synth.editor.server import Editor

__all__ = ["Editor"]
