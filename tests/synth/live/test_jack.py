"""Playing on a real JACK server with no sound card, driven as a DAW would.

Every test that needs the server is in this file, so that one runs at a time, and always under one name: JACK has
eight slots, and reuses a killed server's only by name. A shared machine stalls, so nothing here asserts on wall time.
"""

import collections
import contextlib
import ctypes
import itertools
import os
import re
import shutil
import signal
import subprocess
import sys
import termios
import threading
from concurrent.futures import ThreadPoolExecutor

import mido
import numpy as np
import pytest
import soundfile
from pythonosc.udp_client import SimpleUDPClient

from benchmarks.midi_delay import own_rise_s, rises_frames, stepping_synth
from synth import Synth, SynthError
from synth.formats.midi_file import Song
from synth.live.recorder import Recorder
from synth.model.session import POLYPHONY
from synth.songs.on_device import play_song
from tests.command import HALOSYNTH, SINE, halosynth
from tests.needs import ROOT, need
from tests.songs import TICKS_PER_S, midi_file, track
from tests.sound import on, pitch_hz, rms, synth_with
from tests.waiting import eventually

SERVER, RATE, PERIOD = "halosynth-tests", 44100, 512
VIRTUAL_PORT, LEFT_OUTPUT = "Halosynth:Halosynth", "Halosynth audio:out_0"
ON, OFF = "90 45 64", "80 45 00"
GM_RESET, GS_RESET, XG_RESET = "F0 7E 7F 09 01 F7", "F0 41 10 42 12 40 00 7F 00 41 F7", "F0 43 10 4C 00 00 7E 00 F7"
MUTE, OCTAVE_UP = "F0 7F 7F 04 01 00 00 F7", "F0 7F 7F 04 04 00 4C F7"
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
        self.wait_periods()  # a connection counts only from a later period

    def wait_periods(self, count=3):
        periods = len(self.tape)
        eventually(lambda: len(self.tape) > periods + count)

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


def test_a_song_keeps_its_frames_while_a_program_loads_and_then_ends(daw):
    synth, frames = Synth(RATE, seed=1), [0, 9001, 18777, 30003]
    synth.load({"layers": [{"engine": "add", "amp_envelope": {"release_s": 0.005}}]}, part=None)
    events = [(0.1, mido.Message("program_change", channel=1, program=40))]
    events += [each for frame in frames for each in ((frame / RATE, on(69)), (frame / RATE + 0.05, on(69, 0)))]
    with synth.live(midi=None) as player:
        daw.microphone.connect(LEFT_OUTPUT)
        daw.wait_periods()
        played_s = list(play_song(synth, player, Song.of(events, 1)))
        eventually(lambda: synth.get("parts.1.name") == "Violin", COLD_START_S)
    heard = np.flatnonzero(np.concatenate(daw.tape))
    onsets = heard[np.diff(heard, prepend=-RATE) > 1000]
    assert (onsets - onsets[0]).tolist() == frames
    assert played_s == sorted(played_s)


def test_a_take_has_the_keys_and_not_the_song_that_they_play_along_with(daw, play, tmp_path):
    (tmp_path / "song.mid").write_bytes(midi_file(track((0, "91 30 64"), (3600 * TICKS_PER_S, "81 30 00"))))
    with play("--song", "song.mid", "--record-midi", "take.mid", "--part-outputs"):
        daw.wait_until(sounding=True)
        daw.microphone.disconnect()
        daw.microphone.connect("Halosynth audio:part_0_L")
        daw.wait_until(sounding=False)
        daw.send(ON)
        daw.wait_until(sounding=True)
    assert [each.note for each in mido.MidiFile(tmp_path / "take.mid") if each.type == "note_on"] == [69]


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


@contextlib.contextmanager
def live_monitor(*wanted, synth=None):
    """Plays live on JACK, where the audio thread takes the MIDI. Gives the player, and a way to see what has come."""
    synth, heard = synth or synth_with({"engine": "add"}, rate=RATE), collections.deque()
    synth.watch_midi(lambda message: heard.append(message.hex()))

    def received_before(last):
        eventually(lambda: last in heard.copy())
        return list(iter(heard.popleft, last))

    with synth.live(midi=wanted) as player:
        yield player, received_before


