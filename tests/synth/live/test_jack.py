"""Playing on a real JACK server with no sound card, driven as a DAW would.

Every test that needs the server is in this file, so that one runs at a time, and always under one name: JACK has
eight slots, and reuses a killed server's only by name. A shared machine stalls, so nothing here asserts on timing.
"""

import collections
import contextlib
import itertools
import os
import re
import shutil
import signal
import subprocess
import sys
import termios

import mido
import numpy as np
import pytest
import soundfile
from pythonosc.udp_client import SimpleUDPClient

from synth import SynthError
from synth.model.session import POLYPHONY
from tests.command import HALOSYNTH, SINE, halosynth
from tests.needs import need
from tests.songs import TICKS_PER_S, midi_file, track
from tests.sound import on, pitch_hz, rms, synth_with
from tests.waiting import eventually

SERVER, RATE, PERIOD = "halosynth-tests", 44100, 512
VIRTUAL_PORT, LEFT_OUTPUT = "Halosynth:Halosynth", "Halosynth audio:out_0"
ON, OFF = "90 45 64", "80 45 00"
COLD_START_S = 400


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **{"stdin": subprocess.DEVNULL} | options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()


def jackd(rate=RATE, period=PERIOD):
    # Synchronous, with a long time-out: the server waits for a stalled client, and loses none of its MIDI.
    command = f"jackd -n {SERVER} --no-realtime --sync -t 5000 -d dummy -r {rate} -p {period}"
    return running(*command.split(), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


@pytest.fixture
def server(monkeypatch, tmp_path_factory):
    need(shutil.which("jackd"), "jackd is not installed")
    for name, value in {"DEFAULT_SERVER": SERVER, "NO_START_SERVER": "1", "NO_AUDIO_RESERVATION": "1"}.items():
        monkeypatch.setenv(f"JACK_{name}", value)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path_factory.mktemp("config")))
    with jackd() as process:
        yield process


def connect(name):
    import jack

    def attempt():
        with contextlib.suppress(jack.JackOpenError):
            return jack.Client(name, no_start_server=True)

    return eventually(attempt)


class Daw:
    """Sends MIDI from one client, and records on another."""

    def __init__(self, name="daw"):
        self.sequencer, self.recorder = connect(name), connect(f"{name} recorder")
        self.keys, self.microphone = self.sequencer.midi_outports.register("keys"), self.recorder.inports.register("in")
        self.outbox, self.tape = collections.deque(), []
        self.sequencer.set_process_callback(self._send)
        self.recorder.set_process_callback(lambda _: self.tape.append(self.microphone.get_array().copy()))
        self.sequencer.activate()
        self.recorder.activate()

    def _send(self, _):
        self.keys.clear_buffer()
        for message in self.outbox.popleft() if self.outbox else ():
            self.keys.write_midi_event(0, bytes.fromhex(message))

    def send(self, *messages):
        self.outbox.append(messages)

    def wait_for_port(self, name, process):
        eventually(lambda: process.poll() is not None or self.sequencer.get_ports(name), COLD_START_S)
        assert process.poll() is None, process.communicate()

    def listen_to(self, process):
        self.wait_for_port(LEFT_OUTPUT, process)
        self.microphone.connect(LEFT_OUTPUT)

    def join(self, process):
        self.listen_to(process)
        self.wait_for_port(VIRTUAL_PORT, process)
        self.keys.connect(VIRTUAL_PORT)
        periods = len(self.tape)
        eventually(lambda: len(self.tape) > periods + 3)  # a connection counts only from a later period

    def wait_until(self, *, sounding):
        eventually(lambda: self.tape and (np.abs(self.tape[-1]).max() > 1e-3) == sounding)

    def pitch_hz(self):
        """What most of the next periods show: each sample of a sine is 2 cos(w) times the last, less the one before."""
        start = len(self.tape) + 8
        eventually(lambda: len(self.tape) >= start + 20)
        periods = np.array([each for each in self.tape[start:] if each.any()], np.float64)
        middle, around = periods[:, 1:-1], periods[:, 2:] + periods[:, :-2]
        cosines = (middle * around).sum(axis=1) / (2 * middle * middle).sum(axis=1)
        return np.arccos(np.median(cosines)) * self.recorder.samplerate / (2 * np.pi)

    def close(self):
        self.sequencer.close()
        self.recorder.close()


