"""Files of every kind, dropped on the page."""

from playwright.sync_api import expect

from synth.library import catalog
from tests.synth.editor.driving import CUTOFF, drop, eventually

PAD = "name: My pad\nlayers: [{engine: add, filter: {cutoff_hz: %d}}]\n"
ZYN = """<?xml version="1.0"?><ZynAddSubFX-data version-major="3"><INSTRUMENT><INSTRUMENT_KIT>
<INSTRUMENT_KIT_ITEM id="0"><par_bool name="enabled" value="yes"/><par_bool name="add_enabled" value="yes"/>
</INSTRUMENT_KIT_ITEM></INSTRUMENT_KIT></INSTRUMENT></ZynAddSubFX-data>"""


def kept():
    return sorted(entry.title for entry in catalog.entries() if entry.name.startswith("user/dropped/"))


def test_a_dropped_instrument_or_session_loads_and_is_kept_without_replacing_another(page, synth):
    for cutoff_hz in (500, 900, 500):
        drop(page, "pad.yaml", PAD % cutoff_hz)
        eventually(lambda hz=cutoff_hz: synth.get(CUTOFF) == hz)
    expect(page.locator("#notices")).to_contain_text("My pad is loaded, and kept in your bank “Dropped”.")
    drop(page, "0004-Glass.xiz", ZYN)
    expect(page.locator("h1")).to_have_text("Glass")
    drop(page, "Split.yml", "parts: [{instrument: saw-lead, transpose: -12}]")
    eventually(lambda: synth.get("parts.0.transpose") == -12)
    assert kept() == ["Glass", "My pad", "My pad 2", "Split"]


def test_a_file_that_cannot_be_used_is_called_what_it_is(page, synth, tmp_path):
    (elsewhere := tmp_path / "elsewhere.yaml").write_text(PAD % 500)
    before = synth.state()
    for name, content, words in [
        ("photo.JPG", "x", "photo.JPG is a picture. The page opens MIDI songs"),
        ("banks.zip", "PK", "banks.zip is an archive. Unpack it"),
        ("voice.m4a", "x", "Convert it to WAV"),
        ("notes", "x", "notes is not a kind of file that Halosynth knows"),
        ("nothing.mid", "", "nothing.mid is empty"),
        ("bad.yaml", PAD % -1, "bad.yaml, line 2: Layer 1 › Filter › Cutoff: must be"),
        ("bad.xiz", "rubbish", "bad.xiz: this is not an instrument or a session"),
        ("kit.yaml", "layers: [{engine: sample, file: kick.wav}]", "kit.yaml needs kick.wav, which was not dropped"),
        (
            "gig.yaml",
            f"parts: [{{instrument: '{elsewhere}'}}]",
            "which is not in the library; to use it, copy gig.yaml",
        ),
    ]:
        drop(page, name, content)
        expect(page.locator(".notice.error").last).to_contain_text(words)
    assert (synth.state(), kept()) == (before, [])
