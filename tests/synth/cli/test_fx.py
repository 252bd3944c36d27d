import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import soundfile

from synth import apply_effects
from synth.fx.description import TYPES
from tests.effects.bench import level_db, sine

ROOM = ("reverb", "time_s=0.2")


def tones(channels=2, rate=48000, time_s=0.3, level=0.25):
    """Channel n holds (n + 1) * 100 Hz."""
    return np.stack([sine(100 * (channel + 1), time_s, rate, level) for channel in range(channels)], axis=1)


def read(name):
    return soundfile.read(name, always_2d=True)[0]


def layout(name):
    info = soundfile.info(name)
    return info.samplerate, info.channels, info.subtype


@pytest.mark.parametrize(
    ("suffix", "rate", "channels", "subtype", "error_db"),
    [
        ("wav", 8000, 1, "PCM_U8", -45),
        ("wav", 44100, 2, "PCM_16", -92),
        ("wav", 384000, 3, "PCM_24", -140),
        ("wav", 48000, 6, "PCM_32", -180),
        ("wav", 11025, 5, "FLOAT", -200),
        ("wav", 96000, 11, "DOUBLE", -200),
        ("flac", 352800, 8, "PCM_24", -140),
        ("aiff", 22050, 2, "PCM_16", -92),
        ("ogg", 44100, 6, "VORBIS", -40),
        ("mp3", 16000, 1, "MPEG_LAYER_III", -40),
    ],
)
def test_the_output_keeps_the_layout_and_is_what_python_gives(command, suffix, rate, channels, subtype, error_db):
    source, output = f"in.{suffix}", f"out.{suffix}"
    soundfile.write(source, tones(channels, rate), rate, subtype)
    status, said, complained = command("fx", source, "-o", output, *ROOM)
    assert (status, "warning" in complained, said.startswith(f"Wrote {output}")) == (0, False, True)
    assert layout(output) == (rate, channels, subtype)
    in_wav_order = [0, 2, 1, 5, 3, 4] if suffix == "ogg" else slice(None)
    expected = apply_effects(read(source)[:, in_wav_order], ROOM, rate)
    assert len(expected) > 0.45 * rate
    assert level_db(read(output)[:, in_wav_order] - expected) < error_db


def test_audio_that_no_effect_changes_keeps_every_bit_and_its_tags(command):
    with soundfile.SoundFile("in.wav", "w", 44100, 2, "PCM_16") as file:
        file.title = "Été"
        file.write(np.random.default_rng(0).integers(-32768, 32768, (50001, 2), np.int16))
    Path("folder").mkdir()
    assert "no effect was given" in command("fx", "in.wav", "-o", "out.flac").complained
    assert command("fx", "out.flac", "-o", "folder", "reverb", "mix=0").status == 0
    assert np.array_equal(read("folder/out.flac"), read("in.wav"))
    assert soundfile.SoundFile("folder/out.flac").title == "Été"


def test_a_long_mp3_is_read_without_a_seam(command):
    soundfile.write("in.mp3", tones(time_s=2), 48000, compression_level=0.9)
    command("fx", "in.mp3", "-o", "out.wav")
    assert np.abs(read("out.wav") - read("in.mp3")).max() < 1e-6


def test_flags_change_the_rate_depth_channels_and_length(command):
    soundfile.write("in.wav", tones(1, 44100), 44100)
    command("fx", "in.wav", "-o", "out.wav", "--rate", 96000, "--bits", 32, "--channels", 2, "--tail", 0.1)
    assert (layout("out.wav"), len(read("out.wav"))) == ((96000, 2, "FLOAT"), 38400)
    assert np.abs(read("out.wav")[:28800] - tones(1, 96000))[500:-500].max() < 1e-4
    command("fx", "in.wav", "-o", "wide.wav", "--channels", 2, "reverb", "mix=1")
    assert level_db(np.diff(read("wide.wav"))) > level_db(read("wide.wav")) - 10


def test_surround_goes_to_the_right_speakers(command):
    soundfile.write("in.wav", tones(6), 48000, "FLOAT")
    left, right, centre, _, back_left, back_right = tones(6).T
    command("fx", "in.wav", "-o", "out.wav", "--channels", 2)
    stereo = [left + (centre + back_left) / 2**0.5, right + (centre + back_right) / 2**0.5]
    assert np.abs(read("out.wav").T - stereo).max() < 1e-6
    command("fx", "in.wav", "-o", "out.ogg")
    assert level_db(read("out.ogg").T[:5] - [left, centre, right, back_left, back_right]) < -35


