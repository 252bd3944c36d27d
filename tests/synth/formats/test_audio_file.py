import numpy as np
import pytest
import soundfile

from synth import SynthError
from synth.formats.audio_file import write_audio

RATE = 48000


def tone(level=0.5, rate=RATE):
    """A second of 1 kHz on the left, and half as much on the right."""
    return (level * np.sin(2 * np.pi * 1000 * np.arange(rate) / rate)[:, None] * [1, 0.5]).astype(np.float32)


@pytest.mark.parametrize(
    ("name", "bits", "subtype", "error"),
    [
        ("a.wav", None, "PCM_24", 2**-24),
        ("a.WAV", 16, "PCM_16", 1.5 * 2**-15),
        ("a.wav", 32, "FLOAT", 0),
        ("é ü.flac", None, "PCM_24", 2**-24),
        ("a.flac", 16, "PCM_16", 1.5 * 2**-15),
        ("a.ogg", None, "VORBIS", 0.02),
        ("a.mp3", None, "MPEG_LAYER_III", 0.02),
    ],
)
def test_blocks_come_back_in_time_and_as_exactly_as_the_format_allows(tmp_path, name, bits, subtype, error):
    assert write_audio(tmp_path / name, np.split(tone(), [0, 100, 30000]), RATE, bits) == RATE
    audio, rate = soundfile.read(tmp_path / name)
    assert (rate, audio.shape, soundfile.info(tmp_path / name).subtype) == (RATE, (RATE, 2), subtype)
    assert np.abs(audio - tone())[2000:-2000].max() <= error


@pytest.mark.parametrize("suffix", [".wav", ".flac", ".ogg"])
@pytest.mark.parametrize("rate", [22050, 50001, 192000])
def test_every_rate_is_written(tmp_path, suffix, rate):
    write_audio(tmp_path / f"a{suffix}", [tone(rate=rate)], rate)
    assert soundfile.info(tmp_path / f"a{suffix}").duration == 1


def test_dither_keeps_a_tone_below_the_last_bit_and_adds_no_harmonics(tmp_path):
    write_audio(tmp_path / "a.wav", [tone(0.4 * 2**-15)], RATE, 16)
    steps = soundfile.read(tmp_path / "a.wav", dtype="int16")[0][:, 0]
    spectrum = np.abs(np.fft.rfft(steps)) * 2 / RATE
    assert spectrum[1000] == pytest.approx(0.4, rel=0.05)
    assert np.delete(spectrum, 1000).max() < 0.025


def test_overs_clip_and_never_wrap_round(tmp_path):
    write_audio(tmp_path / "a.wav", [np.array([[1, -1], [3, -3]], np.float32)], RATE)
    assert soundfile.read(tmp_path / "a.wav")[0] == pytest.approx(np.array([[1, -1], [1, -1]]), abs=1e-6)


def test_a_wav_file_that_may_outgrow_4_gb_gets_the_long_header(tmp_path):
    write_audio(tmp_path / "a.wav", [tone()], RATE, most_seconds=5 * 3600)
    assert soundfile.info(tmp_path / "a.wav").format == "RF64"


@pytest.mark.parametrize(
    ("name", "rate", "bits", "reason"),
    [
        ("a.aac", RATE, None, ".wav, .flac, .aif, .aiff, .ogg or .mp3"),
        ("a.mp3", 96000, None, "44100 or 48000 Hz, not 96000"),
        ("a.flac", 96001, None, "multiples of 10"),
        ("a.flac", RATE, 32, "16 or 24 bits, not 32"),
        ("a.wav", RATE, 8, "16, 24 or 32 bits, not 8"),
        ("a.ogg", RATE, 16, "lossy"),
        ("nowhere/a.wav", RATE, None, "no folder"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(tmp_path, name, rate, bits, reason):
    with pytest.raises(SynthError, match=reason):
        write_audio(tmp_path / name, [tone()], rate, bits)
    assert not list(tmp_path.iterdir())


def test_a_failure_halfway_leaves_the_old_file(tmp_path):
    def blocks():
        yield tone()
        raise KeyboardInterrupt

    (tmp_path / "a.wav").write_text("last night's take")
    with pytest.raises(KeyboardInterrupt):
        write_audio(tmp_path / "a.wav", blocks(), RATE)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["last night's take"]


@pytest.mark.parametrize("suffix", [".wav", ".flac", ".ogg", ".mp3"])
def test_running_out_of_space_is_an_error_and_leaves_nothing(tmp_path, suffix):
    resource = pytest.importorskip("resource")
    noise = np.random.default_rng(1).uniform(-0.5, 0.5, (2 * RATE, 2))
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(SynthError, match="cannot write"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (20000, limits[1]))
        try:
            write_audio(tmp_path / f"a{suffix}", [noise], RATE)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not list(tmp_path.iterdir())
