"""What a check has to say."""

from typing import Literal, NamedTuple


class Finding(NamedTuple):
    """With a `problem` the synthesizer cannot be played as it should. With a `warning` it can, but could do better."""

    verdict: Literal["ok", "warning", "problem"]
    text: str
    remedies: tuple[str, ...] = ()


def ok(text: str) -> Finding:
    return Finding("ok", text)


def warning(text: str, *remedies: str) -> Finding:
    return Finding("warning", text, remedies)


def problem(text: str, *remedies: str) -> Finding:
    return Finding("problem", text, remedies)
