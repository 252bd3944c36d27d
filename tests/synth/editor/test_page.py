"""The page's main paths, in the system's Chromium."""

import functools
import io
import json
import re
import threading
from urllib.parse import urlsplit

import mido
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from engines.common.shaping import Shaped
from synth import Synth, apply_effects, pictures
from synth.editor import Editor
from synth.formats import documents
from synth.library import catalog, user_banks
from tests.songs import midi_file, track
from tests.sound import band_rms, db, hz_of
from tests.synth.editor.driving import (
    CUTOFF,
    MARKUP,
    PATIENCE_MS,
    box_of,
    brightness_db,
    choose,
    drag,
    eventually,
    heard,
    knob,
    press,
    type_into,
)


def test_dragging_the_cutoff_darkens_a_preset_and_undo_takes_the_whole_drag_back(page, synth):
    played = []
    synth.watch_midi(played.append)
    page.get_by_role("searchbox").fill("synth brass")
    page.get_by_role("searchbox").press("ArrowDown")
    expect(page.get_by_role("heading", level=1)).to_have_text("Synth brass")
    eventually(lambda: [message.type for message in played] == ["note_on", "note_off"])  # its audition
    knob(page, "Cutoff").focus()
    before_hz, bright = synth.get(CUTOFF), heard(page, synth)

    drag(page, knob(page, "Cutoff"), 0, 70)
    eventually(lambda: synth.get(CUTOFF) < before_hz / 12)
    assert brightness_db(heard(page, synth)) < brightness_db(bright) - 15
    expect(page.locator(".unsaved")).to_have_text("unsaved")

    page.reload()
    press(page, "Undo")
    eventually(lambda: synth.get(CUTOFF) == before_hz)
    expect(page.locator(".unsaved")).to_have_text("session unsaved")  # the choice of the preset is work too
    page.keyboard.press("Control+Shift+z")
    eventually(lambda: synth.get(CUTOFF) < before_hz / 12)


def test_a_drawn_harmonic_is_heard_and_pictures_can_be_dragged(page, synth):
    synth.set("parts.0.instrument", {"name": "Sine", "layers": [{"engine": "add", "filter": {"cutoff_hz": 8700}}]})
    expect(knob(page, "Cutoff")).to_have_attribute("aria-valuetext", "8.7 kHz")
    expect(knob(page, "Filter: Cutoff")).to_have_attribute("aria-valuenow", "8700")
    bars = page.get_by_role("application", name="Harmonics")
    box = box_of(bars)
    bars.click(position={"x": box["width"] * 4.5 / 32, "y": box["height"] / 2})
    eventually(lambda: len(synth.get("parts.0.layers.0.voices.0.harmonics")) == 5)
    audio = heard(page, synth)
    levels = [band_rms(audio, (number - 0.3) * hz_of(60), (number + 0.3) * hz_of(60), 44100) for number in (1, 4, 5)]
    assert db(levels[2] / levels[0]) == pytest.approx(-6, abs=1)
    assert db(levels[1] / levels[0]) < -40

    drag(page, knob(page, "Filter: Cutoff"), -80, -20)
    eventually(lambda: synth.get(CUTOFF) < 2000 and synth.get("parts.0.layers.0.filter.q") > 2)
    knob(page, "Envelope: Sustain").press("ArrowDown")
    eventually(lambda: synth.get("parts.0.layers.0.amp_envelope.sustain") < 1)


def test_a_slow_picture_of_a_source_does_not_hold_up_the_others(page, synth, monkeypatch):
    may_end, ended, draw = threading.Event(), [], pictures.pictures_for

    def slowly(group, sample_rate):
        if isinstance(group, Shaped):
            ended.append(may_end.wait(PATIENCE_MS / 2000))
        return draw(group, sample_rate)

    monkeypatch.setattr(pictures, "pictures_for", slowly)
    synth.set("parts.0.instrument", {"layers": [{"engine": "sub", "filter": {"cutoff_hz": 4321}}]})
    expect(knob(page, "Filter: Cutoff")).to_have_attribute("aria-valuenow", "4321")
    assert ended == []
    may_end.set()


