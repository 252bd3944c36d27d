"""A sample layer's recordings: giving one another file, adding a zone, and the root that is found in a file."""

import math
import re
from functools import lru_cache
from typing import Any

from engines.morph.built_in import built_in_recordings
from engines.morph.mesh import Note
from engines.morph.model import MorphLayer
from engines.sample.clip import LEAD_S, clip_of
from engines.sample.model import SampleLayer
from engines.sample.zone import Recording, Zone
from synth.editor.feature import Feature
from synth.editor.protocol import command_in
from synth.editor.revisions import Revisions
from synth.editor.state import group_at
from synth.parameters.lineage import revised

# These describe one file, and are wrong for any other.
_OF_A_FILE = ("file", "root_key", "start_s", "end_s", "loop", "loop_start_s", "loop_end_s")


def with_file(layer: SampleLayer, zone: int | None, **given: Any) -> dict[str, Any]:
    """The layer, as data, with a new file for itself or for a zone. A zone beyond the last is added.

    Zones take from the layer what they do not say, so the others get what the layer said of its file. A layer's own
    recording becomes its first zone.
    """
    blank = dict.fromkeys(_OF_A_FILE)
    becomes_a_zone = zone is not None and layer.file and str(layer.file) != given["file"]
    zones: list[Any] = [
        revised(each, **{key: getattr(each.over(layer), key) for key in _OF_A_FILE})
        for each in layer.zones or ((Zone(),) if becomes_a_zone else ())
    ]
    if zone is None:
        return dict(iter(layer)) | blank | given | {"zones": zones}
    if zone < len(layer.zones):
        zones[zone] = dict(iter(zones[zone])) | blank | given
    elif str(layer.file) == given["file"]:
        zones.append({key: getattr(layer, key) for key in _OF_A_FILE})
    else:
        zones.append(given)
    return dict(iter(layer)) | blank | {"zones": zones}


@lru_cache(maxsize=256)
def _root_key(recording: Recording) -> float | None:
    try:
        root_hz = clip_of(recording, LEAD_S).root_hz
    except ValueError:  # the file has gone since
        return None
    return round(69 + 12 * math.log2(root_hz / 440), 2) if root_hz else None


class Roots(Feature):
    def __init__(self, revisions: Revisions) -> None:
        self._revisions = revisions

    @command_in("roots")
    def root_key(self, path: str) -> float | None:
        """The key that plays the recording of a layer, a zone or a morph's note at its own pitch, if it has one."""
        recording, layer = self._with_its_layer(path)
        if isinstance(recording, Note) and isinstance(layer, MorphLayer):
            return round(recording.partials(layer.analysis.recordings if layer.analysis else built_in_recordings()).key)
        if not isinstance(recording, Recording) or not isinstance(layer, SampleLayer):
            return None
        played = recording.over(layer)
        return _root_key(played.model_copy(update={"loop": False}) if layer.one_shot else played)

    @command_in("roots")
    def length_s(self, path: str) -> float | None:
        """Of a sample layer's or a zone's file."""
        file = next(filter(None, (getattr(each, "file", None) for each in self._with_its_layer(path))), None)
        return file and file.frames / file.sample_rate

    def _with_its_layer(self, path: str) -> tuple[Any, Any]:
        whole = self._revisions.present().whole
        return group_at(whole, path), group_at(whole, re.split(r"\.(?:zones|notes)\.", path)[0])
