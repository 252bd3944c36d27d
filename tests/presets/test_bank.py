"""The factory bank as a whole."""

import itertools
from collections import Counter

from benchmarks.bank.likeness import NEARLY_THE_SAME_DB, distance_db, fingerprint
from benchmarks.bank.roles import general_midi_program
from benchmarks.bank.takes import Player
from engines import ENGINES
from synth.formats import documents
from synth.library import catalog
from synth.places import factory_data_folder

ENTRIES = list(catalog.factory_entries())


def test_every_general_midi_program_has_a_file_of_its_own():
    files = {general_midi_program(entry): entry.path for entry in ENTRIES}
    assert [number + 1 for number in range(128) if catalog.program(0, 0, number) != (files.get(number), True)] == []


def test_there_are_forty_signature_sounds():
    assert sum(entry.path.parent.name == "signature" for entry in ENTRIES) >= 40


def test_every_file_is_reached_by_its_name_and_by_a_program_change():
    files = set(catalog.factory_folder().glob("*/*.yaml")) - set(factory_data_folder().glob("*.yaml"))
    assert {catalog.resolve(entry.name) for entry in ENTRIES} == files
    assert {catalog.program(*entry.bank_number, entry.program)[0] for entry in ENTRIES} == files


def test_each_engine_leads_at_least_three_presets():
    leads = Counter(type(documents.read(entry.path).layers[0]) for entry in ENTRIES)
    assert [engine.__name__ for engine in ENGINES if leads[engine] < 3] == []


def test_no_two_are_nearly_the_same():
    prints = {entry.name: fingerprint(Player(entry.path)) for entry in ENTRIES}
    distances = {(a, b): distance_db(prints[a], prints[b]) for a, b in itertools.combinations(prints, 2)}
    assert {pair: round(each, 1) for pair, each in distances.items() if each < NEARLY_THE_SAME_DB} == {}
