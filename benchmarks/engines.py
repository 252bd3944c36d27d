"""What each engine costs."""

from benchmarks.common import holding, load_of
from synth.model.session import POLYPHONY

_NOTES = {"add": 64, "sub": 64, "pad": 64, "modal": 64}  # that are held
_OTHER_NOTES = 32
_FILTER = {"filter": {"cutoff_hz": 2000, "q": 2}, "filter_lfo": {"rate_hz": 0.5, "depth_octaves": 1}}
_SAWS = [{"wave": "saw", "unison": 4, "detune_cents": cents} for cents in (-7, 0, 7)]
_MORPH = {
    "engine": "morph",
    "analysis": "factory:sax-and-piano.partials.npz",
    "partials": 64,
    "transpose_semitones": -32,  # so that every key has room for them all
    "keep_formants": 0,
}
_MESH = [
    {"recording": f"{name}-{mark}", "instrument": instrument, "key": key, "dynamics": dynamics, "loop_s": [0.3, 0.6]}
    for name, instrument, key in (("sax-C4", 0, 0), ("sax-C5", 0, 72), ("piano-A3", 1, 0), ("piano-A4", 1, 72))
    for mark, dynamics in (("p", 0), ("f", 1))
]
PATCHES = {
    "ADsynth, 3 voices x 4 unison saws, a filter for each note": {
        "engine": "add",
        "voices": _SAWS,
        "filter": _FILTER["filter"],
    },
    "the same with a moving filter for each voice": {"engine": "add", "voices": [saw | _FILTER for saw in _SAWS]},
    "SUBsynth, 16 two-stage bands in stereo": {"engine": "sub", "harmonics": [1] * 16, "stages": 2},
    "PADsynth, a saw with a moving filter": {"engine": "pad", "wave": "saw", **_FILTER},
    "formant, a moving vowel of six formants, with noise and vibrato": {
        "engine": "formant",
        "vowels_per_s": 2,
        "loop": True,
        "noise": 0.1,
        "pitch_lfo": {"depth_cents": 30},
    },
    "formant, the vocoder with noise": {
        "engine": "formant",
        "recording": "factory:we-are-halosynth.flac",
        "loop": True,
        "noise": 0.1,
    },
    "sample, resampled": {"engine": "sample", "file": "factory:tape-flute-69.flac"},
    "sample, by TD-PSOLA": {"engine": "sample", "file": "factory:tape-flute-69.flac", "method": "psola"},
    "pluck, a string": {"engine": "pluck", "decay_s": 60},
    "the same, stiff and buzzing, with vibrato": {
        "engine": "pluck",
        "decay_s": 60,
        "stiffness": 0.0001,
        "buzz": 0.3,
        "pitch_lfo": {"depth_cents": 10},
    },
    "morph, 64 partials and noise from two recordings": _MORPH | {"notes": _MESH[:2]},
    "the same, blended from eight": _MORPH | {"notes": _MESH, "instrument": 0.5},
    "modal, 64 modes with twins": {"engine": "modal", "count": 64, "twin": {}, "decay_s": 60, "treble_decay_s": 1000},
}


def speed():
    """held notes at 48 kHz on one core, times real time"""
    for name, layer in PATCHES.items():
        notes = _NOTES.get(layer["engine"], _OTHER_NOTES)
        print(f"  {1 / load_of([holding({'layers': [layer]}, notes)], seconds=3):6.1f} x  {notes} notes of {name}")


def polyphony():
    """the most notes that fit in 70 % of one core

    One synthesizer stops at 256 notes, so several share the core.
    """
    for name, layer in PATCHES.items():
        instrument, full = {"layers": [layer]}, []
        while load_of([*full, holding(instrument, POLYPHONY)], seconds=0.3) <= 0.7:
            full.append(holding(instrument, POLYPHONY))
        extra = 0
        for step in (128, 64, 32, 16):
            if load_of([*full, holding(instrument, extra + step)], seconds=0.3) <= 0.7:
                extra += step
        print(f"  {len(full) * POLYPHONY + extra:6d}  {name}", flush=True)
