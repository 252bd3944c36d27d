"""What a file holds beyond what is imported: Yoshimi's additions, automation, and entries that nobody knows."""

from synth.formats.zyn.tree import Branch
from synth.formats.zyn.vocabulary import KNOWN_NAMES
from synth.model.spelling import quoted

_MOST_UNKNOWN_NAMED = 8

# By entry: the value at which it does nothing, and what it is.
_ADDITIONS = {
    "random_detune": ("0", "Yoshimi's random detune of notes"),
    "random_velocity": ("0", "Yoshimi's random velocity"),
    "channel_aftertouch": ("0", "Yoshimi's aftertouch routing"),
    "key_aftertouch": ("0", "Yoshimi's aftertouch routing"),
    "volume_range": ("96", "Yoshimi's range of the volume controller"),
    "unison_phase_randomize": ("127", "an early form of unison phase randomness"),
}
_HANDLED_BELOW = ("bpm", "detune_from_base_osc", "freqtrackoffset", "kit_crossfade", "random_pan")
_NAMED_BRANCHES = {
    "automation": "MIDI-learn automation",
    "midi-learn": "MIDI-learn automation",
    "MIDILEARN": "Yoshimi's MIDI learn",
    "VECTOR": "Yoshimi's vector control",
}


def warn_of_extras(root: Branch) -> None:
    """Call it after the import: only the branches that were consulted bear on the sound."""
    unknown: dict[str, None] = {}
    pending = [root]
    while pending:
        branch = pending.pop()
        children = list(branch.children())
        pending += [child for child in children if child.tag in KNOWN_NAMES]
        if not branch.is_consulted:
            continue
        for feature in _additions(branch):
            root.warn(f"{feature} is not reproduced")
        for name, _ in branch.entries():
            if name not in KNOWN_NAMES and name not in _ADDITIONS and name not in _HANDLED_BELOW:
                unknown[name] = None
        for child in children:
            if child.tag not in KNOWN_NAMES and not _is_idle(child):
                if child.tag in _NAMED_BRANCHES:
                    root.warn(f"{_NAMED_BRANCHES[child.tag]} is not reproduced")
                else:
                    unknown[child.tag] = None
    if unknown:
        names = ", ".join(map(quoted, list(unknown)[:_MOST_UNKNOWN_NAMED]))
        root.warn(f"unknown entries are ignored: {names}{' and more' * (len(unknown) > _MOST_UNKNOWN_NAMED)}")


def _is_idle(branch: Branch) -> bool:
    """ZynAddSubFX saves the size of its automation table even if it is empty."""
    return not any(branch.entries()) and all(child.tag == "mgr-info" for child in branch.children())


def _additions(branch: Branch) -> list[str]:
    """Those that are switched on."""
    switches = {
        "Yoshimi's cross-fade between kit items": branch.flag("kit_crossfade", False) and branch.integer("kit_mode", 0),
        "Yoshimi's offset of a filter's key tracking": branch.flag("freqtrackoffset", False),
        "Yoshimi's width of random panning": branch.flag("random_pan", False)
        and (branch.integer("panning", 0) or branch.integer("random_width", 63) != 63),
        "Yoshimi's use of one voice as another's oscillator": branch.tag == "VOICE"
        and branch.flag("enabled", False)
        and branch.integer("input_voice", -1, -1) >= 0,
        "Yoshimi's modulator that ignores its voice's detune": not branch.flag("detune_from_base_osc", True),
        "Yoshimi's random walk of PADsynth tables": branch.branch("RANDOM_WALK").integer("rebuild_trigger", 0),
    }
    listed = [_ADDITIONS[name][1] for name, value in branch.entries() if value != _ADDITIONS.get(name, (value,))[0]]
    return listed + [feature for feature, is_on in switches.items() if is_on]
