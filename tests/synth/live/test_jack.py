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
import time

import numpy as np
import pytest

from tests.command import HALOSYNTH, SINE, halosynth
from tests.needs import need

SERVER, RATE, PERIOD = "halosynth-tests", 44100, 512
VIRTUAL_PORT, LEFT_OUTPUT = "Halosynth:Halosynth", "Halosynth audio:out_0"
ON, OFF = "90 45 64", "80 45 00"
COLD_START_S = 400


def wait_for(find, seconds=30):
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return found


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()


@pytest.fixture
def server(monkeypatch):
    need(shutil.which("jackd"), "jackd is not installed")
    for name, value in {"DEFAULT_SERVER": SERVER, "NO_START_SERVER": "1", "NO_AUDIO_RESERVATION": "1"}.items():
        monkeypatch.setenv(f"JACK_{name}", value)
    # Synchronous, with a long time-out: the server waits for a stalled client, and loses none of its MIDI.
    command = f"jackd -n {SERVER} --no-realtime --sync -t 5000 -d dummy -r {RATE} -p {PERIOD}"
    with running(*command.split(), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        yield process


def connect(name):
    import jack

    def attempt():
        with contextlib.suppress(jack.JackOpenError):
            return jack.Client(name, no_start_server=True)

    return wait_for(attempt)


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
        wait_for(lambda: process.poll() is not None or self.sequencer.get_ports(name), COLD_START_S)
        assert process.poll() is None, process.communicate()

    def listen_to(self, process):
        self.wait_for_port(LEFT_OUTPUT, process)
        self.microphone.connect(LEFT_OUTPUT)

    def wait_until(self, *, sounding):
        wait_for(lambda: self.tape and (np.abs(self.tape[-1]).max() > 1e-3) == sounding)

    def pitch_hz(self):
        """What most of the next periods show: each sample of a sine is 2 cos(w) times the last, less the one before."""
        start = len(self.tape) + 8
        wait_for(lambda: len(self.tape) >= start + 20)
        periods = np.array([each for each in self.tape[start:] if each.any()], np.float64)
        middle, around = periods[:, 1:-1], periods[:, 2:] + periods[:, :-2]
        cosines = (middle * around).sum(axis=1) / (2 * middle * middle).sum(axis=1)
        return np.arccos(np.median(cosines)) * RATE / (2 * np.pi)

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
    def play(output=subprocess.PIPE):
        (tmp_path / "sine.yaml").write_text(SINE)
        with running(*HALOSYNTH, "play", tmp_path / "sine.yaml", stdout=output, stderr=output, text=True) as process:
            daw.listen_to(process)
            daw.wait_for_port(VIRTUAL_PORT, process)
            daw.keys.connect(VIRTUAL_PORT)
            yield process

    return play


@pytest.mark.parametrize("request_to_stop", [signal.SIGINT, signal.SIGTERM])
def test_a_daw_plays_it_and_a_signal_fades_it_out(daw, play, request_to_stop):
    with play() as process:
        for key, pitch_hz in [(69, 440), (81, 880)]:
            daw.send("C1 05", f"90 {key:02X} 64")  # another channel loads a preset meanwhile
            daw.wait_until(sounding=True)
            assert daw.pitch_hz() == pytest.approx(pitch_hz, abs=0.2)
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


def test_a_terminal_shows_the_status_line(daw, play, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    shown = bytearray()
    os.set_blocking(screen, False)

    def shows(text):
        with contextlib.suppress(BlockingIOError):
            shown.extend(os.read(screen, 1 << 16))
        return text in shown

    with os.fdopen(screen), os.fdopen(terminal), play(terminal):
        daw.send(ON, "90 48 64")
        wait_for(lambda: shows(b" 2 voices"))
    assert all(word in shown for word in (b"Plain sine", b"dB", b"DSP", b"dropout"))


def test_when_the_server_stops_it_says_so_and_ends(server, daw, play):
    with play() as process:
        daw.close()
        server.terminate()
        _, complained = process.communicate(timeout=60)
    assert process.returncode == 1
    assert "has stopped taking audio" in complained
    assert "Traceback" not in complained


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
    assert f"the JACK server runs at {RATE} Hz" in halosynth("play", "--rate", 96000).stderr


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
        wait_for(lambda: daw.keys.number_of_connections == 2)
        daw.send(*phrase)
        daw.send(*phrase, "C0 01")
        assert received_before("C0 01") == phrase * 2
        daw.send("C0 02")
        assert received_before("C0 02") == []


def test_only_the_wanted_input_is_opened_even_if_plugged_in_later_and_unplugging_lets_go(daw):
    with monitor("PIANO") as received_before:
        with contextlib.closing(Daw("stage piano")) as piano:
            wait_for(lambda: piano.keys.number_of_connections)
            daw.send("C0 02")
            piano.send("B3 40 7F", "93 3C 64", "93 3E 64", "93 3C 00")
            assert received_before("93 3C 00") == ["B3 40 7F", "93 3C 64", "93 3E 64"]
        assert received_before("83 3E 00") == ["B3 40 00"]