def test_what_would_clip_is_turned_down_clipped_or_kept_and_always_told_of(command):
    audio = np.concatenate([tones(time_s=1, level=0.1), tones(level=0.5)])
    soundfile.write("in.wav", audio, 48000, "PCM_24")
    louder = "eq", "bands=[]", f"gain_db={20 * np.log10(4)}"
    for flags, told, expected in (
        ((), "at +6.0 dBFS, so all of it is turned down by 7.0 dB", audio * 2 * 10 ** (-1 / 20)),
        (("--clip",), "by up to 6.0 dB; they are clipped", np.clip(4 * audio, -1, 1)),
        (("--bits", 32), "by up to 6.0 dB; this float file keeps them", 4 * audio),
    ):
        assert told in command("fx", "in.wav", "-o", "out.wav", *louder, *flags).complained
        assert np.abs(read("out.wav") - expected).max() < 1e-5


def test_samples_that_are_not_finite_become_silence_with_a_warning(command):
    audio = tones()
    audio[4800] = np.nan, np.inf
    soundfile.write("in.wav", audio, 48000, "FLOAT")
    assert "2 of them, from 0.100 s" in command("fx", "in.wav", "-o", "out.wav", *ROOM).complained
    audio[4800] = 0
    assert np.array_equal(read("out.wav"), apply_effects(audio, ROOM, 48000))


@pytest.mark.parametrize("suffix", ["wav", "aiff", "flac", "ogg", "mp3"])
def test_a_file_that_was_cut_short_is_never_taken_for_whole(command, suffix):
    source = Path(f"in.{suffix}")
    soundfile.write(source, np.random.default_rng(0).normal(0, 0.1, (48000, 2)), 48000)
    source.write_bytes(source.read_bytes()[: source.stat().st_size // 2])
    status, _, complained = command("fx", source, "-o", "out.wav", "eq")
    assert "damaged or cut short" in complained
    assert Path("out.wav").exists() == (status == 0) == (suffix != "flac")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("in.wav -o ./in.wav", "an input too"),
        ("in.wav -o .", "an input too"),
        ("in.wav", "-o with the output's name"),
        ("gone.wav -o out.wav", "no such file"),
        (". -o out.wav", "a folder"),
        ("empty.wav -o out.wav", "the file is empty"),
        ("header.wav -o out.wav", "holds no audio"),
        ("song.mid -o out.wav", "not WAV, FLAC"),
        ("slow.wav -o out.wav", "its rate is 4000 Hz"),
        ("in.wav -o out.wav revreb", "did you mean `reverb`"),
        ("in.wav -o out.xyz", "must end in"),
        ("in.wav -o out.mp3", "up to 2 channels, not 3"),
        ("in.wav -o out.ogg --rate 384000", "up to 200000 Hz"),
        ("in.wav -o out.wav --rate 0", "from 8000 to 384000"),
        ("in.wav -o out.wav --bits 0", "16, 24 or 32 bits"),
        ("in.wav -o out.wav --channels 4", "mono, stereo or as the input is"),
        ("in.wav -o out.wav --tail nan", "tail_s"),
        ("--list revreb", "did you mean `reverb`"),
    ],
)
def test_a_mistake_is_explained_and_changes_no_file(command, arguments, reason):
    soundfile.write("in.wav", tones(3), 48000)
    soundfile.write("header.wav", tones()[:0], 48000)
    soundfile.write("slow.wav", tones(), 4000)
    Path("empty.wav").touch()
    Path("out.wav").write_text("last night's mix")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, said, complained = command("fx", *arguments.split())
    assert (status, said) == (1, "")
    assert reason in complained
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_memory_does_not_grow_with_the_file(command):
    def peak_bytes(time_s):
        soundfile.write("in.wav", np.tile(tones(time_s=1), (time_s, 1)), 48000)
        tracemalloc.start()
        try:
            assert command("fx", "in.wav", "-o", "out.wav", *ROOM).status == 0
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak_bytes(1)  # imports
    assert peak_bytes(30) < 1.2 * peak_bytes(3)


def test_the_list_shows_every_effect_and_its_keys(command):
    said = command("fx", "--list").said
    assert all(f"  {kind} " in said for kind in TYPES)
    assert "cathedral" in said
    assert "time_s=2 " in command("fx", "--list", "reverb").said
