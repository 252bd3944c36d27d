"""Intensity is a control of its own: level, and no colour. It moves a note that already sounds."""

import socket

import numpy as np
import pytest
from pythonosc.osc_message_builder import build_msg

from synth.remote.osc import OscServer
from tests.engines.morph.made_up import RANKS, harmonics_db, note
from tests.sound import RATE, click, control, db, on, synth_with
from tests.waiting import eventually

STILL = {"breath": {"level_db": 0, "cutoff_octaves": 0}}


def change_db(synth, move):
    """Of each harmonic of a held note."""
    synth.send(on(57, 64))
    before = synth.render(0.4)[RATE // 10 :]
    move()
    return harmonics_db(synth.render(0.5)[RATE // 5 :], 220) - harmonics_db(before, 220)


@pytest.fixture
def reed(layer):
    return layer(note(-9 * np.log2(RANKS), dynamics=0), note(-6 * np.log2(RANKS), dynamics=1), intensity=0.25)


@pytest.mark.parametrize(("source", "number"), [("breath", 2), ("foot", 4), ("cc20", 20)])
def test_a_controller_moves_it(reed, source, number):
    route = {"source": source, "target": "layers.0.intensity", "amount": 0.75}
    synth = synth_with(reed, modulation=[route], controllers=STILL)
    assert change_db(synth, lambda: synth.send(control(number, 127))) == pytest.approx(db(4), abs=0.05)


def test_osc_moves_it(reed):
    synth = synth_with(reed)
    with OscServer(synth, 0) as server, socket.socket(type=socket.SOCK_DGRAM) as connection:

        def send():
            connection.sendto(build_msg("/parts/0/layers/0/intensity", 0.5).dgram, ("127.0.0.1", server.port))
            eventually(lambda: synth.get("parts.0.layers.0.intensity") == 0.5)

        assert change_db(synth, send) == pytest.approx(db(2), abs=0.05)


def test_dynamics_moves_the_colour_and_not_the_level(reed):
    synth = synth_with(reed)
    changes_db = change_db(synth, lambda: synth.set("parts.0.layers.0.dynamics", 0.5))
    assert changes_db - changes_db[0] == pytest.approx(1.5 * np.log2(RANKS[:20]), abs=0.3)
    assert -1 < changes_db[0] < 0


@pytest.mark.parametrize(("name", "value"), [("intensity", 0.1), ("instrument", 1), ("brightness_db", -24)])
def test_a_jump_of_a_control_makes_no_click(layer, name, value):
    synth = synth_with(layer(note([0, 0]), note([0, -40], instrument=1), partials=2))
    synth.send(on(57))
    steady = synth.render(0.2)[RATE // 10 :]
    synth.set(f"parts.0.layers.0.{name}", value)
    moved = synth.render(0.2)
    assert harmonics_db(moved[RATE // 10 :], 220)[1] < harmonics_db(steady, 220)[1] - 15
    assert click(np.concatenate([steady, moved])) < 0.003 * np.abs(steady).max()
