"""Plays chords on the output, too softly to hear, to see how late the sound is and whether it keeps up."""

import time
from collections.abc import Iterator
from typing import NamedTuple

import mido

from synth.doctor import remedies
from synth.doctor.findings import Finding, ok, problem, warning
from synth.library.settings import Settings
from synth.live import devices
from synth.live.player import Player
from synth.synthesizer import Synth

_PRESET = "saw-lead"
_KEYS = range(36, 84, 3)
_UNHEARD_DB = -120
_SETTLING_S, _TRIAL_S = 0.3, 2.0
_NOTICEABLE_S = 0.02  # from here on, players feel that the keys lag
_HEAVY_LOAD = 0.5


class Trial(NamedTuple):
    is_jack: bool
    latency_s: float
    load: float
    dropouts: int
    has_played: bool


def check(settings: Settings) -> Iterator[Finding]:
    try:
        trial = _play(settings)
    except devices.DeviceError as error:
        yield problem(str(error), remedies.free_output())
    else:
        yield from judge(trial)


def _play(settings: Settings) -> Trial:
    device = devices.find(settings.device)
    synth = Synth(settings.rate or device.sample_rate)
    synth.set("master.volume_db", _UNHEARD_DB)
    synth.load(_PRESET)
    synth.render(_SETTLING_S)  # the volume glides
    with Player(synth, device, settings.buffer, notify=lambda _: None) as player:
        for key in _KEYS:
            player.play(mido.Message("note_on", note=key))
        time.sleep(_SETTLING_S)
        output = player.output
        frame, dropouts = player.frame, output.dropouts
        time.sleep(_TRIAL_S)
        player.check()
        has_played = player.frame > frame and not player.is_away
        return Trial(device.is_jack, player.latency_s, output.load, output.dropouts - dropouts, has_played)


def judge(trial: Trial) -> Iterator[Finding]:
    if not trial.has_played:
        yield problem("the output opens, but takes no sound", remedies.restart_sound())
        return
    latency = f"{1000 * trial.latency_s:.1f} ms from the synthesizer to the output, by the driver's count"
    if trial.latency_s < _NOTICEABLE_S:
        yield ok(latency)
    else:
        yield warning(f"{latency}, which a player will feel", remedies.shorten_latency(trial.is_jack))
    dropouts = f"{trial.dropouts or 'no'} dropout{'' if trial.dropouts == 1 else 's'}"
    strain = f"{len(_KEYS)} notes of {_PRESET} for {_TRIAL_S:g} s: DSP load {100 * trial.load:.0f} %, {dropouts}"
    if trial.load > _HEAVY_LOAD:
        yield warning(strain, "Play at 44,100 or 48,000 Hz, with the processor at its full speed.")
    elif trial.dropouts:
        yield warning(strain, remedies.give_priority(), remedies.lengthen_buffer(trial.is_jack))
    else:
        yield ok(strain)
