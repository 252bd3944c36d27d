"""The Song view, what MIDI has moved, and the results that the page offers."""

import io
import re
import urllib.error
import urllib.request

import mido
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

from synth import SynthError
from synth.formats.takes import WavTake
from tests.songs import TICKS_PER_S, midi_file, track
from tests.synth.editor.driving import MARKUP, box_of, choose, eventually, heard, knob, press

DROP = """(files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.querySelector("#view").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""
SET_UP = (0, "C1 51"), (0, "B0 07 32"), (0, "B0 5B 40"), (0, "B0 7E 00"), (0, "90 45 64"), (0, "91 39 64")
LONG_SONG = midi_file(track(*SET_UP, (300 * TICKS_PER_S, "B0 0A 00"), (0, "90 47 64"), end=300 * TICKS_PER_S))


def drop(page, *files):
    page.evaluate(DROP, [[name, list(content)] for name, content in files])


def downloaded(page, control):
    with page.expect_download() as download:
        control.click()
    return download.value.suggested_filename, soundfile.read(download.value.path())[0]


def test_a_songs_controllers_show_can_be_taken_back_and_end_with_stop(page, synth):
    drop(page, ("long.mid", LONG_SONG))
    press(page, "Play")
    expect(page.locator(".keys .down")).to_have_count(2)
    press(page, "Sound")
    eventually(lambda: synth.performance.moved.get("parts.0.instrument.mode") == "mono")
    press(page, "Mixer")
    volume = knob(page, "Part 1 volume")
    expect(volume).to_have_attribute("aria-valuetext", re.compile("moved by MIDI to .12"))
    expect(knob(page, "Part 1 send 1")).to_have_attribute("aria-valuetext", re.compile("moved by MIDI to 50"))
    expect(page.get_by_role("region", name="Moved by MIDI")).to_contain_text("Volume50Reverb64")
    volume.press("ArrowDown")
    expect(volume).not_to_have_attribute("aria-valuetext", re.compile("MIDI"))
    assert "parts.0.volume_db" not in synth.performance.moved
    press(page, "Song")
    press(page, "Stop")
    expect(page.locator(".keys .down")).to_have_count(0)
    eventually(lambda: synth.performance.moved == {})


def test_a_list_shows_the_mode_that_midi_has_chosen_until_a_reset(page, synth):
    synth.set("parts.0.mode", "poly")
    synth.send(mido.Message("control_change", control=126))
    press(page, "Mixer")
    page.get_by_role("region", name="Part 1").get_by_role("button", name="More").first.click()
    expect(page.locator("[data-midi=Mono]")).to_be_visible()
    press(page, "Reset what MIDI has moved")
    expect(page.locator("[data-midi]")).to_have_count(0)


def test_a_key_sounds_after_a_song_that_fades_out(page, synth):
    drop(page, ("fade.mid", midi_file(track((0, "90 45 64"), (100, "B0 07 00"), end=400))))
    press(page, "Play")
    eventually(lambda: synth.performance.moved)
    eventually(lambda: not synth.performance.moved)
    assert np.abs(heard(page, synth)).max() > 0.01


def test_the_transport_and_a_channels_list_mute_and_solo(page, synth):
    drop(page, (f"{MARKUP}.mid", LONG_SONG))
    choice, position = page.get_by_label("Instrument of channel 2"), knob(page, "Position")
    expect(choice.locator("option:checked")).to_have_text("Saw lead")
    choice.select_option(index=0)
    eventually(lambda: not synth.studio.is_chosen(1))
    expect(choice.locator("option:checked")).to_have_text(f"Song's own: {synth.get('parts.1.name')}")
    press(page, "Mute channel 1")
    press(page, "Solo channel 2")
    eventually(lambda: synth.get("parts.0.muted") and synth.get("parts.1.solo"))

    box = box_of(position)
    page.mouse.click(box["x"] + 0.75 * box["width"], box["y"] + 10)
    press(page, "Play")
    eventually(lambda: synth.performance.moved.get("parts.0.pan") == -1)
    press(page, "Pause")
    eventually(lambda: "parts.0.pan" not in synth.performance.moved)
    assert 445 < int(position.get_attribute("aria-valuenow")) < 500
    page.get_by_role("switch", name="Loop").click()
    position.press("End")
    press(page, "Play")
    eventually(lambda: synth.performance.channels[0].keys == [0x45])
    press(page, "Panic")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    expect(page.locator(".transport .time")).to_have_text("0:00 / 10:00")


def test_wheels_follow_the_synthesizer_in_two_tabs_and_a_closed_tab_lets_go(page, editor, synth):
    other = page.context.new_page()
    other.goto(editor.url)
    knob(other, "Mod wheel").press("ArrowUp")
    knob(other, "Pitch wheel").focus()
    for key in ("ArrowUp", "a"):
        other.keyboard.down(key)
    for name, share in ("Mod wheel", "6"), ("Pitch wheel", "56"):
        expect(knob(page, name)).to_have_attribute("aria-valuenow", share)
    expect(page.locator(".keys .down")).to_have_count(1)
    other.close()
    expect(knob(page, "Pitch wheel")).to_have_attribute("aria-valuenow", "50")
    eventually(lambda: synth.performance.channels[0] == ({1: 8}, 0, None, []))
    synth.send(mido.Message("control_change", control=71, value=127))
    page.reload()
    expect(knob(page, "XY pad")).to_have_attribute("aria-valuenow", "100")
    press(page, "Panic")
    expect(knob(page, "Mod wheel")).to_have_attribute("aria-valuenow", "0")


def test_an_export_can_be_cancelled_and_downloaded_but_only_by_its_number(page, editor, home):
    drop(page, ("long.mid", midi_file(track((0, "90 45 64"), end=40_000 * TICKS_PER_S))))
    press(page, "Export…")
    choose(page, "OGG")
    page.get_by_role("button", name="Cancel export").click()
    expect(page.get_by_role("button", name="Export…")).to_be_visible()
    assert list((home / "music" / "Halosynth").iterdir()) == []
    expect(page.locator(".notice.error")).to_have_count(0)

    drop(page, ("short.mid", midi_file(track((0, "90 45 64"), end=200))))
    expect(page.locator(".transport h2")).to_have_text("short.mid")
    press(page, "Export…")
    choose(page, "WAV")
    name, audio = downloaded(page, page.locator("#notices").get_by_role("button", name="Download"))
    assert name == "song-short.wav" and np.abs(audio).max() > 0.01
    page.reload()
    assert np.array_equal(downloaded(page, page.get_by_role("link", name=name))[1], audio)
    for wrong in ("2", "0", name, "..%2Fsong-short.wav"):
        with pytest.raises(urllib.error.HTTPError, match="404"):
            urllib.request.urlopen(f"{editor.url}result/{wrong}")


def test_a_take_that_fails_says_so_and_what_it_kept_can_be_downloaded(page, monkeypatch):
    add = WavTake.add

    def add_until_full(take, audio):
        if take.frames:
            raise SynthError(f"{take.path}: cannot write it: No space left on device")
        add(take, audio)

    monkeypatch.setattr(WavTake, "add", add_until_full)
    press(page, "Record")
    expect(page.locator("#notices")).to_contain_text("Recording starts")
    page.keyboard.down("a")
    problem = page.locator(".notice.error")
    expect(problem).to_contain_text("No space left on device; the recording ends here")
    expect(page.get_by_role("button", name="Record", exact=True)).to_have_attribute("aria-pressed", "false")
    assert len(downloaded(page, problem.get_by_role("button", name="Download"))[1])
    expect(page.locator("#notices")).not_to_contain_text("Recorded")


def test_a_damaged_song_is_named_in_a_warning_and_a_map_may_come_before_its_scale(page, synth):
    drop(page, ("torn.mid", LONG_SONG[:-9]))
    expect(page.locator(".notice.error")).to_contain_text("torn.mid: the file is cut short or damaged")
    drop(page, ("map.kbm", b"0\n0\n127\n60\n69\n432.0\n0\n"), ("five.scl", b"Fifths\n2\n3/2\n2/1\n"))
    expect(page.locator("#notices")).to_contain_text("map.kbm now maps the keys to five")
    assert (synth.get("tuning.name"), synth.get("tuning.reference_hz")) == ("five", 432)
    press(page, "Undo")
    eventually(lambda: synth.get("tuning.name") == "")


def test_an_aiff_result_plays_until_panic_and_is_marked_when_out_of_date(page, synth):
    file = io.BytesIO()
    soundfile.write(file, np.random.default_rng(0).normal(0, 0.1, 4000), 16000, format="AIFF")
    synth.set("parts.0.effects", [{"type": "echo", "feedback": 0}])
    drop(page, ("voice.aiff", file.getvalue()))
    player, link = page.locator("audio"), page.get_by_role("region", name="Result").get_by_role("link")
    expect(link).to_have_text("Download")
    assert downloaded(page, link)[0] == "voice-fx.aiff"
    player.evaluate("(player) => Object.assign(player, {loop: true}).play()")
    press(page, "Panic")
    expect(player).to_have_js_property("paused", True)
    for feedback, text in (0.5, "Download the old result"), (0, "Download"):
        synth.set("parts.0.effects.0.feedback", feedback)
        expect(link).to_have_text(text)
    page.get_by_label("Format").select_option("FLAC")
    expect(page.get_by_text("Out of date")).to_be_visible()
