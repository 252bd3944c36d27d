"""Has release 0.1.0 write the files in `0.1.0/`, and measure them. They are never written by a later version.

PYTHONPATH=CHECKOUT_OF_THAT_RELEASE python tests/stored/write.py
"""

import gzip
import importlib
import json
import os
import subprocess
import sys
from pathlib import Path

import mido
import numpy as np
import soundfile

from effects import EFFECTS
from effects.presets import presets_of
from synth import Synth
from synth.editor.history import History

HOME = Path(__file__).resolve().parent / "0.1.0"
SEEDS = 32

# Every engine and its main modes, routes, and files that are named by `factory:`.
PRESETS = """anthem-saws wobble-bass electric-piano breath-flute warm-choir glass-bells marimba twelve-string
solo-soprano robot-choir toy-piano alleluia sax-to-piano drum-kit""".split()  # noqa: SIM905
SAW = {"engine": "add", "voices": [{"wave": "saw"}], "amp_envelope": {"release_s": 0.05}}

# That release has these modules elsewhere than later ones do, and this folder is no package to it.
measures, settings, user_banks = map(importlib.import_module, ("measures", "synth.settings", "synth.user_banks"))


def save(name, instrument):
    synth = Synth()
    synth.set("parts.0.instrument", instrument)
    synth.save(f"{name}.yaml", part=0)


def write_effect(kind):
    effect = {"type": kind, "preset": list(presets_of(kind))[-1]}
    if kind == "compressor":
        effect["threshold_db"] = -30  # the chord stays below the preset's own
    save(f"effect-{kind}", {"layers": [SAW], "effects": [effect]})


def write_instruments():
    for name in PRESETS:
        save(name, name)
    for kind in (effect.model_fields["type"].default for effect in EFFECTS):
        write_effect(kind)
    time_s = np.arange(12000) / 24000
    reed = sum(np.sin(2 * np.pi * 220 * rank * time_s) * np.exp(-rank * time_s) / rank for rank in (1, 2, 3, 5, 7, 9))
    soundfile.write("reed-A3.flac", 0.3 * reed * np.minimum(1, np.minimum(time_s, 0.5 - time_s) * 50), 24000)
    save("recorded", {"layers": [{"engine": "sample", "file": "reed-A3.flac"}]})
    subprocess.run([sys.executable, "-m", "synth", "analyze", "reed-A3.flac", "-o", "analysed.yaml"], check=True)


def write_session():
    synth = Synth()
    for part, source in enumerate(["recorded.yaml", "effect-wah.yaml", "effect-eq.yaml"]):
        synth.load(source, part)
    edits = {
        "name": "Gig",
        "parts.0.sends": [0.4, 0.2],
        "parts.1.channel": 1,
        "parts.1.keys": [0, 50],
        "parts.1.mode": "legato",
        "parts.1.layers.0.filter.cutoff_hz": 1500,
        "parts.2.channel": 1,
        "parts.2.transpose": 7,
        "parts.2.pan": 0.6,
        "insertion_effects": [{"part": 2, "effect": {"type": "phaser"}}, {"effect": {"type": "compressor"}}],
        "system_effects": [{"effect": {"type": "echo"}, "sends": [0, 0.5]}, {"effect": {"type": "hall"}}],
        "tuning": {"scale": ["9/8", 386.3, "4/3", "3/2", "5/3", "15/8", "2/1"], "root_key": 60, "reference_hz": 415},
        "tuning.keymap.degrees": [0, "x", 1, "x", 2, 3, 3, 4, "x", 5, "x", 6],
        "master.volume_db": -3,
        "set_list": ["recorded.yaml", "analysed.yaml", "marimba.yaml"],
    }
    for path, value in edits.items():
        synth.set(path, value)
    for controller, target in (21, ["parts.2.volume_db"]), (22, ["master.tempo_bpm", 60, 180]), (80, ["next_sound"]):
        synth.learn(*target)
        synth.send(mido.Message("control_change", control=controller, value=0))
    synth.save("session.yaml")


def write_users_folders():
    settings.write_settings(
        settings.Settings(device="USB", midi=("keys",), rate=44100, buffer=128, bank_folders=("x",))
    )
    synth = Synth()
    synth.load("effect-echo.yaml")
    entry = user_banks.save(synth.studio.sound(0).instrument, "Écho lead", user_banks.create_bank("Stage"))
    user_banks.set_favourite(entry.name, True)
    history = History(synth.studio, print)
    for path, value in ("layers.0.filter.cutoff_hz", 700), ("instrument", "effect-chorus.yaml"), ("layers.0.pan", 0.5):
        synth.set(f"parts.0.{path}", value)
        history.note()
    history.keep_copy()
    for lock in HOME.rglob(".lock"):
        lock.unlink()


def measured(file):
    is_session = "\nparts:" in file.read_text(encoding="utf-8")
    prints = [measures.fingerprint(measures.opened(file, seed), 64 * (seed % 3)) for seed in range(SEEDS)]
    return {
        "values": measures.values(measures.opened(file), is_session),
        "mean_db": np.mean(prints, axis=0).round(1).tolist(),
        "deviation_db": np.std(prints, axis=0).round(1).tolist(),
    }


if __name__ == "__main__":
    HOME.mkdir()
    os.chdir(HOME)
    os.environ |= {"XDG_DATA_HOME": str(HOME / "data"), "XDG_CONFIG_HOME": str(HOME / "config")}
    write_instruments()
    write_session()
    write_users_folders()
    files = [file for file in sorted(Path().rglob("*.yaml")) if file.name != "settings.yaml"]
    found = {file.as_posix(): measured(file) for file in files}
    Path("measured.json.gz").write_bytes(gzip.compress(json.dumps(found).encode(), mtime=0))