@pytest.fixture
def daw(server):
    with contextlib.closing(Daw()) as daw:
        yield daw


@pytest.fixture
def play(daw, tmp_path):
    """Starts `halosynth play` on a sine, with the DAW connected both ways."""

    @contextlib.contextmanager
    def play(*arguments, preset="sine.yaml", **options):
        (tmp_path / "sine.yaml").write_text(SINE)
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": tmp_path, "text": True} | options
        with running(*HALOSYNTH, "play", preset, *arguments, **options) as process:
            daw.join(process)
            yield process

    return play


class Log:
    """What a process writes to a pipe or a terminal."""

    def __init__(self, descriptor):
        os.set_blocking(descriptor, False)
        self.descriptor, self.text = descriptor, ""

    def wait_for(self, pattern):
        """Returns the match, and forgets all up to it."""

        def find():
            with contextlib.suppress(BlockingIOError):
                self.text += os.read(self.descriptor, 1 << 16).decode(errors="ignore")
            return re.search(pattern, self.text)

        match = eventually(find, 120)
        self.text = self.text[match.end() :]
        return match


@pytest.mark.parametrize("request_to_stop", [signal.SIGINT, signal.SIGTERM])
def test_a_daw_plays_it_and_a_signal_fades_it_out(daw, play, request_to_stop):
    with play() as process:
        for key, hz in [(69, 440), (81, 880)]:
            daw.send("C1 05", f"90 {key:02X} 64")  # another channel loads a preset meanwhile
            daw.wait_until(sounding=True)
            assert daw.pitch_hz() == pytest.approx(hz, abs=0.2)
            daw.send(f"80 {key:02X} 00")
            daw.wait_until(sounding=False)
        daw.send(ON)
        daw.wait_until(sounding=True)
        process.send_signal(request_to_stop)
        said, complained = process.communicate(timeout=COLD_START_S)
    assert process.returncode == 0, complained
    assert f"system (JACK), {RATE} Hz" in said
    assert "Traceback" not in complained
    assert "\x1b" not in said + complained
    audio = np.abs(np.concatenate(daw.tape))
    last_cycle = audio[: np.flatnonzero(audio > 1e-5)[-1]][-RATE // 440 :]
    assert last_cycle.max() < 0.15 * audio.max()


def test_a_terminal_shows_the_status_line_plays_its_keys_and_is_restored(daw, play, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    before, shown = termios.tcgetattr(terminal), Log(screen)
    with os.fdopen(screen), os.fdopen(terminal), play(stdin=None, preexec_fn=lambda: os.login_tty(terminal)) as process:
        shown.wait_for("Space panic")
        os.write(screen, b"x\x1b[104u")  # an octave up, then H down, as kitty sends it
        daw.wait_until(sounding=True)
        assert daw.pitch_hz() == pytest.approx(880, abs=0.2)
        daw.send(ON)
        shown.wait_for("Plain sine.* 2 voices.*dB.*DSP.*dropout")
        os.write(screen, b" ")
        daw.wait_until(sounding=False)
        os.write(screen, b"\x1b[99;5u")  # Ctrl-C
        shown.wait_for(r"\x1b\[<u")
        assert process.wait(60) == 0
        assert termios.tcgetattr(terminal) == before


def test_it_outlives_its_server_and_its_recordings_outlive_it(server, daw, play, tmp_path):
    with play("--record", "take.wav", "--record-midi", "take.mid") as process, contextlib.ExitStack() as stack:
        complained = Log(process.stderr.fileno())
        daw.send(ON)
        daw.wait_until(sounding=True)
        for ending, rate, period, key in (signal.SIGKILL, 48000, 256, 81), (signal.SIGTERM, RATE, 1024, 57):
            daw.close()
            server.send_signal(ending)
            server.wait(60)
            complained.wait_for("has gone away")
            server = stack.enter_context(jackd(rate, period))
            complained.wait_for(f"the audio is back.* {rate} Hz")
            daw = stack.enter_context(contextlib.closing(Daw()))
            daw.join(process)
            assert daw.sequencer.get_all_connections("system:playback_1")
            daw.wait_until(sounding=False)  # the key that was down went with the server
            daw.send(f"90 {key:02X} 64")
            daw.wait_until(sounding=True)
            assert daw.pitch_hz() == pytest.approx(440 * 2 ** ((key - 69) / 12), abs=0.2)

        def keys():
            return [each.note for each in mido.MidiFile(tmp_path / "take.mid") if each.type == "note_on"]

        eventually(lambda: keys() == [69, 81, 57])
        frames = soundfile.info(tmp_path / "take.wav").frames
        eventually(lambda: soundfile.info(tmp_path / "take.wav").frames > frames + RATE // 2)
        daw.close()
        process.kill()
        server.kill()  # or it would wait for each of the killed clients
    audio, rate = soundfile.read(tmp_path / "take.wav")
    assert keys() == [69, 81, 57]
    assert np.abs(audio[:500]).max() > 0.01
    assert pitch_hz(audio[-RATE // 3 :], rate) == pytest.approx(220, abs=1)


def test_a_song_plays_beside_the_keys_each_part_has_outputs_and_a_flood_loses_no_note_off(daw, play, tmp_path):
    song = track((0, "C0 10"), (0, "90 30 64"), (3600 * TICKS_PER_S, "80 30 00"))
    (tmp_path / "song.mid").write_bytes(midi_file(song))
    with play("--song", "song.mid", "--part-outputs"):
        daw.wait_until(sounding=True)
        daw.microphone.disconnect()
        daw.microphone.connect("Halosynth audio:part_0_L")
        daw.wait_until(sounding=False)
        daw.send(ON)  # it must not wait for the song's next event
        daw.wait_until(sounding=True)
        assert daw.pitch_hz() == pytest.approx(440, abs=0.2)
        flood = [f"E0 00 {step % 128:02X}" for step in range(500)]
        for _ in range(10):
            daw.send(*flood, "90 30 64", *flood, "80 30 00")
        daw.send(*flood, "E0 00 7F")
        eventually(lambda: not daw.outbox and abs(daw.pitch_hz() - 493) < 0.2)
        daw.send(*flood, OFF, *flood)
        daw.wait_until(sounding=False)


def test_osc_learning_the_monitor_and_hot_reload_work_together(daw, play, tmp_path):
    session = tmp_path / "show.yaml"
    session.write_text("# For the show\nparts: [{instrument: sine.yaml}]\n")
    with play("--osc", "0", "--monitor", "--learn", "parts.0.pan", preset="show.yaml") as process:
        said, complained = Log(process.stdout.fileno()), Log(process.stderr.fileno())
        port = int(said.wait_for(r"OSC: 127.0.0.1 port (\d+)\n")[1])
        said.wait_for("move a controller for parts.0.pan")
        SimpleUDPClient("127.0.0.1", port).send_message("/note_on", [69, 100])
        said.wait_for("note on +A4")
        daw.wait_until(sounding=True)
        (tmp_path / "sine.yaml").write_text(SINE + "    voices: [{detune_cents: 1200}]\n")
        complained.wait_for("reloaded sine.yaml")
        eventually(lambda: abs(daw.pitch_hz() - 880) < 0.2)
        daw.send("B0 15 7F")
        daw.wait_until(sounding=False)  # on the left
        said.wait_for("Saved")
    assert session.read_text().startswith("# For the show\nparts: [{instrument: sine.yaml}]\nmidi_learn:")


def test_python_plays_live_sheds_notes_under_overload_and_renders_again_afterwards(daw):
    heavy = {"engine": "add", "voices": [{"wave": "saw", "unison": 50}] * 8}
    synth = synth_with(*[heavy] * 4, rate=192000)
    synth.set("parts.1", {"channel": 1, "instrument": synth.get("parts.0.instrument")})
    with synth.live(midi=None) as player:
        daw.microphone.connect(LEFT_OUTPUT)
        with pytest.raises(SynthError, match="already playing"), synth.live():
            pass
        keys = iter(range(128))
        while not player.output.sheddings:
            synth.send(on(next(keys)))
            frame = synth.frame
            eventually(lambda: synth.frame > frame + 2000)  # noqa: B023
        eventually(lambda: 0 < synth.voices <= synth.core.mixer["polyphony"] < POLYPHONY)
        daw.tape.clear()
        daw.wait_until(sounding=True)
        synth.panic()
        lowered = int(synth.core.mixer["polyphony"])
        eventually(lambda: synth.core.mixer["polyphony"] > lowered)
        synth.send(on(60))
    assert not synth.render(0.01).any()
    synth.send(on(60))
    assert rms(synth.render(0.1)) > 0.01


def test_the_demo_plays_through_the_server(daw, tmp_path):
    with running(*HALOSYNTH, "demo", cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
        daw.listen_to(process)
        daw.wait_until(sounding=True)
    assert process.returncode == 0
    assert not list(tmp_path.iterdir())


def test_devices_lists_the_server_and_a_wrong_choice_is_explained(daw):
    listed = halosynth("devices").stdout
    assert re.search(rf"system \(JACK\) +{RATE} Hz +default", listed)
    assert "daw:keys" in listed
    assert "system (JACK)" in halosynth("play", "--device", "no such card").stderr


# In a process of its own: rtmidi keeps the GIL while it talks to the server, which waits for this DAW's Python.
MONITOR = """
import signal, sys, time
from synth.live.midi_input import MidiInput

inputs = MidiInput(sys.argv[1:])
signal.signal(signal.SIGTERM, lambda *_: sys.exit())
print("ready", flush=True)
try:
    for _ in range(60_000):
        for message in inputs.read(buffer_s=0.1):
            print(message.hex(), flush=True)
        time.sleep(0.001)
finally:
    inputs.close()
"""


@contextlib.contextmanager
def monitor(*wanted):
    """Gives what returns the messages that arrive before a given one."""
    with running(sys.executable, "-c", MONITOR, *wanted, stdout=subprocess.PIPE, text=True) as process:
        lines = map(str.strip, process.stdout)
        assert next(lines) == "ready"
        yield lambda last: list(itertools.takewhile(last.__ne__, lines))


def test_a_daw_on_two_routes_is_heard_once_with_its_repeats_and_sysex(daw):
    phrase = [ON, OFF, ON, ON, "F0 7E 7F 09 01 F7", OFF]
    with monitor() as received_before:
        daw.keys.connect(VIRTUAL_PORT)
        eventually(lambda: daw.keys.number_of_connections == 2)
        daw.send(*phrase)
        daw.send(*phrase, "C0 01")
        assert received_before("C0 01") == phrase * 2
        daw.send("C0 02")
        assert received_before("C0 02") == []


def test_only_the_wanted_input_is_opened_even_if_plugged_in_later_and_unplugging_lets_go(daw):
    with monitor("PIANO") as received_before:
        with contextlib.closing(Daw("stage piano")) as piano:
            eventually(lambda: piano.keys.number_of_connections)
            daw.send("C0 02")
            piano.send("B3 40 7F", "93 3C 64", "93 3E 64", "93 3C 00")
            assert received_before("93 3C 00") == ["B3 40 7F", "93 3C 64", "93 3E 64"]
        assert received_before("83 3E 00") == ["B3 40 00"]
        with contextlib.closing(Daw("stage piano")) as piano:
            eventually(lambda: piano.keys.number_of_connections)
            piano.send(ON, OFF)
            assert received_before(OFF) == [ON]


def test_the_doctor_tries_the_server_without_a_sound(daw):
    with running(*HALOSYNTH, "doctor", stdout=subprocess.PIPE, text=True) as process:
        daw.listen_to(process)
        said = process.communicate(timeout=COLD_START_S)[0]
    assert process.returncode == 0, said
    assert f"system (JACK) at {RATE} Hz" in said
    assert "virtual port Halosynth" in said
    assert float(re.search(r"([\d.]+) ms", said)[1]) > 1000 * PERIOD / RATE
    assert 0 < np.abs(daw.tape.copy()).max() < 1e-5
