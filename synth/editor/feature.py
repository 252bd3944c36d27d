"""What each area of the editor gives the backend, besides its methods that are marked `@command`."""

from collections.abc import Callable

from synth.editor.protocol import Message

Notify = Callable[[str, bool], None]  # shows a line in the pages, and says whether it is an error


class Feature:
    """The backend asks on its event loop, many times a second, so none of these may wait."""

    def status(self) -> Message:
        """Its keys of the `status` message."""
        return {}

    def messages(self) -> dict[str, Message]:
        """By type. Each is sent when it has changed, and to a page that joins."""
        return {}

    def panic(self) -> None:
        """Stops whatever it makes sound."""

    def close(self) -> None:
        """Called once, after the last command."""
