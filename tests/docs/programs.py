"""What runs in the reader's processes."""

import io
import os
import re
import sys
import warnings
from pathlib import Path

import mido
import numpy as np
import yaml

from synth import Synth, SynthWarning, apply_effects, cli
from synth.formats import documents
from synth.library.settings import Settings
from synth.live.player import Player
from synth.model.instrument import Instrument
from synth.model.session import Session
from tests.docs.inputs import recording
from tests.waiting import eventually

_names = {"__name__": "__main__"}


def enter(folder, variables):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)


def halosynth(arguments, folder, variables, log, is_playing):
    enter(folder, variables)
    with log.open("w") as stream:
        os.dup2(stream.fileno(), 1)
        os.dup2(stream.fileno(), 2)
    check = Player.check

    def tell_and_check(player):  # commands call it once all has started, and until they are stopped
        check(player)
        if player.frame:
            is_playing.value = True

    Player.check = tell_and_check
    sys.argv = ["halosynth", *arguments]
    cli.main()


def python(text, page, line):
    """A page's blocks share their names, as a notebook's cells do."""
    sys.stdin = io.StringIO("\n")
    warnings.simplefilter("error", SynthWarning)
    exec(compile("\n" * (line - 1) + text, page, "exec"), _names)


def yaml_file(text):
    """Saves it under the name in its first line's comment, or else after its `name`, and uses it as what it is."""
    warnings.simplefilter("error", SynthWarning)
    data = yaml.safe_load(text)
    title = data.get("name", "example") if isinstance(data, dict) else "example"
    named = re.match(r"# (\S+\.yaml)\b", text)
    file = Path(named[1] if named else re.sub(r"\W+", "-", title.lower()) + ".yaml")
    is_fragment = isinstance(data, dict) and "layers" not in data and not data.keys() <= Session.model_fields.keys()
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text + "layers: [{engine: add}]\n" * is_fragment, encoding="utf-8")
    for sample in map(Path, re.findall(r"(?<![\w:/.-])\w[\w/-]*\.(?:wav|flac|aiff|ogg)\b", text)):
        if not sample.exists():
            sample.parent.mkdir(parents=True, exist_ok=True)
            recording(sample)
    if file.name == "settings.yaml":
        Settings(**data)
    elif isinstance(data, list):
        assert apply_effects(0.1 * np.sin(np.arange(4800) / 10), str(file), 48000).any(), "the chain is silent"
    else:
        _play(file)


def _play(file):
    synth, model = Synth(seed=1), documents.read(file)
    synth.load(file)
    keys = [key for key in range(128) if not isinstance(model, Instrument) or model.layers_for(key, 100)]
    synth.send(mido.Message("note_on", note=min(keys, key=lambda key: abs(key - 60)), velocity=100))
    assert any(abs(synth.render(0.1)).max() > 1e-3 for _ in range(30)), "it is silent"


def plug_in(variables, is_plugged_in, done):
    """The sound card and the keyboard that the examples name, as clients of the JACK server."""
    import jack

    os.environ.update(variables)
    clients = []

    def connects():
        try:
            clients.append(jack.Client("Scarlett 2i2", no_start_server=True))
        except jack.JackOpenError:
            return False
        return True

    jack.set_error_function(lambda _: None)
    eventually(connects)
    card, keyboard = clients[0], jack.Client("Keystation 49", no_start_server=True)
    for client in (card, keyboard):
        client.set_process_callback(lambda _: None)  # without one, whatever it feeds would wait for ever
    with card, keyboard:
        card.inports.register("left")
        card.inports.register("right")
        keyboard.midi_outports.register("keys")
        is_plugged_in.value = True
        done.poll(None)
        os._exit(0)  # closing a client whose callback is Python can wait for ever
