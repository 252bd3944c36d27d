"""Fails every test in which a synthesizer had a fault.

The mixer silences whatever stops being finite, so its output is always finite, and only `core.faults` tells. A test
that provokes faults is marked `provokes_faults`.
"""

import weakref

import pytest

from synth.control.core import Core


class FaultCount:
    """The faults of all synthesizers in this process. It keeps none of them alive."""

    def __init__(self, patch):
        self._cores, self._faults = weakref.WeakSet(), 0
        initialise = Core.__init__

        def watched(core, *arguments, **options):
            initialise(core, *arguments, **options)
            core.faults_counted = 0
            self._cores.add(core)

        patch.setattr(Core, "__init__", watched)
        patch.setattr(Core, "__del__", lambda core: self._count(core), raising=False)

    def _count(self, core):
        if hasattr(core, "faults_counted"):
            self._faults += core.faults - core.faults_counted
            core.faults_counted = core.faults

    def take(self):
        """How many there have been since the last call."""
        for core in list(self._cores):
            self._count(core)
        faults, self._faults = self._faults, 0
        return faults


@pytest.fixture(scope="session", autouse=True)
def fault_count():
    with pytest.MonkeyPatch.context() as patch:
        yield FaultCount(patch)


@pytest.fixture(autouse=True)
def no_faults(request, fault_count):
    yield
    if (faults := fault_count.take()) and not request.node.get_closest_marker("provokes_faults"):
        pytest.fail(f"the mixer silenced sound that was not finite, {faults} times")
