import mido
import numpy as np
import pytest
import soundfile

from synth import SynthError, SynthWarning
from synth.formats import takes
from synth.formats.takes import WavTake
from synth.live.recorder import Recorder
from tests.sound import RATE, control, off, on, pitch_hz, synth_with
from tests.waiting import eventually


@pytest.fixture
def synth():
    return synth_with({"engine": "add", "amp_envelope": {"attack_s": 0, "release_s": 0.005}})


def perform(synth, recorder, *steps):
    for step in steps:
        if isinstance(step, mido.Message):
            recorder.hear(step, synth.frame)
            synth.send(step)
        else:
            synth.render(step)


@pytest.mark.parametrize("name", ["take.wav", "take.flac"])
def test_both_files_start_at_the_first_note_and_the_midi_keeps_what_came_before(synth, tmp_path, name):
    sysex = mido.Message("sysex", data=[0x7D, 1])
    with Recorder(synth.core, tmp_path / name, tmp_path / "take.mid") as recorder:
        perform(synth, recorder, control(7, 90), 1, on(69), 0.5, off(69), mido.Message("clock"), sysex, 0.5, on(81), 1)
    assert sorted(tmp_path.iterdir()) == sorted(recorder.files) == sorted([tmp_path / name, tmp_path / "take.mid"])
    audio, rate = soundfile.read(tmp_path / name)
    assert (len(audio), rate) == (2 * RATE, RATE)
    assert np.abs(audio[:100]).max() > 0.001
    assert [pitch_hz(audio[:20000]), pitch_hz(audio[-20000:])] == pytest.approx([440, 880], abs=0.1)
    heard = [(each.time, each.hex()) for each in mido.MidiFile(tmp_path / "take.mid") if not each.is_meta]
    assert heard == [
        (0, "B0 07 5A"),
        (0, "90 45 7F"),
        (0.5, "80 45 40"),
        (0, "F0 7D 01 F7"),
        (0.5, "90 51 7F"),
        (1, "80 51 00"),
    ]


def test_a_pause_is_left_out(synth, tmp_path):
    with Recorder(synth.core, tmp_path / "take.wav") as recorder:
        perform(synth, recorder, on(69), 0.5)
        eventually(lambda: recorder.seconds > 0.49)
        recorder.is_paused = True
        perform(synth, recorder, 1)
    assert soundfile.info(tmp_path / "take.wav").duration == pytest.approx(0.5, abs=0.01)


def test_silence_leaves_no_file_and_no_file_is_replaced(synth, tmp_path):
    with Recorder(synth.core, tmp_path / "take.wav", tmp_path / "take.mid"):
        synth.render(0.1)
    assert not list(tmp_path.iterdir())
    (tmp_path / "take.mid").write_text("precious")
    with pytest.raises(SynthError, match="never replaces"):
        Recorder(synth.core, tmp_path / "take.wav", tmp_path / "take.mid")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["precious"]


def test_a_full_disk_ends_the_recording_with_a_warning(synth, tmp_path, monkeypatch):
    def refuse(*_):
        raise SynthError("no space left")

    with pytest.warns(SynthWarning, match="no space left"), Recorder(synth.core, tmp_path / "take.wav") as recorder:
        perform(synth, recorder, on(69), 0.5)
        eventually(lambda: recorder.seconds > 0.49)
        monkeypatch.setattr(WavTake, "_write", refuse)
        synth.render(0.5)
    assert soundfile.info(tmp_path / "take.wav").duration == pytest.approx(0.5, abs=0.01)


def test_a_take_that_outgrows_wav_turns_into_rf64(tmp_path, monkeypatch):
    monkeypatch.setattr(takes, "_LARGEST_WAV_BYTES", 1000)
    take, audio = WavTake(tmp_path / "take.wav", RATE), np.linspace(-0.9, 0.9, 200).reshape(-1, 2)
    for count, container in (1, "WAV"), (2, "RF64"):
        take.add(audio)
        assert soundfile.info(take.path).format == container
        assert soundfile.read(take.path)[0] == pytest.approx(np.tile(audio, (count, 1)), abs=1e-6)
    take.close()
