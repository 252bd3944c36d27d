"""A live number waits for no change that another thread prepares, and holds afterwards in the model and the sound."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from synth import Synth
from synth.control.installer import Installer
from synth.control.mixer_installer import MixerInstaller
from tests.sound import RATE, on

LAYERS = [{"engine": "add"}, {"engine": "add", "transpose_semitones": 7}]
ECHOES = [{"type": "echo", "delay_s": delay_s, "mix": 0.5} for delay_s in (0.01, 0.02)]
SESSION = {
    "parts": [{"instrument": {"layers": LAYERS, "effects": ECHOES}}],
    "insertion_effects": [{"effect": echo} for echo in ECHOES],
}


def loaded():
    synth = Synth(RATE, seed=1)
    synth.load(SESSION)
    return synth


def heard(synth):
    synth.render(0.5)  # glides end
    synth.send(on(60))
    return synth.render(0.2)


def while_preparing(monkeypatch, slow, meanwhile):
    """Runs `slow` on a thread, and `meanwhile` when that has prepared its first instrument or session."""
    begun, released = threading.Event(), threading.Event()

    def holding(prepare):
        def held(*arguments, **keywords):
            commit = prepare(*arguments, **keywords)
            begun.set()
            assert released.wait(60), "the number has waited"
            return commit

        return held

    with monkeypatch.context() as patch, ThreadPoolExecutor(1) as thread:
        patch.setattr(Installer, "prepare_instrument", holding(Installer.prepare_instrument))
        patch.setattr(MixerInstaller, "prepare", holding(MixerInstaller.prepare))
        running = thread.submit(slow)
        assert begun.wait(300)
        meanwhile()
        released.set()
        running.result()


@pytest.mark.parametrize(
    ("change", "turned", "lands_at"),
    [
        (("parts.0.layers.0.voices.0.wave", "square"), "parts.0.layers.1.pan", "parts.0.layers.1.pan"),
        (("parts.0.layers.0.voices.0.wave", "square"), "parts.0.pan", "parts.0.pan"),
        (("parts.0.layers", LAYERS[::-1]), "parts.0.layers.1.pan", "parts.0.layers.0.pan"),
        (("parts.0.effects", ECHOES[::-1]), "parts.0.effects.0.mix", "parts.0.effects.1.mix"),
        (("parts.0.effects", ECHOES[1:]), "parts.0.effects.0.mix", None),
        (("master.transpose", 2), "parts.0.pan", "parts.0.pan"),
        (
            ("insertion_effects", SESSION["insertion_effects"][::-1]),
            "insertion_effects.0.effect.mix",
            "insertion_effects.1.effect.mix",
        ),
    ],
)
def test_it_is_as_if_the_number_were_turned_afterwards(monkeypatch, change, turned, lands_at):
    synth, in_order = loaded(), loaded()

    def turn():
        for value in (0.9, 1):
            synth.set(turned, value)
            assert synth.get(turned) == value

    while_preparing(monkeypatch, lambda: synth.set(*change), turn)
    in_order.set(*change)
    if lands_at:
        in_order.set(lands_at, 1)
    assert (synth.studio.session, synth.studio.sounds) == (in_order.studio.session, in_order.studio.sounds)
    np.testing.assert_allclose(heard(synth), heard(in_order), atol=1e-5)


def test_a_sound_that_is_loaded_does_not_get_the_old_ones_number(monkeypatch):
    synth = loaded()
    while_preparing(monkeypatch, lambda: synth.load({"layers": LAYERS}), lambda: synth.set("parts.0.layers.0.pan", 1))
    assert synth.get("parts.0.layers.0.pan") == 0
    synth.set("parts.0.layers.0.voices.0.wave", "square")
    assert synth.get("parts.0.layers.0.pan") == 0
