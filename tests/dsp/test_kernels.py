import importlib
import os
import pkgutil
import re
import subprocess
import sys

import numba
import numpy as np
import pytest

import dsp
import effects
import engines
import synth.realtime
from dsp.native import object_cache
from dsp.native.kernel import Kernel
from synth import Synth
from tests.dsp import probes
from tests.needs import ROOT


def all_kernels():
    found = {}
    for package in (dsp, effects, engines, synth.realtime):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            values = vars(importlib.import_module(module.name)).values()
            found |= {value.name: value for value in values if isinstance(value, Kernel)}
    return found


KERNELS = all_kernels()


if not numba.config.BOUNDSCHECK:  # a bounds check raises, which is just what these look for

    @pytest.mark.parametrize("name", KERNELS)
    def test_no_kernel_calls_an_allocator_a_lock_or_python(name):
        assert KERNELS[name].address
        code = object_cache._read(object_cache._path(name))
        assert name.encode() in code
        assert not re.findall(rb"[mc]alloc\0|realloc\0|NRT_\w+|Py(?:Err|Object|GIL)\w+|numba_gil|pthread_", code)

    def test_the_compiler_refuses_a_kernel_that_can_raise():
        with pytest.raises(RuntimeError, match="can allocate or raise"):
            assert probes.raising.address

    def test_the_cache_survives_damage_and_a_folder_that_cannot_be_written(tmp_path):
        def start(cache):
            script = (
                "from dsp.native import object_cache; from tests.dsp.probes import swap_axes\n"
                "object_cache.compile_listeners.append(lambda name, begins: begins and print('compiles'))\n"
                "assert swap_axes.address"
            )
            environment = os.environ | {"HALOSYNTH_CACHE_DIR": str(cache)}
            return subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment, text=True).strip()

        assert [start(tmp_path), start(tmp_path)] == ["compiles", ""]
        (stored,) = tmp_path.rglob("*.o")
        stored.write_bytes(stored.read_bytes()[:-100])
        assert start(tmp_path) == "compiles"
        assert start(stored / "beneath-a-file") == "compiles"


def test_rendering_leaves_the_callers_denormals_alone():
    Synth().render(0.01)
    assert np.float32(1e-30) * np.float32(1e-10) > 0
