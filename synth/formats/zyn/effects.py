"""ZynAddSubFX's effects."""

from typing import Any, get_args

from dsp.waveshapers import ShaperType
from synth.formats.zyn.tree import tidy


def shaper(function_number: int, drive_code: int, softness_code: int = 0, offset_code: int = 64) -> dict[str, Any]:
    """Waveshaper 1 to 17."""
    return {
        "type": get_args(ShaperType)[function_number - 1],
        "drive": tidy(drive_code / 127),
        "offset": tidy((offset_code - 64) / 64),
        "softness": tidy(softness_code / 127),
    }
