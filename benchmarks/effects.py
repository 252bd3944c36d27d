"""What each effect costs."""

import time

import numpy as np

from benchmarks.common import RATE
from effects import EFFECTS
from synth import EffectChain

_SECONDS = 2


def _load_of(effect):
    """The share of one core that a chain of this one effect takes: the best of seven."""
    noise = np.random.default_rng(1).normal(0, 0.1, (_SECONDS * RATE, 2)).astype(np.float32)
    chain, shares = EffectChain([effect], RATE), []
    for _ in range(7):
        began = time.thread_time()
        chain.process(noise)
        shares.append((time.thread_time() - began) / _SECONDS)
    return min(shares)


def speed():
    """stereo noise at 48 kHz through each effect at its defaults, in % of one core"""
    print(f"  {100 * _load_of({'type': 'eq', 'bypass': True}):6.3f} %  the chain alone, which the others include")
    for kind in (model().type for model in EFFECTS):
        print(f"  {100 * _load_of({'type': kind}):6.3f} %  {kind}", flush=True)