# In a process of its own: rtmidi keeps the GIL while it talks to the server, which waits for this DAW's Python.
RTMIDI_MONITOR = """
import signal, sys, time
from types import SimpleNamespace
from synth.live.inputs import Inputs

sound_card = SimpleNamespace(device=SimpleNamespace(is_jack=False), rendered_frames=0)
inputs = Inputs(sound_card, sys.argv[1:])
signal.signal(signal.SIGTERM, lambda *_: sys.exit())
print("ready", flush=True)
try:
    for _ in range(60_000):
        for message in inputs.read(0, buffer_s=0.1):
            print(message.hex(), flush=True)
        time.sleep(0.001)
finally:
    inputs.close()
"""


@pytest.fixture(params=["audio thread", "rtmidi"])
def monitor(request):
    """Opens inputs, and gives what returns the messages that arrive before a given one."""

    @contextlib.contextmanager
    def monitor(*wanted):
        if request.param == "audio thread":
            with live_monitor(*wanted) as (_, received_before):
                yield received_before
            return
        with running(sys.executable, "-c", RTMIDI_MONITOR, *wanted, stdout=subprocess.PIPE, text=True) as process:
            lines = map(str.strip, process.stdout)
            assert next(lines) == "ready"
            yield lambda last: list(itertools.takewhile(last.__ne__, lines))

    return monitor


def test_a_daw_on_two_routes_is_heard_once_with_its_repeats_and_sysex(daw, monitor):
    phrase = [ON, OFF, ON, ON, GM_RESET, "F1 12", "FA", f"F0 {'01 ' * 3000}F7", "D0 05", OFF]
    with monitor() as received_before:
        daw.keys.connect(VIRTUAL_PORT)
        eventually(lambda: daw.keys.number_of_connections == 2)
        daw.wait_periods()
        daw.send(*phrase, "FE", "90 45", "90 C5 64", "45 64")  # active sensing and noise are dropped
        daw.send(*phrase, "C0 01")
        assert received_before("C0 01") == phrase * 2
        daw.send("C0 02")
        assert received_before("C0 02") == []


def test_only_the_wanted_input_is_opened_even_if_plugged_in_later_and_unplugging_lets_go(daw, monitor):
    with monitor("PIANO") as received_before:
        with contextlib.closing(Daw("stage piano")) as piano:
            eventually(lambda: piano.keys.number_of_connections)
            piano.wait_periods()
            daw.send("C0 02")
            piano.send("B3 40 7F", "93 3C 64", "93 3E 64", "93 3C 00")
            assert received_before("93 3C 00") == ["B3 40 7F", "93 3C 64", "93 3E 64"]
        with contextlib.closing(Daw("other piano")) as piano:
            eventually(lambda: piano.keys.number_of_connections)
            piano.wait_periods()
            piano.send(ON, OFF)
            assert sorted(received_before(OFF)) == ["83 3E 00", ON, "B3 40 00"]
        with contextlib.closing(Daw("stage piano")) as piano:
            eventually(lambda: piano.keys.number_of_connections)
            piano.wait_periods()
            piano.send(ON, OFF)
            assert received_before(OFF) == [ON]


def test_resets_keep_their_place_among_the_messages_of_one_period(daw):
    with live_monitor("daw") as (player, received_before):
        daw.microphone.connect(LEFT_OUTPUT)
        daw.wait_periods()
        for reset in GM_RESET, GS_RESET, XG_RESET, "FF":
            daw.send("90 30 64", MUTE, reset, "E0 00 7F", ON)
            assert received_before(ON) == ["90 30 64", MUTE, reset, "E0 00 7F"]
            assert daw.pitch_hz() == pytest.approx(493, abs=0.2)
            assert player.synth.voices == 1
        daw.send(GM_RESET, OCTAVE_UP[:11], OCTAVE_UP[12:], ON)  # other sysex comes by way of Python, even in pieces
        assert received_before(ON) == [GM_RESET, OCTAVE_UP]
        assert daw.pitch_hz() == pytest.approx(880, abs=0.2)


def test_a_note_in_the_period_of_a_program_change_has_the_set_lists_session(daw, tmp_path):
    (tmp_path / "sine.yaml").write_text(SINE)
    for name, transpose in ("plain", 0), ("high", 12):
        (tmp_path / f"{name}.yaml").write_text(f"parts: [{{instrument: sine.yaml, transpose: {transpose}}}]")
    synth = Synth(RATE)
    synth.load({"set_list": [str(tmp_path / "plain.yaml"), str(tmp_path / "high.yaml")]})
    with live_monitor("daw", synth=synth):
        daw.microphone.connect(LEFT_OUTPUT)
        daw.wait_periods()
        for program, hz in ("C0 01", 880), ("C0 00", 440):
            daw.send(program, ON)
            assert daw.pitch_hz() == pytest.approx(hz, abs=0.2)
            daw.send("C0 01", OFF)
            daw.wait_until(sounding=False)


