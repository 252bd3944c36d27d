"""A router between ports that only take notes and a host that only listens."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from engines.common.note import OFFSETS
from synth.midi.router import Router
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Session


@dataclass
class HeardNote:
    strikes: list
    state: str = "running"
    velocity: float | None = None
    offsets: dict = field(default_factory=lambda: defaultdict(float))


class HeardPort:
    def __init__(self):
        self.notes = []
        self.offsets = dict.fromkeys(OFFSETS.names, 0)
        self.controllers = defaultdict(float)
        self.gains = None
        self.sends = [0, 0, 0, 0]

    def start(self, strike):
        self.notes.append(HeardNote([]))
        self.slur(len(self.notes), strike)
        return len(self.notes)

    def slur(self, name, strike):
        assert self.notes[name - 1].state == "running"
        assert strike.hz > 0 and 0 <= strike.velocity <= 1 and strike.glide_s >= 0 and all(map(math.isfinite, strike))
        self.notes[name - 1].strikes.append(strike)

    def release(self, name):
        self.notes[name - 1].state = "released"

    def fade(self, name):
        self.notes[name - 1].state = "faded"

    def silence(self):
        for note in self.notes:
            note.state = "faded"

    def set_velocity(self, name, velocity):
        self.notes[name - 1].velocity = velocity

    def set_offset(self, offset, value, name=0):
        assert offset in OFFSETS.names and math.isfinite(value)
        (self.notes[name - 1].offsets if name else self.offsets)[offset] = value

    def set_controller(self, number, value):
        assert 0 <= number < 128 and 0 <= value <= 1
        self.controllers[number] = value

    def set_gains(self, left, right):
        assert left >= 0 and right >= 0
        self.gains = left, right

    def set_send(self, index, gain):
        self.sends[index] = gain

    @property
    def keys(self):
        return [note.strikes[-1].key for note in self.notes if note.state == "running"]

    @property
    def strike(self):
        return self.notes[-1].strikes[-1]

    def cents(self, note=-1):
        """A note's whole pitch, 100 for each key of equal temperament."""
        heard = self.notes[note]
        moved = self.offsets["tuning_cents"] + self.offsets["bend_cents"] + heard.offsets["tuning_cents"]
        return 6900 + 1200 * math.log2(heard.strikes[-1].hz / 440) + moved


class Bench:
    def __init__(self, session=None, **instrument):
        self.now_s = 0.0
        self.requests = []
        self.bpm, self.beats = 120, []
        self.ports = [HeardPort() for _ in range(PARTS)]
        self.port = self.ports[0]
        self.router = Router(self.ports, self)
        self.load(**instrument)
        self.configure(**session or {})

    def load(self, is_new=True, **instrument):
        self.loaded = Instrument.model_validate({"layers": [{"engine": "add"}], **instrument})
        for part in range(PARTS):
            self.router.instrument_changed(part, is_new=is_new)

    def configure(self, **session):
        self.router.configure(Session.model_validate(session))

    def play(self, *steps):
        """Messages, and seconds to wait. Returns the first part's port."""
        for step in steps:
            if isinstance(step, int | float):
                self.now_s += step
            else:
                self.router.send(step)
        return self.port

    def set_tempo(self, bpm, beat):
        self.bpm = bpm
        self.beats += [] if beat is None else [beat]

    def instrument(self, part):
        return self.loaded

    require_instrument = instrument

    def change_program(self, *request):
        self.requests.append(request)

    reset_program = change_effect = change_program
