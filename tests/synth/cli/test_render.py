import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

from tests.command import HALOSYNTH, SINE
from tests.songs import TICKS_PER_S, midi_file, track
from tests.sound import pitch_hz

RENDER = "render", "song.mid", "--preset", "sine.yaml"


def spectrum(path):
    """The power in each hertz of the first second."""
    audio, rate = soundfile.read(path)
    return np.abs(np.fft.rfft(audio[:rate, 0] * np.hanning(rate))) ** 2


def test_a_preset_overrides_the_songs_programs(command):
    assert command(*RENDER, "-o", "sine.wav").status == command("render", "song.mid").status == 0
    sine, programmed = spectrum("sine.wav"), spectrum("song.wav")
    assert sine[435:445].sum() > 0.9999 * sine.sum()
    assert programmed[600:].sum() > 0.01 * programmed.sum()
    assert (soundfile.info("song.wav").samplerate, soundfile.info("song.wav").subtype) == (48000, "PCM_24")


def test_rate_bits_and_tuning_reach_the_file(command):
    Path("fifths.scl").write_text("Fifths\n1\n3/2\n")
    Path("map.kbm").write_text("0\n0\n127\n68\n68\n400\n1\n")
    options = "--rate", 22050, "--bits", 16, "--tuning", "fifths.scl", "--keymap", "map.kbm"
    assert "Wrote out.flac" in command(*RENDER, "-o", "out.flac", *options).said
    assert (soundfile.info("out.flac").samplerate, soundfile.info("out.flac").subtype) == (22050, "PCM_16")
    assert spectrum("out.flac").argmax() == 600


def test_the_seed_decides_the_audio(command):
    Path("sine.yaml").write_text("layers: [{engine: sub}]")
    for name, seed in [("a.wav", 1), ("b.wav", 1), ("c.wav", 2)]:
        command(*RENDER, "-o", name, "--seed", seed)
    assert Path("a.wav").read_bytes() == Path("b.wav").read_bytes() != Path("c.wav").read_bytes()


def test_many_songs_fill_a_folder_as_each_would_alone_and_a_bad_one_stops_no_other(command):
    Path("bad.mid").write_text("no song")
    Path("cut.mid").write_bytes(Path("song.mid").read_bytes()[:-4])
    status, said, complained = command(*RENDER, "bad.mid", "cut.mid", "-o", "new/folder", "--format", "flac")
    assert (status, said.count("Wrote")) == (1, 2)
    assert all(text in complained for text in ("error: bad.mid", "warning: cut.mid", "1 of 3 songs"))
    assert sorted(path.name for path in Path("new/folder").iterdir()) == ["cut.flac", "song.flac"]
    command(*RENDER, "-o", "alone.flac")
    assert Path("alone.flac").read_bytes() == Path("new/folder/song.flac").read_bytes()


def test_an_input_is_not_overwritten_under_any_name(command):
    song = Path("song.mid").read_bytes()
    Path("link.wav").symlink_to("song.mid")
    assert "is an input" in command(*RENDER, "-o", "link.wav").complained
    assert Path("song.mid").read_bytes() == song


@pytest.mark.parametrize("songs", [["long.mid"], ["long.mid", "song.mid"]])
def test_an_interrupted_render_leaves_the_old_file_and_nothing_else(songs):
    Path("long.mid").write_bytes(midi_file(track((0, "90 45 64"), end=3 * 3600 * TICKS_PER_S)))
    Path("out").mkdir()
    Path("out/long.ogg").write_text("last night's take")
    arguments = ["render", *songs, "--preset", "sine.yaml", "-o", "out", "--format", "ogg"]
    with subprocess.Popen([*HALOSYNTH, *arguments], stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not list(Path("out").glob(".*")):
            time.sleep(0.02)
        process.send_signal(signal.SIGTERM)
        assert "Traceback" not in process.communicate(timeout=300)[1]
    assert process.returncode == 130
    assert Path("out/long.ogg").read_text() == "last night's take"
    assert not list(Path("out").glob(".*"))


def test_stems_start_with_the_mix_and_add_up_to_it(command):
    notes = (0, "B2 5B 7F"), (0, "90 45 40"), (2 * TICKS_PER_S, "92 51 40"), (TICKS_PER_S, "80 45 00")
    Path("duet.mid").write_bytes(midi_file(track(*notes)))
    assert "3 stems" in command("render", "duet.mid", "--preset", "sine.yaml", "--stems", "--bits", 32).said
    names = ["duet-effects.wav", "duet-part-00.wav", "duet-part-02.wav", "duet.wav"]
    assert sorted(path.name for path in Path().glob("*.wav")) == names
    *stems, mix = (soundfile.read(name)[0] for name in names)
    assert np.abs(sum(stems) - mix).max() < 1e-5 < np.abs(stems[0]).max()
    assert np.flatnonzero(stems[2][:, 0])[0] == pytest.approx(96000, abs=64)


def test_an_echo_in_note_values_follows_the_songs_tempo_map(command):
    Path("echo.yaml").write_text(SINE + "effects: [{type: echo, sync: 1/4, feedback: 0, mix: 0.5}]")
    blip = (0, "90 5D 64"), (10, "80 5D 00")
    Path("tempo.mid").write_bytes(
        midi_file(track(*blip, (1430, "FF 51 03 03 D0 90"), (4800, "B0 01 00"), *blip, end=960))
    )
    command("render", "tempo.mid", "--preset", "echo.yaml")
    heard = np.flatnonzero(np.abs(soundfile.read("tempo.wav")[0][:, 0]) > 1e-3)
    assert heard[np.diff(heard, prepend=-48000) > 4800] / 48000 == pytest.approx([0, 0.5, 4, 4.25], abs=0.01)


def test_mpe_bends_a_note_by_its_own_channel(command):
    Path("slide.mid").write_bytes(midi_file(track((0, "E1 00 50"), (0, "91 45 64"), (TICKS_PER_S, "81 45 00"))))
    command("render", "slide.mid", "--preset", "sine.yaml", "--mpe")
    assert pitch_hz(soundfile.read("slide.wav")[0][4800:43200]) == pytest.approx(880, abs=0.5)


def test_a_song_can_be_plotted(command):
    assert command("render", "song.mid", "--preset", "sine.yaml", "--plot", "song.png").status == 0
    assert Path("song.png").read_bytes().startswith(b"\x89PNG")
