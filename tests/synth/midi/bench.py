"""A synthesizer whose voices and offsets are read straight from the audio thread's records."""

import math
from collections import namedtuple
from dataclasses import dataclass

import numpy as np

from dsp.quantum import QUANTUM
from engines.common.note import NOTE
from synth import Synth
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Session
from synth.realtime.midi.records import STRIKE
from synth.realtime.records import VOICE
from synth.studio import dispatcher
from synth.studio.sounds import Sound
from tests.synth.realtime.memory import memory

RATE = 1000 * QUANTUM
Strike = namedtuple("Strike", STRIKE.names)


def as_dict(record):
    return dict(zip(record.dtype.names, record.item(), strict=True))


@dataclass
class HeardNote:
    strike: Strike
    state: str
    offsets: dict


class HeardPart:
    def __init__(self, record):
        self._record, self._racks, self._notes = record, [], {}

    def look(self, rack):
        """Notes are remembered as they were last seen."""
        self._racks += [rack] * (rack not in self._racks)
        for each in self._racks:
            record = each.record[0]
            count = record["slots_in_use"]
            notes = memory(record["notes"]["address"], count * NOTE.itemsize).view(NOTE)
            voices = memory(record["voices"]["address"], count * VOICE.itemsize).view(VOICE)
            for slot in np.flatnonzero(notes["note_id"]):
                note, voice = notes[slot], voices[slot]
                state = "faded" if note["is_fading"] else "released" if voice["is_released"] else "running"
                heard = HeardNote(Strike(*voice["strike"].item()), state, as_dict(note["own_offsets"]))
                assert heard.strike.hz > 0 and 0 <= heard.strike.velocity <= 1 and heard.strike.glide_s >= 0
                assert all(map(math.isfinite, (*heard.strike, *heard.offsets.values())))
                self._notes[int(note["note_id"])] = heard

    @property
    def notes(self):
        return [note for _, note in sorted(self._notes.items())]

    @property
    def offsets(self):
        return as_dict(self._record["offsets"])

    @property
    def gains(self):
        return tuple(round(float(gain), 7) for gain in self._record["gains"]["target"])

    @property
    def sends(self):
        return [round(float(gain), 6) for gain in self._record["sends"]["target"]]

    @property
    def keys(self):
        return [note.strike.key for note in self.notes if note.state == "running"]

    @property
    def strike(self):
        return self.notes[-1].strike

    def cents(self, note=-1):
        """A note's whole pitch, 100 for each key of equal temperament."""
        heard = self.notes[note]
        moved = self.offsets["tuning_cents"] + self.offsets["bend_cents"] + heard.offsets["tuning_cents"]
        return 6900 + 1200 * math.log2(heard.strike.hz / 440) + moved


class Bench:
    """All parts have the same instrument. `requests` has the programs that were asked for, and none is loaded."""

    def __init__(self, session=None, **instrument):
        self.synth = Synth(RATE, seed=1)
        self._studio, self.now_s = self.synth.studio, 0.0
        self.requests = []
        self._studio.load_program = lambda *request, scene, requests=self.requests: requests.append(request)
        self.ports = [HeardPart(record) for record in self.synth.core.scene["parts"]]
        self.port = self.ports[0]
        self.load(**instrument)
        self.configure(**session or {})

    def load(self, is_new=True, **instrument):
        layer = {"engine": "add", "amp_envelope": {"release_s": 0.5}}
        sound = Sound(Instrument.model_validate({"layers": [layer], **instrument}), None, is_chosen=False)
        sounds = dict.fromkeys(range(PARTS), sound)
        self._studio.apply(None, sounds) if is_new else self._studio.edit(None, sounds, None)
        self.play()

    def configure(self, **session):
        self._studio.apply(Session.model_validate({"system_effects": [], **session}), {})
        self.play()

    def play(self, *steps):
        """Messages, and seconds to wait. Returns the first part, a quantum after the last step."""
        for step in steps:
            if isinstance(step, int | float):
                self._look()
                self.now_s += step
                self.synth.render_frames(max(round(1000 * self.now_s) * QUANTUM - self.synth.frame, 0))
            else:
                self.synth.send(step)
                if step.type != "note_on":  # a note that fades before it is heard leaves its slot to the next
                    self._look()
        self._look()
        self.synth.render_frames(QUANTUM)
        return self.port

    def _look(self):
        for port, rack in zip(self.ports, self._studio.installer.racks, strict=True):
            if rack.record["slots_in_use"][0] or port.notes:
                port.look(rack)

    def effect_changes(self, monkeypatch):
        """A list that gets the changes that NRPNs ask for."""
        changes = []
        monkeypatch.setattr(dispatcher, "change_effect", lambda _, change: changes.append(change))
        return changes
