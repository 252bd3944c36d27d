"""Test songs from jazz-soft, measured against what their text events say should be heard."""

import numpy as np
import pytest
from pytest import approx

from synth.formats.midi_file import read_song
from tests.needs import SHARED, need
from tests.sound import RATE, band_rms, hz_of, rms, synth_with
from tests.synth.midi.bench import Bench
from tests.synth.midi.listening import SINE, between, key_of, key_track, keys_heard, perform
from tests.synth.midi.messages import on

C_MAJOR = [60, 62, 64, 65, 67, 69, 71, 72]
CHROMATIC = np.arange(60.0, 73)
UP_AND_DOWN = (-1) ** (np.arange(13) % 12)


def song(name):
    path = SHARED / "data" / "midi" / f"{name}.mid"
    need(path.exists(), "no MIDI test files")
    return read_song(path)


def rendered(name, layer=SINE, synth=None):
    """The song, and half a second more, with `layer` in the first eight parts."""
    if synth is None:
        synth = synth_with(layer)
        synth.follows_programs = False
        for part in range(1, 8):
            synth.set(f"parts.{part}.instrument", {"layers": [layer]})
    pieces = []
    played = song(name)
    for time_s, message in played.events:
        pieces.append(synth.render_frames(round(time_s * RATE) - sum(map(len, pieces))))
        synth.send(message)
    return np.concatenate([*pieces, synth.render_frames(round((played.length_s + 0.5) * RATE) - sum(map(len, pieces)))])


def melody(audio, count, from_s=0):
    """These songs play a note every half second."""
    return [key_of(between(audio, from_s + step / 2 + 0.1, from_s + step / 2 + 0.45)) for step in range(count)]


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("c-major-scale", C_MAJOR),
        ("rpn-00-01-fine-tuning", np.arange(64, 76.5, 0.5)),
        ("rpn-00-02-coarse-tuning", C_MAJOR),
        ("sysex-7f-04-03-master-fine-tuning", [59, 59.5, 60, 60.5, 61]),
        ("sysex-7f-04-04-master-coarse-tuning", C_MAJOR),
        ("sysex-gs-40-1x-4x-scale-tuning", [60.63, 59.36, 60.63]),
    ],
)
def test_scales(name, keys):
    assert melody(rendered(name), len(keys)) == approx(keys, abs=0.01)


def test_all_four_forms_of_octave_tuning():
    audio = rendered("sysex-7x-08-0x-scale-tuning")
    for from_s, offset in [(0, 0), (6.5, 0.62), (13.5, 0.62), (20.5, 0.62), (27.5, 0.62)]:
        assert melody(audio, 13, from_s) == approx(CHROMATIC + offset * UP_AND_DOWN, abs=0.01)


def test_bend_ranges():
    audio = rendered("rpn-00-00-pitch-bend-range")
    for step, semitones in enumerate([2, 0.64, 12, 24, 36]):
        lowest, highest = (key_track(between(audio, 6 * step + at_s, 6 * step + at_s + 0.2)) for at_s in (1.53, 3.78))
        assert (lowest.mean(), highest.mean()) == approx((60 - semitones, 60 + semitones), abs=0.01)


def test_modulation_depth_ranges():
    audio = rendered("rpn-00-05-modulation-depth-range")
    tracks = [key_track(between(audio, 3.5 * step + 0.2, 3.5 * step + 2.9)) for step in range(5)]
    assert [track.max() - 60 for track in tracks] == approx([0.5, 0.25, 2, 12, 24], rel=0.03)


def test_the_damper_gathers_a_chord():
    audio = rendered("control-40-damper")
    assert keys_heard(between(audio, 1.55, 2)) == [72]
    assert keys_heard(between(audio, 6.05, 6.5)) == [60, 64, 67, 72]
    assert not audio[-RATE // 4 :].any()


def test_the_portamento_switch():
    audio = rendered("control-41-portamento")
    # The top key of a held chord comes at 1.5 s with the switch off, and at 6 s with it on.
    at_once, gliding, arrived = (
        band_rms(between(audio, at_s, at_s + 0.12), hz_of(71.5), hz_of(72.5)) for at_s in (1.5, 6, 6.2)
    )
    assert gliding < 0.05 * at_once
    assert arrived == approx(at_once, rel=0.02)


def test_portamento_control_glides_from_a_key_that_was_never_played():
    audio = rendered("control-54-portamento-control")
    track = key_track(between(audio, 0, 0.4))
    assert (track[0], track[-1]) == approx((48.5, 60), abs=0.4)
    assert np.diff(track).min() > -0.01


def test_each_velocity_is_louder():
    audio = rendered("note-on-velocity")
    levels = [rms(between(audio, step / 2 + 0.1, step / 2 + 0.4)) for step in range(9)]
    assert levels[0] > 0 and np.diff(levels).min() > 0


def test_all_notes_off_makes_no_sound():
    assert not rendered("silence-all-notes-off").any()


@pytest.mark.parametrize(
    ("names", "keys"),
    [
        (["control-7e-mono-mode-on"], [64]),
        (["control-7e-mono-mode-on", "control-7c-omni-mode-off", "sysex-7e-09-02-gm-disable"], [64]),
        (["control-7d-omni-mode-on", "sysex-7e-06-01-id-request"], [60, 64]),
        (["control-7e-mono-mode-on", "control-7f-poly-mode-on"], [60, 64]),
        (["control-7e-mono-mode-on", "sysex-7e-09-01-gm1-enable"], [60, 64]),
        (["control-7e-mono-mode-on", "sysex-7e-09-03-gm2-enable"], [60, 64]),
    ],
)
def test_modes_and_resets_hold_for_what_is_played_next(names, keys):
    synth = synth_with(SINE)
    for name in names:
        rendered(name, synth=synth)
    assert keys_heard(perform(synth, on(60), on(64), 0.1, 0.5)) == keys


@pytest.mark.parametrize(
    ("name", "drums_by_channel"),
    [
        ("control-00-20-bank-select", {0: True, 9: False}),
        ("sysex-gs-40-1x-15-drum-part-change", {0: True, 9: False}),
        ("gm2-doggy-78-00-38-4c", {0: True}),
        ("gm2-doggy-79-01-7b", {0: False}),
        ("gs-doggy-01-00-7b", {0: False}),
        ("xg-doggy-40-00-30", {0: False}),
        ("xg-doggy-7e-00-00-54", {0: True}),
    ],
)
def test_which_notes_are_drums(name, drums_by_channel):
    bench, heard = Bench(), set()
    for _, message in song(name).events:
        bench.play(message)
        if message.type == "note_on" and message.velocity:
            heard.add(next((part, ask[-1]) for part, *ask in bench.requests[::-1] if part == message.channel))
    assert heard == set(drums_by_channel.items())
