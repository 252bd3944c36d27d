import random
import struct
import tracemalloc
import warnings
from pathlib import Path

import mido
import pytest

from synth import SynthError, SynthWarning
from synth.formats.midi_file import MAX_FILE_BYTES, read_song
from synth.formats.midi_track import scan_track
from tests.needs import SHARED, need
from tests.songs import chunk, midi_file, track

pytestmark = pytest.mark.filterwarnings("error::synth.SynthWarning")

NOTE = track((0, "90 3C 64"), (480, "80 3C 00"))
NOTE_EVENTS = [(0, "90 3C 64"), (0.5, "80 3C 00")]
COLLECTIONS = {
    "test files": SHARED / "data/midi",
    "openttd-openmsx": Path("/usr/share/games/openttd/baseset/openmsx"),
    "simutrans-data": Path("/usr/share/games/simutrans/music"),
}


@pytest.fixture(params=["interpreted", "compiled"])
def read(tmp_path, request, monkeypatch):
    if request.param == "compiled":
        monkeypatch.setattr("synth.formats.midi_file._COMPILED_FROM_BYTES", 0)
        scan_track.address  # noqa: B018 (loads it, which a test of memory must not count)

    def read(content):
        (tmp_path / "song.mid").write_bytes(content)
        return read_song(tmp_path / "song.mid")

    return read


def heard(song):
    return [(round(time_s, 6), message.hex()) for time_s, message in song.events if not message.is_meta]


def test_a_tempo_in_one_track_times_all_and_the_song_lasts_to_the_end_of_the_longest(read):
    song = read(midi_file(track((480, "FF 51 03 0F4240"), end=1440), track((0, "90 3C 64"), (960, "80 3C 00"))))
    assert heard(song) == heard(song) == [(0, "90 3C 64"), (1.5, "80 3C 00")]
    assert song.length_s == pytest.approx(3.5)


def test_the_tracks_of_type_2_follow_one_another_each_at_its_own_tempo(read):
    slow = track((0, "FF 51 03 0F4240"), (480, "C0 01"))
    assert heard(read(midi_file(slow, NOTE, file_format=2))) == [(1, "C0 01"), (1, "90 3C 64"), (1.5, "80 3C 00")]


@pytest.mark.parametrize(("division", "seconds"), [(0xE728, 1.2), (0xE832, 1.0), (0xE328, 1.001)])
def test_smpte_time_ignores_the_tempo(read, division, seconds):
    song = read(midi_file(track((0, "FF 51 03 0F4240"), (1200, "90 3C 64")), division=division))
    assert heard(song) == [(seconds, "90 3C 64")]


def riff(content):
    body = b"RMIDdata" + struct.pack("<I", len(content)) + content + b"LIST\x04\0\0\0INFO"
    return b"RIFF" + struct.pack("<I", len(body)) + body


def with_length(chunk, length):
    return chunk[:4] + struct.pack(">I", length) + chunk[8:]


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(riff(midi_file(NOTE)), id="RIFF"),
        pytest.param(bytes(128) + midi_file(NOTE), id="MacBinary"),
        pytest.param(midi_file(chunk(b"XFIH", b"MTrk in a comment") + NOTE), id="unknown chunk"),
        pytest.param(midi_file(track() + b"\0\0\0", NOTE) + b"\x1a" * 40, id="padding"),
        pytest.param(chunk(b"MThd", b"\0\0\0\1\1\xe0\0\0") + NOTE, id="long header"),
        pytest.param(midi_file(with_length(track(), 9), NOTE), id="length runs into the next track"),
        pytest.param(midi_file(with_length(NOTE, 0xFFFFFFFF)), id="length never filled in"),
        pytest.param(midi_file(chunk(b"MTrk", NOTE[8:-4])), id="no end of track"),
        pytest.param(midi_file(track((0, "FF 59 02 63 FF"), (0, "FF 6A 01 FF")), NOTE), id="odd metas"),
        pytest.param(midi_file(track((0, "FF 51 03 000000"), (0, "FF 51 01 07")), NOTE), id="odd tempos"),
        pytest.param(midi_file(track((0, "F8"), (0, "F2 01 02"), (0, "FE")), NOTE), id="cable messages"),
    ],
)
def test_an_untidy_file_plays_as_a_clean_one(read, content):
    assert heard(read(content)) == NOTE_EVENTS


