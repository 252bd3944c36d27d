"""ZynAddSubFX's `MICROTONAL` branch, as a tuning."""

import math
from typing import Any

from synth.formats.zyn.tree import Branch, clamp
from synth.model.tuning import HIGHEST_HZ, LOWEST_HZ, MOST_CENTS, Step, Tuning


def tuning(branch: Branch) -> dict[str, Any]:
    """An empty branch gives equal temperament."""
    fields: dict[str, Any] = {
        "reference_key": branch.integer("a_note", 69),
        "reference_hz": round(clamp(branch.real("a_freq", 440), 1, 10_000), 4),
        "detune_cents": branch.integer("global_fine_detune", 64) - 64,
    }
    is_inverted = branch.flag("invert_up_down", False)
    if branch.flag("enabled", False):
        scale = branch.branch("SCALE")
        steps = _steps(scale.branch("OCTAVE"))
        fields |= {
            "name": branch.text("name"),
            "description": branch.text("comment"),
            "scale": steps,
            "scale_shift": (scale.integer("scale_shift", 64) - 64) % len(steps),
        }
        if degrees := _mapped_degrees(scale.branch("KEYBOARD_MAPPING")):
            return fields | _keymap(scale, Tuning.model_validate(fields), degrees, is_inverted)
    if is_inverted:
        fields["mirror_key"] = branch.integer("invert_up_down_center", 60)
    return fields


def _steps(octave: Branch) -> list[Step]:
    count = octave.integer("octave_size", 12, 1, 128)
    return [_step(octave.branch("DEGREE", index), 100.0 * (index % 12 + 1)) for index in range(count)]


def _step(degree: Branch, default_cents: float) -> Step:
    above, below = (degree.integer(name, 0, 0, 65535) for name in ("numerator", "denominator"))
    if above and below:
        return f"{above}/{below}"
    ratio = degree.real("cents", None)  # a ratio, despite its name
    if below or (ratio is not None and ratio <= 0):
        degree.warn("a degree of the scale is not a positive ratio, so it is equal-tempered")
        return default_cents
    return default_cents if ratio is None else round(clamp(1200 * math.log2(ratio), -MOST_CENTS, MOST_CENTS), 3)


def _mapped_degrees(mapping: Branch) -> list[int]:
    """A key that was saved as unmapped plays degree 0, as it does in the original once the file is loaded."""
    if not mapping.integer("mapping_enabled", 0):
        return []
    size = mapping.integer("map_size", 12)
    if not size:
        mapping.warn("the keyboard map is empty and would silence every key, so it is left out")
    return [mapping.branch("KEYMAP", index).integer("degree", index) for index in range(size)]


def _keymap(scale: Branch, unmapped: Tuning, degrees: list[int], is_inverted: bool) -> dict[str, Any]:
    size, shift, interval_cents = len(unmapped.scale), unmapped.scale_shift, unmapped.interval_cents
    root_key = scale.integer("middle_note", 60)
    first_key, last_key = scale.integer("first_key", 0), scale.integer("last_key", 127)
    if first_key > last_key:
        scale.warn("the keyboard map's first key is above its last, so all keys play")
        first_key, last_key = 0, 127
    if is_inverted:
        degrees = [size - 1 - degree for degree in degrees]
    period = -size if is_inverted else size

    # The original places the root by counting keys from the reference, whatever degrees they play. So the
    # reference key need not have the reference frequency, and we work out which it has.
    distance = unmapped.reference_key - root_key
    repeats, place = divmod(distance, len(degrees))
    cents = interval_cents(degrees[place] + shift + period * repeats) - interval_cents(shift)
    cents -= interval_cents(abs(distance)) * (1 if distance > 0 else -1)
    reference_hz = unmapped.reference_hz * 2 ** (clamp(cents, -MOST_CENTS, MOST_CENTS) / 1200)
    return {
        "root_key": root_key,
        "reference_hz": round(clamp(reference_hz, LOWEST_HZ, HIGHEST_HZ), 4),
        "keymap": {"degrees": degrees, "period_degrees": period, "keys": (first_key, last_key)},
    }
