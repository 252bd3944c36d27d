"""The kinds of sound. The factory's are the common ones, and other words for them are sorted in."""

from functools import lru_cache

from synth.model.spelling import slug

_OTHER_WORDS = {
    "arpeggios": "arp arps",
    "bass": "basses",
    "brass": "",
    "drums": "kit kits",
    "effects": "fx sfx noise noises",
    "keys": "keyboard keyboards piano pianos rhodes synthpiano",
    "lead": "",
    "mallets": "",
    "organ": "",
    "pad": "",
    "percussion": "",
    "plucked": "pluck plucks guitar guitars",
    "strings": "",
    "synth": "",
    "texture": "",
    "voices": "choir choirs vocal vocals",
    "winds": "reed reeds woodwind woodwinds",
}
_KINDS = {word: kind for kind, words in _OTHER_WORDS.items() for word in (kind, *words.split())}
_KINDS |= {f"{kind}s": kind for kind in _OTHER_WORDS} | {kind.removesuffix("s"): kind for kind in _OTHER_WORDS}


@lru_cache(maxsize=1024)
def kind_of(category: str) -> str:
    """The kind that a preset's `category` means: `Pads` is `pad`. A word of the user's own stays."""
    return _KINDS.get(slug(category), " ".join(category.lower().split()))


def kind_in(folder_name: str) -> str:
    """The kind that an installed bank is named for, or "" if it is named for something else, such as its author."""
    return next((_KINDS[word] for word in reversed(slug(folder_name).split("-")) if word in _KINDS), "")