def test_a_part_that_stops_being_drums_keeps_the_program_that_is_chosen_right_after(daw):
    messages = ["F0 41 10 42 12 40 10 15 00 1B F7", "C9 04"]
    offline = Synth(RATE)
    for message in messages:
        offline.send(mido.Message.from_hex(message))
    with live_monitor("daw", synth=Synth(RATE)) as (player, _):
        daw.wait_periods()
        daw.send(*messages)
        eventually(lambda: player.synth.file_of(9) == offline.file_of(9) != offline.file_of(0))
        daw.wait_periods(20)
        assert player.synth.file_of(9) == offline.file_of(9)


def test_another_drivers_copy_of_a_jack_message_is_an_echo_and_none_is_lost_with_the_server(server, daw):
    def forward(*messages):
        player.inputs._jack.forward([(0, bytes.fromhex(each)) for each in messages], player.frame, read_at_frame=0)

    with live_monitor("daw") as (player, received_before), pytest.warns(match="gone away"):
        player.inputs._ports.close()
        player.inputs._ports._drivers = []  # so that the test alone forwards
        forward(ON, GM_RESET)
        daw.wait_periods()
        daw.send(ON, GM_RESET, OFF, "C0 01")
        assert received_before("C0 01") == [ON, GM_RESET, OFF]
        forward(OFF, "C0 01", "C0 02")  # from a reader that has stalled
        assert received_before("C0 02") == []
        daw.close()
        server.send_signal(signal.SIGSTOP)
        try:
            eventually(lambda: player.output.stalled_s > 0.2)
            forward("C0 03")
        finally:
            server.kill()
        assert received_before("C0 03") == []


def test_a_flood_that_fills_the_queue_keeps_its_order(daw):
    with live_monitor("none") as (player, received_before):
        flood = [(0, bytes.fromhex(each)) for each in (ON, *["E0 00 40"] * 9000, OFF)]
        for part in flood[:5000], flood[5000:]:
            with player.inputs._lock:
                player.inputs._jack.forward(part, due_frame=3600 * RATE, read_at_frame=0)
            daw.wait_periods()
        assert received_before(ON) == []
        assert player.synth.voices == 1


def test_a_cut_connection_between_its_two_clients_is_mended_and_a_second_halosynth_does_not_listen_in(daw):
    with live_monitor("none") as (_, received_before), live_monitor() as (second, _):
        assert second.inputs.titles == ["virtual port Halosynth", "daw:keys"]
        daw.sequencer.disconnect("Halosynth:thru", "Halosynth audio:midi_in")
        eventually(lambda: daw.sequencer.get_all_connections("Halosynth:thru"))
        daw.keys.connect(VIRTUAL_PORT)
        daw.wait_periods()
        daw.send(ON, OFF)
        assert received_before(OFF) == [ON]


def test_clock_sets_the_tempo_and_a_recording_has_the_frames_of_the_messages(daw, tmp_path):
    synth = synth_with({"engine": "add"}, rate=RATE)
    with Recorder(synth.core, None, tmp_path / "take.mid") as recorder, live_monitor("daw", synth=synth) as both:
        player, received_before = both
        player.taps.append(recorder.hear)
        daw.wait_periods()
        daw.outbox.extend([(ON,), *[("F8",), ()] * 30, (MUTE, OFF)])
        received_before(OFF)
        assert 60 * synth.core.mixer["tempo"]["beats_per_s"] == pytest.approx(60 * RATE / (24 * 2 * PERIOD))
    played = [each for each in mido.MidiFile(tmp_path / "take.mid") if not each.is_meta]
    assert [each.hex() for each in played] == [ON, MUTE, OFF]
    assert played[1].time == pytest.approx(61 * PERIOD / RATE, abs=0.002)


def port_latency_frames(client, name, mode):
    from synth.live.jack_library import c_library, pointer

    frames = (ctypes.c_uint32 * 2)()
    c_library().jack_port_get_latency_range(pointer(client.get_port_by_name(name)), mode, frames)
    return frames[1]