@pytest.mark.parametrize("first", ["library", "status"])
def test_the_list_opens_at_the_preset_that_is_playing(editor, window, first):
    """The list, and the status that names the preset, may come in either order."""
    held = {}

    def relay(socket, text):
        message = json.loads(text) if isinstance(text, str) else {"type": "audio"}
        if "is_sent" in held or message["type"] not in ("library", "status"):
            socket.send(text)
        elif message["type"] == "library" or message["status"]["parts"][0]["preset"]:
            held[message["type"]] = text
            if len(held) == 2:
                socket.send(held.pop(first))
                socket.send(held.popitem()[1])
                held["is_sent"] = True

    window.route_web_socket("**/socket", lambda end: end.connect_to_server().on_message(functools.partial(relay, end)))
    window.goto(editor.url)
    selected = window.get_by_role("listbox").get_by_role("option", selected=True)
    expect(selected).to_be_attached()
    expect(selected).to_be_in_viewport(ratio=1, timeout=5000)


def test_a_knob_takes_typing_keys_the_wheel_a_reset_and_a_controller(page, synth):
    type_into(page, "Attack", "250")
    eventually(lambda: synth.get("parts.0.layers.0.filter_envelope.attack_s") == 0.25)
    type_into(page, "Cutoff", "1.5k")
    eventually(lambda: synth.get(CUTOFF) == 1500)
    knob(page, "Cutoff").press("ArrowUp")
    eventually(lambda: 1550 < synth.get(CUTOFF) < 1700)
    knob(page, "Cutoff").hover()
    page.mouse.wheel(0, 100)
    eventually(lambda: synth.get(CUTOFF) < 1500)
    knob(page, "Cutoff").dblclick()
    eventually(lambda: synth.get(CUTOFF) == 20000)
    type_into(page, "Cutoff", "-3")
    expect(page.locator(".entry-hint.refused")).to_contain_text("from 0.1 Hz")
    page.keyboard.press("Escape")
    expect(knob(page, "Cutoff")).to_have_attribute("aria-valuetext", "20 kHz")

    knob(page, "Cutoff").press("Space")
    choose(page, "MIDI learn")
    eventually(lambda: synth.learning)
    synth.send(mido.Message("control_change", control=21, value=0))
    expect(knob(page, "Cutoff")).to_have_attribute("aria-valuetext", "20 Hz")
    synth.send(mido.Message("note_on", note=64))
    expect(page.locator(".keys .down")).to_have_attribute("data-note", "64")


def rename_from_elsewhere(page, synth):
    """Returns once the page has had its turn to draw the view anew."""
    synth.set("parts.0.instrument.layers.0.name", "Layer renamed")
    synth.set("parts.0.name", "Renamed")
    expect(page.get_by_role("heading", level=1)).to_have_text("Renamed")
    page.evaluate("() => new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve)))")


def test_a_change_from_elsewhere_does_not_cut_typing_short(page, synth):
    before = synth.get(CUTOFF)
    knob(page, "Cutoff").press("Enter")
    page.keyboard.type("12")
    rename_from_elsewhere(page, synth)
    page.keyboard.type("34\n")
    eventually(lambda: synth.get(CUTOFF) != before)
    assert synth.get(CUTOFF) == 1234
    expect(page.locator(".chip.chosen")).to_contain_text("Layer renamed")


def test_a_change_from_elsewhere_does_not_swallow_a_click(page, synth):
    page.get_by_role("button", name="Layer 1 on").hover()
    page.mouse.down()
    rename_from_elsewhere(page, synth)
    page.mouse.up()
    eventually(lambda: synth.get("parts.0.layers.0.muted"))
    expect(page.locator(".chip.chosen")).to_contain_text("Layer renamed")


def test_a_change_from_elsewhere_does_not_close_a_list_of_choices(page, synth):
    page.locator(".column.filter select").first.click()
    expect(page.locator("select:open")).to_have_count(1)
    rename_from_elsewhere(page, synth)
    assert page.locator("select:open").count() == 1
    page.keyboard.press("Escape")
    expect(page.locator(".chip.chosen")).to_contain_text("Layer renamed")


