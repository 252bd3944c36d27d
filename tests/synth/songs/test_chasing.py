import mido
import numpy as np
import pytest

from synth import Synth, SynthError
from synth.control.track import Repeat, Track
from synth.formats.midi_file import Song
from synth.songs.chasing import SeekableSong
from synth.songs.player import SongPlayer, rendered_as_played
from synth.songs.timing import track_of

RATE = 32000
GS_RESET, XG_RESET = "F0 41 10 42 12 40 00 7F 00 41 F7", "F0 43 10 4C 00 00 7E 00 F7"
DRUMS_ON_2 = "F0 41 10 42 12 40 12 15 01 18 F7"
HALF_VOLUME, SHARP = "F0 7F 7F 04 01 00 40 F7", "F0 7F 7F 04 03 00 60 F7"
WIDE_BEND = "B0 65 00", "B0 64 00", "B0 06 0C"


def instrument(release_s=0.01, **more):
    layer = {"engine": "add", "voices": [{"wave": "saw"}], "amp_envelope": {"release_s": release_s}}
    return {"name": "Mine", "layers": [layer | {"filter": {"cutoff_hz": 1500}}], **more}


def synth_of(**options):
    synth = Synth(RATE, seed=1)
    synth.set("system_effects", [])
    for part in (0, 1):
        synth.load(instrument(**options), part)
    return synth


def song_of(*events, length_s=2):
    """An event is a time, and then messages in hexadecimal or a tempo in bpm."""

    def message(data):
        is_tempo = isinstance(data, int)
        return mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(data)) if is_tempo else mido.Message.from_hex(data)

    return Song.of([(time_s, message(data)) for time_s, *messages in events for data in messages], length_s)


def player_of(synth, *events, length_s=2, **options):
    return SongPlayer(synth, SeekableSong(song_of(*events, length_s=length_s), RATE), **options)


def level(audio):
    return float(np.sqrt(np.mean(np.square(audio))))


SYNCED = {
    "lfos": [{"name": "wobble", "sync": "1/8", "start": "free"}],
    "modulation": [{"source": "wobble", "target": "layers.0.pan", "amount": 0.8}],
}
SET_UPS = {
    "controllers": [(0.3, "B0 07 20", "B0 0A 10", "B0 4A 20"), (0.5, "B0 07 50", "B0 27 40", "D0 50")],
    "a fine value that is out of date": [(0.3, "B0 27 7F"), (0.4, "B0 07 10")],
    "RPNs": [(0.3, *WIDE_BEND, "B0 60 00", "B0 64 02", "B0 06 43"), (0.5, "E0 00 60")],
    "an RPN that is still selected": [(0.3, "B0 65 00", "B0 64 02"), (1.1, "B0 06 4C")],
    "reset all controllers": [(0.3, "B0 0B 20", "B0 07 30", "E0 00 00"), (0.4, "B0 79 00")],
    "sysex": [(0.3, HALF_VOLUME, SHARP)],
    "a reset": [(0.3, HALF_VOLUME, "B0 0A 00"), (0.4, GS_RESET), (0.5, "B0 07 40")],
    "the pedal": [(0.6, "B0 40 7F")],
    "tempo": [(0.3, 77), (0.7, 151)],
}


@pytest.mark.parametrize("name", SET_UPS)
def test_a_note_after_a_seek_sounds_as_if_the_song_had_played_through(name):
    """An earlier note on another channel spares the first from the effect of that on its randomness."""
    notes = [(0.1, "91 30 64"), (0.2, "81 30 00"), (1.2, "90 3C 64"), (1.5, "80 3C 00")]
    song, synths = song_of(*notes, *SET_UPS[name]), [synth_of(**SYNCED) for _ in range(3)]
    synths[0].play(track_of(song, RATE))
    synths[1].play(SeekableSong(song, RATE).track_from(RATE), ignored_programs=[0, 1])
    synths[2].play(SeekableSong(song_of(*notes), RATE).track_from(RATE), ignored_programs=[0, 1])
    through, sought, unchased = synths[0].render(1.9)[RATE:], synths[1].render(0.9), synths[2].render(0.9)
    assert level(sought - through) < 1e-3 * level(through)
    assert level(unchased - through) > 0.05 * level(through)


def test_the_sounds_at_a_place_follow_banks_drum_channels_and_resets():
    song = song_of(
        (0, XG_RESET, "C0 05", "90 3C 64", "B2 00 7F", "C2 08", "92 3C 64"),
        (1, DRUMS_ON_2, "C0 06", "C3 07"),
        (1.2, "93 3C 64"),
        (1.5, GS_RESET),
    )
    early, late, last = (SeekableSong(song, RATE).choices_at(round(at_s * RATE)) for at_s in (0, 1.1, 1.6))
    assert early.programs[:4] == ((0, 0, 5, False), (0, 0, 0, False), (0, 0, 8, True), (0, 0, 7, False))
    assert (late.programs[:2], late.is_drums[1], late.is_xg) == (((0, 0, 6, False), (0, 0, 0, True)), True, True)
    assert last == SeekableSong(song_of(), RATE).choices_at(0)


