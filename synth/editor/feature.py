"""What each area of the editor gives the backend, besides its methods that are marked `@command`."""

from synth.editor.protocol import Message


class Feature:
    """The backend asks on its event loop, many times a second, so none of these may wait."""

    def status(self) -> Message:
        """Its keys of the `status` message."""
        return {}

    def messages(self) -> dict[str, Message]:
        """By type. Each is sent when it has changed, and to a page that joins."""
        return {}

    def close(self) -> None:
        """Called once, after the last command."""
