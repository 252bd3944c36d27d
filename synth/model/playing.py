"""How an instrument answers its player: play mode, portamento and controllers."""

from typing import Annotated, Literal

from dsp.params import Params, number, setting, within
from dsp.scales import (
    CENTS,
    FACTOR,
    GAIN_DB,
    OCTAVES,
    PLAIN,
    RATIO,
    SECONDS,
    SEMITONES,
    SHARE,
)

PlayMode = Literal["poly", "mono", "legato"]

_INTERVAL = SEMITONES.over(0, 48)


class Portamento(Params):
    """Glides from note to note, at a steady rate in cents."""

    enabled: bool = setting(False, "The switch, until controller 65 moves it.", "Enabled")
    time_s: float = number(0.15, 0, 60, "How long a glide takes, until controller 5 sets it.", "Time", SECONDS)
    between: Literal["all", "overlapping", "overlapping_unless_poly"] = setting(
        "all", "Which notes glide: all, or only those played while another is held or sustained.", "Between"
    )
    min_semitones: float = number(0, 0, 127, "Smaller intervals do not glide.", "Smallest interval", _INTERVAL)
    max_semitones: float | None = number(None, 0, 127, "Larger intervals do not glide.", "Largest interval", _INTERVAL)
    up_stretch: float = number(
        1, 0, 10, "Multiplies the time of a rising glide; at 0 the pitch jumps.", "Up stretch", FACTOR
    )
    down_stretch: float = number(
        1, 0, 10, "Multiplies the time of a falling glide; at 0 the pitch jumps.", "Down stretch", FACTOR
    )
    timing: Literal["fixed", "per_octave", "proportional"] = setting(
        "fixed",
        "`time_s` is for any interval, for each octave, or for the frequency ratio `proportional_ratio`.",
        "Timing",
    )
    proportional_ratio: float = number(
        2, 0.01, 16, "The interval that takes `time_s`, as a ratio of frequencies.", "Proportional ratio", RATIO
    )
    proportional_power: float = number(
        1, 0, 4, "The time grows with this power of the interval's ratio.", "Proportional power"
    )


class Gesture(Params):
    """What a wheel, breath or pressure adds to the sound over its whole travel."""

    vibrato_cents: float = number(
        0, -2400, 2400, "Depth of vibrato, at the rate of each layer's `pitch_lfo`.", "Vibrato", CENTS
    )
    level_db: float = number(0, -96, 96, "Level.", "Level", GAIN_DB)
    cutoff_octaves: float = number(0, -10, 10, "Cutoff of the notes' filters.", "Cutoff", OCTAVES)
    pitch_cents: float = number(0, -4800, 4800, "Pitch.", "Pitch", CENTS)
    curve: float = number(
        1, 0.1, 10, "Power that the travel is raised to; above 1 it starts gently.", "Curve", PLAIN.over(0.1, 10, "log")
    )
    neutral: int = number(0, 0, 127, "The value that changes nothing. With 127, lower values take away.", "Neutral")


class Scaling(Params):
    """A factor that a controller sets, which is 1 at the value 64."""

    low: float = number(
        0.25,
        -4,
        1,
        "The factor at the bottom of the travel. It stops at 0 on the way to less.",
        "Low",
        PLAIN.over(-4, 1, "square"),
    )
    high: float = number(4, 1, 1000, "The factor at the top.", "High", PLAIN.over(1, 64, "log"))
    curve: Literal["exponential", "linear"] = setting("exponential", "Equal steps multiply it, or add to it.", "Curve")


class Controllers(Params):
    """Depths and curves of the MIDI controllers. A depth is the change from the middle of the travel to its end."""

    curves: Literal["general_midi", "linear"] = setting(
        "general_midi",
        "With `linear`, the mod wheel scales the instrument's own vibrato, pan is a balance control, expression is "
        "a plain gain, controller 76 is neutral at 127, and key pressure replaces the velocity.",
        "Curves",
    )
    ignore: tuple[Annotated[int, within(0, 119, "Controller")], ...] = setting(
        (), "Numbers of controllers that have no effect.", "Ignore"
    )
    bend_cents: float = number(200, -12800, 12800, "Range of the pitch wheel, until RPN 0 sets it.", "Bend", CENTS)
    bend_down_cents: float | None = number(
        None, -12800, 12800, "Its range downwards, if that differs.", "Bend down", CENTS
    )
    mod_wheel: Gesture = setting(
        Gesture.model_construct(vibrato_cents=50), "Controller 1, with `general_midi` curves.", "Mod wheel"
    )
    vibrato_scaling: Scaling = setting(
        Scaling.model_construct(low=0, high=2, curve="linear"), "Controller 1, with `linear` curves.", "Vibrato scaling"
    )
    breath: Gesture = setting(Gesture.model_construct(level_db=6, cutoff_octaves=2), "Controller 2.", "Breath")
    channel_pressure: Gesture | None = setting(
        Gesture.model_construct(vibrato_cents=30, cutoff_octaves=1),
        "Aftertouch on all notes; `null` ignores it.",
        "Channel pressure",
    )
    key_pressure: Gesture | None = setting(
        Gesture.model_construct(vibrato_cents=30, cutoff_octaves=1),
        "Aftertouch on one key; `null` ignores it.",
        "Key pressure",
    )
    longest_glide_s: float = number(
        4, 0, 60, "Controller 5 at 127. At 64 it is 20 times shorter, at 0, 400 times.", "Longest glide", SECONDS
    )
    pan_depth: float = number(1, 0, 2, "Controller 10; 1 reaches from the centre to either side.", "Pan depth")
    soft_pedal: float = number(
        0.7, 0, 1, "Controller 67 multiplies the velocity of new notes by this.", "Soft pedal", SHARE
    )
    q_octaves: float = number(2, -10, 10, "Controller 71: doublings of the filters' Q.", "Q", OCTAVES)
    release_octaves: float = number(4, -10, 10, "Controller 72: doublings of the release time.", "Release", OCTAVES)
    attack_octaves: float = number(4, -10, 10, "Controller 73: doublings of the attack time.", "Attack", OCTAVES)
    cutoff_octaves: float = number(3, -10, 10, "Controller 74: the filters' cutoff.", "Cutoff", OCTAVES)
    bandwidth: Scaling = setting(
        Scaling.model_construct(), "Controller 75: SUBsynth's bands and ADsynth's detuning.", "Bandwidth"
    )
    modulation_depth: float = number(
        1, 0, 1, "Controller 76: the share of ADsynth's modulation that it can take away.", "Modulation depth", SHARE
    )
    resonance_center_octaves: float = number(
        1.5, -10, 10, "Controller 77: moves the resonance curve of new notes.", "Resonance center", OCTAVES
    )
    resonance_width_octaves: float = number(
        0.5, -4, 4, "Controller 78: doublings of that curve's span.", "Resonance width", OCTAVES
    )