FADE = (0, "B0 0A 00", HALF_VOLUME, 90, *WIDE_BEND, "90 3C 64"), (0.5, "B0 40 7F")


def test_a_songs_end_leaves_its_tails_as_they_were_and_nothing_else():
    synth, expected, song = synth_of(release_s=1), synth_of(release_s=1), song_of(*FADE, (0.9, "E0 00 00"), length_s=1)
    player = SongPlayer(synth, SeekableSong(song, RATE))
    player.play()
    expected.play(track_of(song, RATE))
    tail = expected.render(1.5)[RATE:]
    assert level(tail) > 1e-3 and np.array_equal(synth.render(1.5)[RATE:], tail)
    assert not player.is_playing and list(synth.performance.moved) == ["master.tempo_bpm"]
    synth.render(2)
    assert synth.is_silent and synth.performance == synth_of().performance


def test_a_key_after_a_fade_out_sounds_and_does_not_bring_the_song_back():
    synth, fresh = synth_of(release_s=5), synth_of(release_s=5)
    player_of(synth, *FADE, (0.8, "B0 07 00"), length_s=1).play()
    assert level(synth.render(1.2)[RATE:]) < 1e-6
    for each in (synth, fresh):
        each.send(mido.Message("note_on", note=72))
    assert level(synth.render(0.5)[RATE // 4 :]) == pytest.approx(level(fresh.render(0.5)[RATE // 4 :]), rel=0.02)
    assert synth.voices == 1


def test_the_players_own_channel_is_spared():
    synth = synth_of()
    for data in ("B1 07 30", "91 3C 64"):
        synth.send(mido.Message.from_hex(data))
    player_of(synth, *FADE, length_s=1).play()
    synth.render(1.2)
    assert synth.performance.channels[1][::3] == ({7: 0x30}, [60]) and synth.voices == 1


def test_a_loop_is_on_time_starts_afresh_and_leaves_no_note_hanging():
    synth, length_s = synth_of(), 0.5013
    player = player_of(synth, (0.1, "90 3C 64"), (0.3, "B0 07 30", "B0 40 7F"), length_s=length_s, is_looping=True)
    player.seek(round(0.4 * RATE))
    player.play()
    audio, length = synth.render(2)[:, 0], round(length_s * RATE)
    passes = audio[length - round(0.4 * RATE) :][: 3 * length].reshape(3, length)
    onsets = [np.flatnonzero(each[RATE // 16 :])[0] + RATE // 16 for each in passes]
    assert len(set(onsets)) == 1 and 0 <= onsets[0] - RATE // 10 < 3
    assert level(passes[2]) == pytest.approx(level(passes[0]), rel=0.02)
    assert player.frame == round(2.4 * RATE) % length
    player.is_looping = False
    synth.render(0.3)
    assert not player.is_playing and synth.is_silent


def test_pausing_keeps_the_place_and_frees_the_keyboard():
    synth = synth_of()
    player = player_of(synth, *FADE, (1.5, "90 40 64"))
    player.play()
    synth.render(1)
    moved = synth.performance.moved
    player.pause()
    synth.render(0.5)
    assert (player.frame, synth.is_silent, synth.performance.moved) == (RATE, True, {})
    player.play()
    synth.render(0.6)
    assert (synth.performance.moved, synth.performance.channels[0].keys) == (moved, [0x40])


@pytest.mark.parametrize("repeat", [Repeat(1, 1000), Repeat(-1, 1000), Repeat(0, 0)])
def test_a_repeat_that_could_hang_the_audio_thread_is_refused(repeat):
    with pytest.raises(SynthError, match="repeat"):
        synth_of().play(Track(np.array([0]), np.array([0x643C90]), [], repeat))


def test_an_export_has_the_bits_that_were_played():
    synth = Synth(RATE, seed=5)
    synth.load(instrument(release_s=0.2), 0)
    synth.set("parts.2.muted", True)
    events = (0, GS_RESET, "C0 10", "C1 50", "C2 50", "B1 5B 60"), (0.1, "90 3C 64", "91 40 64", "92 43 64")
    player = player_of(synth, *events, (0.5, "C1 51", "91 45 64"), length_s=1)
    exported = np.concatenate(list(rendered_as_played(synth, player.song)))
    synth.core.limit()
    player.play()
    played = synth.render_frames(len(exported) + synth.core.latency_frames)[synth.core.latency_frames :]
    assert level(played) > 1e-3 and np.array_equal(played, exported)
