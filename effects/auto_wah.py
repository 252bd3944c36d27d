"""Auto-wah: the wah, moved by the input's level in place of the LFO."""

from typing import ClassVar, Literal

from dsp.params import inherited
from effects.wah import Wah


class AutoWah(Wah):
    """A wah that opens with each accent, and closes as the sound fades."""

    title: ClassVar[str] = "Auto-wah"

    type: Literal["auto_wah"] = "auto_wah"  # type: ignore[assignment]
    depth: float = inherited(Wah, "depth", 0)
    sensing: float = inherited(Wah, "sensing", 1)
