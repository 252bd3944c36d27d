"""One part's end of a MIDI channel: it joins the part's settings, its instrument's, and what messages have moved.

A message overrides a setting until a reset, or until the user changes that setting: the latest word holds.
"""

from dsp.native.kernel import routine
from dsp.native.records import Record, clear, view
from synth.midi.controls import CHANNELS
from synth.realtime.midi.controls import move_control, rest_controls
from synth.realtime.midi.expression import reset_key_pressure, retune_running
from synth.realtime.midi.notes import follow_pedals, lift_all
from synth.realtime.midi.records import ABSENT, CC, RPN
from synth.realtime.midi.registered import deselect, enter_data, forget_parameter, is_data_entry, reset_parameters
from synth.realtime.rack import install_rack
from synth.realtime.records import RACK
from synth.realtime.settings import PLAYING
from synth.realtime.silencing import silence_notes, silence_part

_FADED_OUT = 0.03  # of the fader's gain


@routine
def adopt_style(part: Record) -> None:
    """Takes the play mode, portamento and controllers' laws from the part's settings, or else its instrument."""
    style, own = part.style, part.settings
    if part.rack:
        playing = view(view(part.rack, RACK).playing, PLAYING)
        part.style, part.is_drums = playing.style, playing.drums
    if own.has_mode:
        style.mode = own.mode
    if own.has_portamento:
        style.portamento = own.portamento
    if own.has_controllers:
        style.controllers = own.controllers
    part.is_moved = True
    follow_pedals(part)


@routine
def adopt_edit(part: Record, settings: Record) -> None:
    """Follows new settings, or an edit of the instrument. What the user has changed overrules earlier messages."""
    controls, style = part.controls, part.style
    for index, control in enumerate((CC.REVERB, CC.CHORUS)):
        if settings.sends[index] != part.settings.sends[index]:
            controls.values[control] = ABSENT
    mode, bend_cents = style.mode, style.controllers.bend_cents
    glides, glide_s = style.portamento.enabled, style.portamento.time_s
    part.settings = settings
    adopt_style(part)
    if style.mode != mode:
        controls.is_mono = ABSENT
    if style.portamento.enabled != glides:
        controls.values[CC.PORTAMENTO] = ABSENT
    if style.portamento.time_s != glide_s:
        controls.values[CC.GLIDE_TIME] = ABSENT
    if style.controllers.bend_cents != bend_cents:
        forget_parameter(controls.registered, RPN.BEND_RANGE)


@routine
def change_instrument(part: Record, rack: int, fade_step: float) -> None:
    """The running notes stay with the old instrument, so none can be slurred. The same rack again is no change."""
    part.has_instrument = True
    if rack != part.rack:
        install_rack(part, rack, fade_step)
        for index in range(part.keyboard.running.count):
            part.keyboard.running.entries[index].can_slur = False
        adopt_style(part)


@routine
def takes_note(part: Record, key: int, velocity: int) -> bool:
    own = part.settings
    holds_key, holds_velocity = own.keys[0] <= key <= own.keys[1], own.velocities[0] <= velocity <= own.velocities[1]
    return bool(own.receives_notes and holds_key and holds_velocity)


@routine
def silence(mixer: Record, part: Record) -> None:
    keyboard = part.keyboard
    keyboard.down.count = keyboard.running.count = 0
    clear(keyboard.is_latched)
    clear(keyboard.glider)
    silence_part(mixer, part)


@routine
def _reset_controllers(part: Record) -> None:
    rest_controls(part.controls)
    deselect(part.controls.registered)
    part.keyboard.glide_from_key, part.is_moved = ABSENT, True
    reset_key_pressure(part)
    follow_pedals(part)


@routine
def let_go(part: Record) -> None:
    """Lifts the keys and pedals, and centres the wheels."""
    lift_all(part)
    _reset_controllers(part)


@routine
def follow_zones(scene: Record) -> None:
    """The note-offs of a channel that joins or leaves an MPE zone will go elsewhere, so its parts let go."""
    zones = scene.zones
    for channel in range(CHANNELS):
        if zones.last_masters[channel] != zones.fingers[channel].master:
            for part in scene.parts:
                if part.channel == zones.last_masters[channel]:
                    let_go(part)
            zones.last_masters[channel] = zones.fingers[channel].master


@routine
def stop_ringing_out(mixer: Record, part: Record) -> None:
    """Its tails follow the controls again. Those that had been faded out would come back, so they end."""
    if part.is_ringing_out:
        part.is_ringing_out, part.is_moved = False, True
        gain = max(part.gains[0].target, part.gains[1].target)
        if part.is_sounding and gain < _FADED_OUT * 10 ** (part.settings.volume_db / 20):
            silence_notes(mixer, part)


@routine
def forget_messages(part: Record) -> None:
    """Its controllers and tunings are as at power-on."""
    clear(part.keyboard.glider)
    part.pitches.program = part.pitches.coarse_semitones = 0
    clear(part.pitches.octave_cents)
    for control in range(128):
        part.controls.values[control] = ABSENT
    part.controls.is_mono = ABSENT
    reset_parameters(part.controls.registered)
    _reset_controllers(part)


@routine
def _enter_data(part: Record, device: Record, control: int, value: int) -> None:
    registered = part.controls.registered
    number = enter_data(registered, control, value)
    if number == RPN.COARSE_TUNING:
        part.pitches.coarse_semitones = registered.coarse[number] - 64
        retune_running(part, device)
    elif number == RPN.TUNING_PROGRAM:
        part.pitches.program = 128 * registered.coarse[RPN.TUNING_BANK] + registered.coarse[number]
        retune_running(part, device)


@routine
def receive_control(mixer: Record, part: Record, control: int, value: int) -> None:
    is_ignored = part.style.controllers.ignore[control]
    if control == CC.ALL_SOUND_OFF:
        silence(mixer, part)
    elif control == CC.RESET:
        _reset_controllers(part)
    elif control >= CC.ALL_NOTES_OFF:
        lift_all(part)
        if control >= CC.MONO:
            part.controls.is_mono = control == CC.MONO
    elif is_data_entry(control):
        if not is_ignored:
            _enter_data(part, mixer.device, control, value)
    elif control < CC.ALL_SOUND_OFF:
        move_control(part.controls, control, value)
        if control == CC.SUSTAIN or control == CC.SOSTENUTO:
            follow_pedals(part)
        elif control == CC.GLIDE_FROM and not is_ignored:
            part.keyboard.glide_from_key = value
