"""Does once, in the process that the reader's are forked from, what each would spend seconds on."""

import gc
import importlib

from dsp.params import Params
from synth import Synth
from synth.doctor.kernels import KERNELS
from synth.library import catalog

_MODULES = ["tests.docs.programs", "matplotlib.figure", "matplotlib.backends.backend_agg"]
_MODULES += [f"synth.{name}" for name in ("cli.play_loop", "cli.render_jobs", "editor", "analysis.analyze", "fx.files")]


def _build(model):
    model.model_rebuild(raise_errors=False)
    for each in model.__subclasses__():
        _build(each)


for module in _MODULES:
    importlib.import_module(module)
addresses = [kernel.address for kernel in KERNELS if kernel.is_compiled]
_build(Params)
Synth().load(next(catalog.factory_entries()).path)
gc.freeze()
