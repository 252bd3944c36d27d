"""How an instrument answers its player: play mode, portamento and controllers."""

from typing import Annotated, Literal

from dsp.params import Inactive, Params, Reasons, number, setting, within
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
_KEYS_OF_CONTROLLERS = {
    1: "mod_wheel vibrato_scaling",
    2: "breath",
    5: "longest_glide_s",
    10: "pan_depth",
    67: "soft_pedal",
    71: "q_octaves",
    72: "release_octaves",
    73: "attack_octaves",
    74: "cutoff_octaves",
    75: "bandwidth",
    76: "modulation_depth",
    77: "resonance_center_octaves",
    78: "resonance_width_octaves",
}


class Portamento(Params):
    """Glides from note to note, at a steady rate in cents."""

    enabled: bool = setting(False, "The switch, until controller 65 moves it.", "Enabled", front=True)
    time_s: float = number(
        0.15, 0, 60, "How long a glide takes, until controller 5 sets it.", "Time", SECONDS, front=True
    )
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

    def inactive(self) -> Reasons:
        if self.timing != "proportional":
            yield Inactive("proportional_ratio proportional_power", "Needs the timing Proportional")
        if self.proportional_power == 0:
            yield Inactive("proportional_ratio", "Needs some proportional power")


class Gesture(Params):
    """What a wheel, breath or pressure adds to the sound over its whole travel."""

    vibrato_cents: float = number(
        0, -2400, 2400, "Depth of vibrato, at the rate of each layer's `pitch_lfo`.", "Vibrato", CENTS, front=True
    )
    level_db: float = number(0, -96, 96, "Level.", "Level", GAIN_DB, front=True)
    cutoff_octaves: float = number(0, -10, 10, "Cutoff of the notes' filters.", "Cutoff", OCTAVES, front=True)
    pitch_cents: float = number(0, -4800, 4800, "Pitch.", "Pitch", CENTS, front=True)
    curve: float = number(
        1, 0.1, 10, "Power that the travel is raised to; above 1 it starts gently.", "Curve", PLAIN.over(0.1, 10, "log")
    )
    neutral: int = number(0, 0, 127, "The value that changes nothing. With 127, lower values take away.", "Neutral")

    def inactive(self) -> Reasons:
        if self.vibrato_cents == self.level_db == self.cutoff_octaves == self.pitch_cents == 0:
            yield Inactive("curve neutral", "Needs some vibrato, level, cutoff or pitch")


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
        front=True,
    )
    ignore: tuple[Annotated[int, within(0, 119, "Controller")], ...] = setting(
        (), "Numbers of controllers that have no effect.", "Ignore", front=True
    )
    bend_cents: float = number(
        200, -12800, 12800, "Range of the pitch wheel, until RPN 0 sets it.", "Bend", CENTS, front=True
    )
    bend_down_cents: float | None = number(
        None, -12800, 12800, "Its range downwards, if that differs.", "Bend down", CENTS, front=True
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

    def inactive(self) -> Reasons:
        yield Inactive("mod_wheel" if self.curves == "linear" else "vibrato_scaling", "Not with these curves")
        for controller in self.ignore:
            yield Inactive(_KEYS_OF_CONTROLLERS.get(controller, ""), f"Controller {controller} is ignored")

    def inactive_without(self, offsets: set[str]) -> Reasons:
        """What moves nothing in an instrument whose layers follow only these `offsets`."""
        gestures = "mod_wheel.cutoff_octaves breath.cutoff_octaves channel_pressure.cutoff_octaves"
        for offset, keys, reason in (
            ("cutoff", f"cutoff_octaves {gestures} key_pressure.cutoff_octaves", "Needs a filter"),
            ("q", "q_octaves", "Needs a filter"),
            ("bandwidth", "bandwidth", "Not for these engines"),
            ("modulation", "modulation_depth", "Needs a voice with a modulator"),
            ("resonance_center", "resonance_center_octaves", "Needs formants, or ADsynth with a resonance"),
            ("resonance_width", "resonance_width_octaves", "Needs ADsynth with a resonance"),
        ):
            if offset not in offsets:
                yield Inactive(keys, reason)

    def can_add_vibrato(self) -> bool:
        """The mod wheel always can, since RPN 5 may give it a depth."""
        gestures = self.breath, self.channel_pressure, self.key_pressure
        has_wheel = self.curves == "general_midi" and 1 not in self.ignore
        return has_wheel or any(gesture and gesture.vibrato_cents for gesture in gestures)