WHEEL = """(keys) => keys.map((key) => !document.querySelector(`[data-key="${key}"]`)
    .dispatchEvent(new WheelEvent("wheel", {deltaY: 100, bubbles: true, cancelable: true})))"""


def test_the_wheel_turns_a_knob_unless_it_is_scrolling_the_knobs_column(page):
    column, cutoff = "column Filter", "parts.0.instrument.layers.0.filter.cutoff_hz"
    # As when a redraw puts the column back where it was.
    page.locator(f"[data-key='{column}']").dispatch_event("scroll")
    assert page.evaluate(WHEEL, [cutoff, cutoff, column, cutoff]) == [True, True, False, False]


def test_the_keys_follow_a_part_to_its_new_channel(page, synth):
    synth.set("parts.0.channel", 5)
    expect(page.locator("#play").get_by_label("Channel")).to_have_value("5")
    synth.set("parts.0.channel", 6)
    expect(page.locator("#play").get_by_label("Channel")).to_have_value("6")


def test_effects_are_added_moved_copied_and_removed_with_their_modulation(page, synth):
    def kinds():
        return [effect["type"] for effect in synth.get("parts.0.effects")]

    def targets():
        return [route["target"] for route in synth.get("parts.0.modulation") if route["source"] == "lfo 1"]

    knob(page, "Feedback").click(button="right")
    choose(page, "Modulate")
    choose(page, "A new LFO")
    eventually(lambda: targets() == ["effects.0.feedback"])
    for item, expected in ("Move later", ["reverb", "echo"]), ("Copy", ["reverb", "echo"]), ("Remove", ["reverb"]):
        press(page, "Echo: move, copy or remove")
        choose(page, item)
        expect(page.locator(".column.effects .card > header h3").nth(len(expected))).to_have_text("Instrument")
        expect(page.locator(".column.effects .card > header h3").first).to_have_text("Reverb")
        assert (kinds(), targets()) == (expected, ["effects.1.feedback"] if "echo" in expected else [])
    press(page, "Add effect")
    choose(page, "Paste")
    eventually(lambda: kinds() == ["reverb", "echo"])
    assert synth.get("parts.0.effects.1.delay_s") == documents.read(catalog.resolve("saw-lead")).effects[0].delay_s


def test_a_number_in_a_baked_group_is_not_offered_for_modulation(page, synth):
    layer = {"engine": "add", "voices": [{"shaper": {}}]}
    synth.set("parts.0.instrument", {"layers": [layer], "effects": [{"type": "distortion"}]})
    for group, count in ("effects.0.shaper", 1), ("layers.0.voices.0.shaper", 0):
        page.locator(f"[role=slider][data-key='parts.0.instrument.{group}.drive']").press("Space")
        expect(page.get_by_role("menuitem", name="MIDI learn")).to_be_visible()
        assert page.get_by_role("menuitem", name="Modulate").count() == count
        page.keyboard.press("Escape")


def test_a_saved_preset_survives_a_restart_and_the_page_reconnects(window, synth):
    with Editor(synth, port=0) as editor:
        window.goto(editor.url)
        type_into(window, "Cutoff", "777")
        press(window, "Save")
        window.get_by_role("dialog").get_by_label("Name").fill(MARKUP)
        window.keyboard.press("Enter")
        expect(window.get_by_role("dialog")).to_be_hidden()  # the title changes first, while the dialog has the keys
        expect(window.get_by_role("heading", level=1)).to_have_text(MARKUP)
        expect(window.locator(".unsaved")).to_have_text("")
        type_into(window, "Cutoff", "555")
        expect(window.locator(".unsaved")).to_have_text("unsaved")
    (file,) = catalog.user_folder().glob("*.yaml")
    assert "cutoff_hz: 777" in file.read_text()
    expect(window.locator("#offline")).to_be_visible()

    with Editor(Synth(44100), port=urlsplit(editor.url).port):
        expect(window.locator("#offline")).to_be_hidden()
        press(window, "Restore")
        expect(knob(window, "Cutoff")).to_have_attribute("aria-valuetext", "555 Hz")
        window.get_by_role("combobox", name="Bank").select_option("User")
        window.get_by_role("listbox").get_by_text(MARKUP).click()
        expect(knob(window, "Cutoff")).to_have_attribute("aria-valuetext", "777 Hz")
        expect(window.locator(".notice").last).to_contain_text("kept in Unsaved work")
        assert window.locator("img[src=x]").count() == 0


