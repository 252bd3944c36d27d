"""What users get wrong, and what they should know."""


class SynthError(Exception):
    """A mistake that the user can mend. Its message says what and where, and is all that a command shows."""


class SynthWarning(UserWarning):
    """The synthesizer carries on, but not quite as asked."""