@pytest.mark.parametrize(
    ("rate", "periods", "added_frames"), [(RATE, (512, 256), 0), (RATE, (512, 480, 512), 64), (48000, (512,), 91)]
)
def test_each_note_sounds_as_many_frames_after_its_message_as_are_reported(server, rate, periods, added_frames):
    """The server is synchronous, so these counts of frames hold however the machine stalls."""
    synth = stepping_synth(rate)
    synth.render_frames(1001)  # which leaves a quantum half delivered
    with contextlib.closing(connect("patchbay")) as patchbay, synth.live(midi="none") as player:
        for period in periods:
            patchbay.blocksize = period
            delays = rises_frames(8) - own_rise_s(rate) * RATE
            reported = player.output.own_latency_s * RATE
            assert len(delays) == 8
            assert delays == pytest.approx(reported, abs=0.01 if rate == RATE else 0.6)
        assert reported == pytest.approx(added_frames + synth.core.latency_frames * RATE / rate, abs=0.5)
        behind = port_latency_frames(patchbay, "system:playback_1", mode=1)
        eventually(lambda: player.latency_s * RATE == pytest.approx(reported + max(behind, period)))
        eventually(lambda: port_latency_frames(patchbay, LEFT_OUTPUT, mode=0) == round(reported))
        eventually(lambda: port_latency_frames(patchbay, VIRTUAL_PORT, mode=1) == round(reported) + behind)


def test_a_render_on_another_thread_never_runs_beside_the_device(daw):
    synth, stopping, rendered = synth_with({"engine": "add"}, rate=RATE), threading.Event(), []

    def keep_rendering():
        while not stopping.wait(0.001):
            with contextlib.suppress(SynthError):
                synth.render_frames(64)
                rendered.append(synth.frame)

    with ThreadPoolExecutor(1) as pool:
        rendering = pool.submit(keep_rendering)
        try:
            for _ in range(3):
                count = len(rendered)
                eventually(lambda: len(rendered) > count)  # noqa: B023
                with synth.live(midi=None):
                    with pytest.raises(SynthError, match="playing on a device"):
                        synth.close()
                    daw.wait_periods()
                    count, frame = len(rendered), synth.frame
                    daw.wait_periods(10)
                    assert len(rendered) == count
                    assert (synth.frame - frame) % PERIOD == 0
        finally:
            stopping.set()
        rendering.result()
    assert not synth.core.latency_frames


def test_the_end_of_live_waits_for_the_loader_and_leaves_no_thread(daw):
    synth, before = synth_with({"engine": "add"}, rate=RATE), set(threading.enumerate())
    has_begun, has_ended = threading.Event(), threading.Event()

    def slow_job():
        has_begun.set()
        eventually(lambda: not synth.core.has_device)
        daw.wait_periods(10)
        has_ended.set()

    with synth.live():
        synth.studio.soon("slow", slow_job)
        assert has_begun.wait(30)
    assert has_ended.is_set()
    assert not [each for each in set(threading.enumerate()) - before if not each.name.startswith("Dummy")]


FORKS_WHILE_LIVE = """
import os, sys
from synth import Synth
from tests.waiting import eventually
synth = Synth()
with synth.live() as player:
    if not os.fork():
        sys.exit()  # leaves the block, and runs all that Python runs at exit
    assert os.wait()[1] == 0
    frame = synth.frame
    eventually(lambda: synth.frame > frame + 10000)
    assert not player.is_away
"""


def test_a_forked_process_ends_without_closing_its_parents_device(daw):
    command = sys.executable, "-W", "error::UserWarning", "-c", FORKS_WHILE_LIVE
    with running(*command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        said = process.communicate(timeout=COLD_START_S)[1]
    assert (process.returncode, "Traceback" in said) == (0, False), said


def test_the_doctor_tries_the_server_without_a_sound(daw):
    with running(*HALOSYNTH, "doctor", stdout=subprocess.PIPE, text=True) as process:
        daw.listen_to(process)
        said = process.communicate(timeout=COLD_START_S)[0]
    assert process.returncode == 0, said
    assert f"system (JACK) at {RATE} Hz" in said
    assert "virtual port Halosynth" in said
    assert float(re.search(r"([\d.]+) ms", said)[1]) > 1000 * PERIOD / RATE
    assert 0 < np.abs(daw.tape.copy()).max() < 1e-5
