"""Measures presets over their natural range, beside fluidsynth's General MIDI font where that has the instrument.

RMS dB, K dB  the loudest 200 ms, plain and K-weighted; the target is -33 on the middle key at velocity 100
cents         the centre of the power at the first harmonics; a remark follows if it is another note than the key's
attack ms     until the level is within 3 dB of its highest
dB/s          the decay from there, while the key is held for 3 s
release s     until the level has fallen 40 dB after that; nan if the note had died
centroid      in Hz, weighted by amplitude

benchmarks/bank/roles.py gives each program's and each category's range, and what the tests expect of it.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks.bank import font, likeness, study
from benchmarks.bank.roles import CATEGORIES, DRUM_KEYS, general_midi_program, role_of
from benchmarks.bank.takes import SOFT_VELOCITY, VELOCITY, Player
from synth import SynthError
from synth.library import catalog

_SHEET_ROWS = 6


def _midi_value(text: str) -> int:
    if not (text.isdecimal() and int(text) < 128):
        raise argparse.ArgumentTypeError(f"`{text}` is not a whole number from 0 to 127")
    return int(text)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.bank", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("presets", nargs="+", metavar="PRESET", help="a name, a General MIDI number from 1 to 128, or a file")
    add("--trim", action="store_true", help="first rewrite the file's top-level volume_db to the common loudness")
    add("--keys", nargs="+", type=_midi_value, metavar="KEY", help="in place of the low, middle and high key")
    add("--velocities", nargs=2, type=_midi_value, default=(VELOCITY, SOFT_VELOCITY), metavar=("LOUD", "SOFT"))
    add("--no-sheet", action="store_true", help="figures only, which takes half the time")
    add("--folder", type=Path, default=Path(tempfile.gettempdir()) / "halosynth-bank", help="where the sheets go")
    return parser.parse_args()


def _entry(text: str) -> catalog.Entry:
    entries = list(catalog.factory_entries())
    if text.isdecimal():
        if found := [entry for entry in entries if general_midi_program(entry) == int(text) - 1]:
            return found[0]
        raise SynthError(f"no preset has General MIDI's number {text}")
    file = catalog.resolve(text)
    found = [entry for entry in entries if entry.path.resolve() == file.resolve()]
    return found[0] if found else catalog.Entry(file.stem, file.stem, "", "", "", None, None, file)


def _report(entry: catalog.Entry, options: argparse.Namespace) -> None:
    role = role_of(entry)
    print(f"\n{entry.name}: pitch {role.pitch.name.lower()}, {role.course.name.lower()}")
    if options.trim:
        print(f"volume_db: {study.trim(entry.path, role):g}")
    player = Player(entry.path)
    keys = options.keys or (DRUM_KEYS if role is CATEGORIES["drums"] else role.keys)
    rows = list(study.rows(entry, player, keys, options.velocities))
    print(study.HEADING)
    for key, row in zip(keys, rows, strict=True):
        for index, velocity in enumerate(options.velocities):
            for side, takes in row.items():
                print(f"{key:3} {velocity:3} {side}  {study.figures(takes[index], role)}")
    cost = player.cost(role.keys[1])
    print(f"CPU: {cost.alone:.2%} of a core for one note, {cost.in_chord:.2%} each for 8; load {cost.load_s:.3f} s")
    nearest = (
        f"{name} {distance:.1f} dB{' (NEARLY THE SAME)' * (distance < likeness.NEARLY_THE_SAME_DB)}"
        for distance, name in study.neighbours(player)[:3]
    )
    print(f"nearest: {', '.join(nearest)}")
    if not options.no_sheet:
        from benchmarks.bank.sheet import draw

        options.folder.mkdir(parents=True, exist_ok=True)
        for first in range(0, len(rows), _SHEET_ROWS):
            file = options.folder / f"{entry.name}{f'-{keys[first]}' if first else ''}.png"
            draw(entry.name, rows[first : first + _SHEET_ROWS], file)
            print(f"sheet: {file}")


def main() -> int:
    options, failures = _options(), 0
    if not font.is_installed():
        print(f"the comparison {font.NEEDS}")
    for text in options.presets:
        try:
            _report(_entry(text), options)
        except (SynthError, OSError) as error:
            print(error, file=sys.stderr)
            failures += 1
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
