"""Switching scenes. The one that is left starts no more notes, and plays on unchanged until it is silent.

Meanwhile it still hears note-offs and controllers. One that has been silent has heard nothing, so it starts from
`mixer.channels`, which hears all.
"""

from dsp.native.kernel import routine
from dsp.native.records import Record, address_of, clear, view
from synth.model.session import PARTS, SYSTEM_EFFECTS
from synth.realtime.midi.bindings import is_bound
from synth.realtime.midi.mpe import reset_zones
from synth.realtime.midi.notes import follow_pedals
from synth.realtime.midi.receiver import adopt_edit, follow_zones, let_go, silence, stop_ringing_out
from synth.realtime.midi.records import ABSENT
from synth.realtime.records import MOST_RINGING_OUT, SCENE
from synth.realtime.tempo import set_tempo


@routine
def _follow_parts(mixer: Record, scene: Record) -> None:
    settings, has_solo = scene.settings, False
    for index in range(PARTS):
        has_solo |= settings.parts[index].solo != 0
    for index in range(PARTS):
        part, own = scene.parts[index], settings.parts[index]
        channel = int(own.channel) if own.enabled else ABSENT
        if channel != part.channel:  # its note-offs and its pedal's release will go elsewhere
            part.channel = channel
            let_go(part)
        is_muted = own.muted != 0 or (has_solo and not own.solo)
        if is_muted != part.is_muted or own.volume_db != part.settings.volume_db or own.pan != part.settings.pan:
            stop_ringing_out(mixer, part)
        part.is_muted = is_muted
        adopt_edit(part, own)


@routine
def _follow_scene(mixer: Record, scene: Record) -> None:
    _follow_parts(mixer, scene)
    for index in range(SYSTEM_EFFECTS):
        system, own = scene.systems[index], scene.settings.system_effects[index]
        system.back.target = 10 ** (own.return_db / 20)
        for other in range(SYSTEM_EFFECTS):
            system.sends[other].target = own.sends[other] if other > index else 0.0
    old, new = scene.master, scene.settings.master
    has_same_zones = new.mpe == old.mpe and new.mpe_upper_channels == old.mpe_upper_channels
    if not has_same_zones or new.mpe_bend_semitones != old.mpe_bend_semitones:
        reset_zones(scene.zones, new)
        follow_zones(scene)
    scene.master = new
    scene.volume.target = 0.0 if mixer.is_faded_out else 10 ** (new.volume_db / 20)


@routine
def follow_settings(mixer: Record) -> None:
    """Works out what follows from the stores. What a song or a controller has set holds until its setting changes."""
    address = mixer.scene
    while address:
        scene = view(address, SCENE)
        _follow_scene(mixer, scene)
        if address == mixer.scene and scene.master.tempo_bpm != mixer.tempo_bpm:
            mixer.tempo_bpm = scene.master.tempo_bpm
            set_tempo(mixer, float(mixer.tempo_bpm))
        address = scene.previous


@routine
def _catch_up(scene: Record, heard: Record) -> None:
    """Gives a scene that has been silent the controllers, tunings and MPE zones that stand in `heard`."""
    reset_zones(scene.zones, scene.master)
    if heard.zones.member_counts[0] or heard.zones.member_counts[PARTS - 1]:
        scene.zones = heard.zones
    for channel in range(PARTS):
        scene.zones.last_masters[channel] = scene.zones.fingers[channel].master
    for part in scene.parts:
        source, keyboard, pitches = heard.parts[part.settings.channel], part.keyboard, part.pitches
        table, transpose = pitches.table, pitches.transpose
        part.controls, part.pitches = source.controls, source.pitches
        pitches.table, pitches.transpose = table, transpose
        for control in range(128):
            if part.controls.values[control] != ABSENT and is_bound(scene, source.channel, control):
                part.controls.values[control] = ABSENT
        keyboard.down.count = keyboard.running.count = 0
        keyboard.glide_from_key, part.is_moved = ABSENT, True
        clear(keyboard.glider)
        clear(keyboard.is_latched)
        follow_pedals(part)


@routine
def switch_scene(mixer: Record, address: int) -> None:
    """The next note has this scene. One that is ringing out comes back as it is."""
    if address == mixer.scene:
        return
    scene, later = view(address, SCENE), mixer.scene
    if later:
        view(later, SCENE).tempo = mixer.tempo
    while later:
        if view(later, SCENE).previous == address:
            view(later, SCENE).previous = scene.previous
        later = view(later, SCENE).previous
    was_silent, scene.is_finished = scene.is_finished != 0, 0
    scene.previous, mixer.scene = mixer.scene, address
    follow_settings(mixer)
    if was_silent:
        _catch_up(scene, mixer.channels)
    count = 0
    while scene.previous:
        scene, count = view(scene.previous, SCENE), count + 1
        if count > MOST_RINGING_OUT:
            for part in scene.parts:
                silence(mixer, part)


@routine
def next_listener(mixer: Record, address: int) -> int:
    """From 0: the addresses of the playing scene, of those that ring out, and of `mixer.channels`. Then 0 again."""
    channels = int(address_of(mixer.channels))
    if address == channels:
        return 0
    following = int(view(address, SCENE).previous if address else mixer.scene)
    return following if following else channels
