"""The sound sources. Each is one file or folder and one entry here."""

from engines.add.model import AddLayer
from engines.common.layer import Layer
from engines.formant.model import FormantLayer
from engines.modal.model import ModalLayer
from engines.morph.model import MorphLayer
from engines.pad.model import PadLayer
from engines.pluck.model import PluckLayer
from engines.sample.model import SampleLayer
from engines.sub.model import SubLayer

ENGINES: tuple[type[Layer], ...] = (
    AddLayer,
    SubLayer,
    PadLayer,
    ModalLayer,
    PluckLayer,
    FormantLayer,
    SampleLayer,
    MorphLayer,
)