def test_running_status_survives_sysex_and_meta_events(read):
    song = read(midi_file(track((0, "90 3C 64"), (0, "F0 02 7E F7"), (0, "3E 64"), (0, "FF 01 01 41"), (0, "40 FF"))))
    assert [data for _, data in heard(song)] == ["90 3C 64", "F0 7E F7", "90 3E 64", "90 40 7F"]


def test_a_sysex_in_packets_arrives_whole_and_an_escape_is_played(read):
    song = read(midi_file(track((0, "F0 02 7E 7F"), (480, "F7 03 09 01 F7"), (0, "F7 02 C0 05"))))
    assert heard(song) == [(0.5, "F0 7E 7F 09 01 F7"), (0.5, "C0 05")]


@pytest.mark.parametrize("lost_bytes", [5, 7, 8, 12, 16, 20])
def test_a_truncated_file_plays_what_is_there_with_a_warning(read, lost_bytes):
    with pytest.warns(SynthWarning, match="song.mid.*cut short"):
        song = read(midi_file(NOTE, track((960, "C0 01")))[:-lost_bytes])
    assert heard(song) == NOTE_EVENTS


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "not a MIDI file"),
        (b"layers: []", "not a MIDI file"),
        (midi_file(NOTE)[:14], "before its first track"),
        (midi_file(NOTE, division=0), "unit of time"),
        (midi_file(NOTE, division=0xE700), "unit of time"),
        (midi_file(track(end=0x0FFFFFFF)), "limit of 12 hours"),
    ],
)
def test_what_cannot_be_played_is_refused_with_the_reason(read, content, reason):
    with pytest.raises(SynthError, match=f"song.mid.*{reason}"):
        read(content)


def test_a_huge_file_is_refused(read):
    with pytest.raises(SynthError, match="limit of 32 MB"):
        read(midi_file(NOTE) + bytes(MAX_FILE_BYTES))


def test_a_song_holds_twelve_bytes_for_each_event(read):
    content = midi_file(track(*[(1, "90 3C 64")] * 20000))
    tracemalloc.start()
    song = read(content)
    count = sum(1 for _ in song.events)
    held_bytes = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert count == 20000
    assert held_bytes < 13 * count


def test_any_damage_gives_a_song_or_a_refusal(read):
    clean = midi_file(track((0, "FF 51 03 07A120"), (5, "F0 03 7E 7F F7"), (200, "F7 01 F8"), (1, "E0 00 40")), NOTE)
    dice, played = random.Random(1), 0
    for _ in range(2000):
        content = bytearray(clean)
        for _ in range(dice.randint(1, 4)):
            at = dice.randrange(len(content))
            content[at : at + dice.randint(0, 2)] = dice.randbytes(dice.randint(0, 2))
        try:
            with warnings.catch_warnings(action="ignore", category=SynthWarning):
                song = read(content)
        except SynthError:
            continue
        times = [0, *(event.time_s for event in song.events), song.length_s]
        assert times == sorted(times)
        played += 1
    assert played > 1000


@pytest.mark.parametrize("name", COLLECTIONS)
def test_real_songs_are_read_whole_and_as_mido_reads_those_it_can(name):
    paths = sorted(COLLECTIONS[name].glob("*.mid"))
    need(paths, f"the songs of {name} are not installed")
    songs = {path: read_song(path) for path in paths}
    assert sum(song.length_s > 0 for song in songs.values()) >= len(paths) - 1  # one test file is empty
    for path in paths[-2:]:
        reference = mido.MidiFile(path)
        assert songs[path].length_s == pytest.approx(reference.length)
        assert [each.message.bytes() for each in songs[path].events if not each.message.is_meta] == [
            each.bytes() for each in reference if not each.is_meta
        ]