def test_save_takes_in_a_value_that_is_still_being_typed(page):
    press(page, "Mixer")
    knob(page, "Part 2 send 2").press("Enter")
    page.keyboard.type("25%")
    page.keyboard.press("Control+s")
    page.get_by_role("dialog").get_by_label("Name").press("Enter")
    expect(page.get_by_role("dialog")).to_be_hidden()
    (file,) = catalog.user_folder().glob("*.yaml")
    assert documents.read(file).model_dump().get("parts", [{}, {}])[1].get("sends") == (0, 0.25)


def test_a_slow_save_is_made_once_and_keeps_a_change_that_comes_meanwhile(page, synth, monkeypatch):
    saves, may_end, save = [], threading.Event(), user_banks.save

    def slow_save(*arguments, **options):
        saves.append(arguments)
        may_end.wait(PATIENCE_MS / 1000)
        return save(*arguments, **options)

    monkeypatch.setattr(user_banks, "save", slow_save)
    press(page, "Save")
    for _ in range(2):
        page.get_by_role("dialog").get_by_label("Name").press("Enter")
    eventually(lambda: saves)
    synth.set(CUTOFF, 321)
    may_end.set()
    expect(page.get_by_role("dialog")).to_be_hidden()
    type_into(page, "Resonance", "3")  # this waits behind any second save
    eventually(lambda: synth.get("parts.0.layers.0.filter.q") == 3)
    assert (len(saves), synth.get(CUTOFF)) == (1, 321)


def test_a_morphs_recordings_are_chosen_from_a_list(page, synth):
    synth.set("parts.0.instrument", {"layers": [{"engine": "morph", "notes": [{}]}]})
    recording = page.get_by_role("combobox", name="Recording")
    expect(recording.locator("option")).to_have_text(["loud-reed", "soft-reed", "string"])
    recording.select_option("string")
    eventually(lambda: synth.get("parts.0.layers.0.notes.0.recording") == "string")

    press(page, "Add note")  # at the first one's place, so it is asked for
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("combobox", name="Recording").select_option("soft-reed")
    dialog.get_by_label("Dynamics").fill("0.2")
    page.keyboard.press("Enter")
    eventually(lambda: [note["recording"] for note in synth.get("parts.0.layers.0.notes")] == ["string", "soft-reed"])

    synth.load("breath-sax")
    expect(recording.locator("option")).to_have_text(
        list(synth.studio.sound(0).instrument.layers[0].analysis.recordings)
    )


def test_a_song_is_streamed_to_the_page_recorded_and_exported(editor, window, synth, home):
    window.add_init_script(
        """const connect = AudioWorkletNode.prototype.connect;
        AudioWorkletNode.prototype.connect = function (to) {
          connect.call(this, (window.ear = new AnalyserNode(this.context, {fftSize: 32768})));
          return connect.call(this, to);
        };"""
    )
    window.goto(editor.url)
    press(window, "Song")
    song = midi_file(track((0, "c1 00"), (0, "91 45 64"), (1400, "81 45 00")))
    window.locator("input[type=file]").set_input_files({"name": "tune.mid", "mimeType": "audio/midi", "buffer": song})
    window.get_by_label("Instrument of channel 2").focus()
    window.get_by_label("Instrument of channel 2").select_option("round-bass")
    eventually(lambda: synth.get("parts.1.name") == "Round bass")
    eventually(lambda: window.evaluate("() => Boolean(window.ear)"))  # or the song may be over before the page listens
    press(window, "Record")
    press(window, "Play")
    loudest = "{ const x = new Float32Array(32768); window.ear?.getFloatTimeDomainData(x); return Math.max(...x); }"
    eventually(lambda: window.evaluate(f"() => {loudest}") > 0.01)
    press(window, "Record")
    press(window, "Export…")
    choose(window, "FLAC")
    expect(window.locator("#notices")).to_contain_text("Exported")
    files = sorted((home / "music" / "Halosynth").iterdir())
    assert [re.sub(r"-[\d-]+", "", file.name) for file in files] == ["song-tune.flac", "take.wav"]
    assert all(np.abs(soundfile.read(file)[0]).max() > 0.01 for file in files)
    assert synth.get("parts.1.name") == "Round bass"


DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.querySelector("#view").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def test_a_dropped_recording_runs_through_the_instruments_effects_and_is_downloaded(page, synth):
    def downloaded():
        with page.expect_download() as download:
            page.get_by_role("link", name="Download").click()
        return download.value.suggested_filename, *soundfile.read(download.value.path())

    voice, file = np.random.default_rng(0).normal(0, 0.1, 4000).astype(np.float32), io.BytesIO()
    soundfile.write(file, voice, 16000, "FLOAT", format="WAV")
    synth.set("parts.0.effects", [{"type": "echo", "feedback": 0}])
    page.evaluate(DROP, [f"{MARKUP}.wav", list(b"no audio")])
    expect(page.locator(".notice.error")).to_contain_text(f"{MARKUP}.wav: cannot read it")
    page.evaluate(DROP, ["voice é.wav", list(file.getvalue())])
    name, audio, rate = downloaded()
    assert (name, rate) == ("voice é-fx.wav", 16000)
    assert np.array_equal(audio, apply_effects(voice, "echo feedback=0", 16000))
    eventually(lambda: page.locator("audio").evaluate("(player) => player.duration") == pytest.approx(0.6, abs=0.01))

    press(page, "Add effect")
    choose(page, "Hall")
    page.get_by_role("region", name="Hall").get_by_label("Preset").select_option("Cathedral")
    eventually(lambda: synth.get("parts.0.effects.1.preset") == "cathedral")
    page.get_by_label("Format").select_option("FLAC")
    page.get_by_role("switch", name="Make stereo").click()
    press(page, "Apply effects")
    expect(page.get_by_role("region", name="Result")).to_contain_text("Echo → Hall")
    name, audio, rate = downloaded()
    assert (name, audio.shape[1]) == ("voice é-fx.flac", 2)
    assert len(audio) > 4 * rate


UNLABELLED = """() => [...document.querySelectorAll("button, input, select, [role=slider], canvas:not([aria-hidden])")]
    .filter((each) => !(each.ariaLabel || each.labels?.length || (each.tagName === "BUTTON" && each.textContent)))
    .map((each) => each.outerHTML)"""
OVERFLOWING = """() => [...document.querySelectorAll("#top > *, #play > *, .column")]
    .filter((each) => each.getBoundingClientRect().right > innerWidth + 1).map((each) => each.className)"""


def test_every_view_has_labelled_controls_and_fits_a_laptop_and_a_tablet(page, synth):
    effects = [{"type": kind} for kind in ("distortion", "eq", "dynamic_filter")]
    layer = {"engine": "sub", "filter": {"type": "formant"}, "pitch_envelope": {}}
    sources = {"macros": [{}], "lfos": [{}], "envelopes": [{}], "modulation": [{}]}
    synth.set("parts.0.instrument", {"layers": [layer], "effects": effects, **sources})
    expect(page.get_by_role("heading", name="Equaliser")).to_be_visible()
    for view in ("Sound", "Modulation", "Song", "Audio", "Mixer"):
        press(page, view)
        expect(page.get_by_role("button", name=view, exact=True)).to_have_attribute("aria-pressed", "true")
        page.evaluate("""() => document.querySelectorAll(".fold").forEach((each) => each.click())""")
        for width, height in (768, 1024), (1024, 768), (1280, 720):
            page.set_viewport_size({"width": width, "height": height})
            assert page.evaluate(OVERFLOWING) == []
        assert page.evaluate(UNLABELLED) == []
    press(page, "Solo part 3")
    knob(page, "Part 2 send 2").press("End")
    eventually(lambda: synth.get("parts.2.solo") and synth.get("parts.1.sends") == [0, 1])
