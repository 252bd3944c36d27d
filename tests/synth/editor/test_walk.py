"""A seeded random walk through the page. The developers' manual tells how to take other and longer ones."""

import os
import sys

import pytest

from tests.synth.editor.driving import PATIENCE_MS
from tests.synth.editor.walk import Walk

SEEDS = [int(seed) for seed in os.environ.get("WALK_SEEDS", "1").split(",")]
STEPS = int(os.environ.get("WALK_STEPS", "31"))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a variable move the user's folders")
@pytest.mark.parametrize("seed", SEEDS)
def test_page_synthesizer_and_files_agree_and_no_work_is_gone(window, seed):
    second, faults = window.context.new_page(), []
    second.set_default_timeout(PATIENCE_MS)
    second.on("pageerror", lambda error: faults.append(error.stack))
    with Walk(seed, [window, second]) as walk:
        walk.run(STEPS)
    assert faults == []
