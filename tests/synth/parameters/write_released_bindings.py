"""Rewrites the values in `released_bindings.json.gz`. It runs with release 0.1.0 on the path, not with this code.

Each case is an instrument or a session. For every path in it that a controller could be bound to, the file holds what
each of a few positions sets: without ends, with the ends that `learn` stored, and with those reversed. A value that
the release went on to refuse is null.
"""

import functools
import gzip
import json
from pathlib import Path

FILE = Path(__file__).with_name("released_bindings.json.gz")
POSITIONS = (0, 1, 64, 100, 127)


def paths_in(value, path=""):
    """With the place after the end of each list, which a controller could fill."""
    if isinstance(value, tuple):
        members = enumerate((*value[:2], None))
    elif hasattr(value, "model_dump"):
        members = iter(value)
    else:
        return [path[1:]]
    return [inner for step, member in members for inner in paths_in(member, f"{path}.{step}")]


def released_values(data):
    from synth.formats.problems import validated

    from synth import SynthError, paths
    from synth.model.instrument import Instrument
    from synth.model.session import Binding, Session
    from synth.studio.learning import _ends, value_for

    model, values = validated(Instrument if "layers" in data else Session, data, ""), {}

    @functools.cache
    def taken(path, value):
        try:
            paths.changed(model, path.split("."), value, path)
        except SynthError:
            return None
        return value

    for path in paths_in(model):
        try:
            knob = paths.knob_at(model, path.split("."), path)
        except SynthError:
            continue
        low, high = _ends(path, knob, None, None)
        bindings = [
            [ends, [taken(path, value_for(Binding(path=path, **ends), knob, at)) for at in POSITIONS]]
            for ends in ({}, {"low": low, "high": high}, {"low": high, "high": low})
        ]
        if any(value is not None for value in bindings[0][1]):
            values[path] = bindings
    return values


if __name__ == "__main__":
    cases = json.loads(gzip.decompress(FILE.read_bytes()))
    cases = [{"data": case["data"], "values": released_values(case["data"])} for case in cases]
    FILE.write_bytes(gzip.compress(json.dumps(cases).encode(), mtime=0))
