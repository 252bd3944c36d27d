"""Names as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

_LONGEST_QUOTE = 60
_BETWEEN_WORDS = re.compile(r"[\W_]+")


def slug(name: str) -> str:
    """Lower case, no accents, hyphens between words: how names are compared."""
    letters = name.casefold()
    if not letters.isascii():
        letters = "".join(c for c in unicodedata.normalize("NFKD", letters) if not unicodedata.combining(c))
    return _BETWEEN_WORDS.sub("-", letters).strip("-")


def quoted(text: object) -> str:
    """A user's text for a message: short, and with no control characters."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text)[: _LONGEST_QUOTE + 1])
    return f"`{shown[:_LONGEST_QUOTE]}...`" if len(shown) > _LONGEST_QUOTE else f"`{shown}`"


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is a misspelling or a part of."""
    typed = slug(word[:_LONGEST_QUOTE])
    by_slug = {slug(choice): choice for choice in choices}
    longer = [name for name in by_slug if typed and f"-{typed}-" in f"-{name}-"]
    found = (
        difflib.get_close_matches(typed, by_slug, 1, cutoff=0.8)
        or sorted(longer, key=len)
        or difflib.get_close_matches(typed, by_slug, 1, cutoff=0.6)
    )
    return by_slug[found[0]] if found else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """The end of a message, or nothing."""
    guess = closest(word, choices)
    return f"; did you mean `{guess}`?" if guess else ""
