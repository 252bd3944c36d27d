"""One preset's figures, its nearest neighbours, and the trim of its volume."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from benchmarks.bank import font, levels, likeness
from benchmarks.bank.cache import cached_arrays
from benchmarks.bank.roles import Pitch, Role, general_midi_program
from benchmarks.bank.spectra import Spectrum
from benchmarks.bank.takes import RATE, Player, Take
from synth import SynthError
from synth.formats import documents
from synth.formats.text import replacing
from synth.library import catalog

HEADING = "key vel       RMS dB  K dB  peak   pan cents attack ms  dB/s release s centroid  harmonics 1-10, dB"


def rows(
    entry: catalog.Entry, player: Player, keys: Sequence[int], velocities: Sequence[int]
) -> Iterator[dict[str, list[Take]]]:
    """For each key, our takes and those of the font if it has the instrument."""
    is_drums = entry.bank_number == (catalog.DRUM_BANK, 0)
    program = entry.program if is_drums else general_midi_program(entry)
    for key in keys:
        row = {"ours": [player.take(key, velocity, tail_s=font.TAIL_S) for velocity in velocities]}
        if program is not None and font.is_installed():
            row["font"] = font.takes(program, is_drums, key, velocities)
        yield row


def figures(take: Take, role: Role) -> str:
    """A line under HEADING."""
    if not take.held.any():
        return "silent"
    spectrum = Spectrum(take.held)
    left, right = np.sqrt(np.square(take.held).sum(axis=0))
    cents, colour = "", ""
    if role.pitch is not Pitch.NONE and take.hz < RATE / 8:
        tuning = spectrum.tuning(take.hz, role.pitch)
        harmonics = levels.power_db(spectrum.partials(take.hz, np.arange(1, 11)))
        cents = f"{tuning.cents:+.1f}"
        colour = "".join(f"{level:4.0f}" for level in harmonics - harmonics.max()) + f"  {tuning.doubt}"
    return (
        f"{levels.loudest_db(take.held):6.1f}{levels.loudest_db(levels.k_weighted(take.held)):6.1f}"
        f"{levels.peak_db(take.audio):6.1f}{(right - left) / (right + left):+6.2f}{cents:>6}"
        f"{levels.attack_s(take) * 1000:10.0f}{levels.decay_db_per_s(take):6.0f}{levels.release_s(take):10.2f}"
        f"{spectrum.centroid_hz():9.0f} {colour}"
    ).rstrip()


def neighbours(player: Player) -> list[tuple[float, str]]:
    """The other factory presets that load, with their distances, from the nearest."""
    own, found = likeness.fingerprint(player), []
    for entry in catalog.factory_entries():
        if entry.path.resolve() != player.file.resolve():
            try:
                found.append((likeness.distance_db(own, _cached_fingerprint(entry.path)), entry.name))
            except SynthError:
                continue  # its own study or test says why
    return sorted(found)


def _cached_fingerprint(preset: Path) -> likeness.Fingerprint:
    """It follows edits of the preset, though not of the engines. The tests take theirs afresh."""
    recipe = preset.read_bytes() + Path(likeness.__file__).read_bytes()
    return cached_arrays(recipe, lambda: likeness.fingerprint(Player(preset)))


def trim(file: Path, role: Role) -> float:
    """Rewrites the top-level `volume_db`, so that the plain and the K-weighted loudness straddle the target."""
    held = Player(file).take(role.keys[1]).held
    loudness_db = (levels.loudest_db(held) + levels.loudest_db(levels.k_weighted(held))) / 2
    volume_db = round(2 * (documents.read(file).volume_db + levels.TARGET_DB - loudness_db)) / 2
    if abs(volume_db) > 60:
        raise SynthError(f"{file}: at {loudness_db:.0f} dB on key {role.keys[1]}, it is out of `volume_db`'s reach")
    text, line = file.read_text(encoding="utf-8"), f"volume_db: {volume_db + 0:g}"
    text, count = re.subn(r"(?m)^volume_db: *[-+.\de]+", line, text)
    if not count:
        text, count = re.subn(r"(?m)^((?:#.*\n)*layers:)", rf"{line}\n\1", text)
    if count != 1:
        raise SynthError(f"{file}: found no line for `volume_db`; write `{line}` yourself")
    with replacing(file) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")
    return volume_db
