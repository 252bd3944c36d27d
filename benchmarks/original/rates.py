"""Whether instruments sound at other sample rates as the original does at 44,100 Hz.

python -m benchmarks.original.rates [EVERY]
"""

import sys
import warnings
from fractions import Fraction

import numpy as np
from scipy.signal import resample_poly

from benchmarks.original import compare, corpus, likeness, trial
from benchmarks.original.phrases import PHRASES
from dsp.quantum import REFERENCE_RATE
from synth import Synth, SynthWarning


def attempt(path, rate):
    synth, phrase = Synth(rate, seed=1), PHRASES["notes"]
    synth.load(path)
    ratio = Fraction(REFERENCE_RATE, rate)
    audio = resample_poly(likeness.perform(synth, phrase, REFERENCE_RATE), *ratio.as_integer_ratio(), axis=1)
    frames = sum(steps for steps, _ in phrase) * likeness.STEP
    audio = np.pad(audio, ((0, 0), (0, likeness.STEP), (0, 0)))[:, :frames]
    ours = trial.Run(likeness.fingerprint(audio, REFERENCE_RATE), 0, 0)
    theirs = trial.references(path, phrase, REFERENCE_RATE)
    is_usable = all(run and likeness.usable(run.fingerprint) for run in theirs)
    return trial.Trial(path, theirs if is_usable else [], [ours])


if __name__ == "__main__":
    warnings.simplefilter("ignore", SynthWarning)
    for rate in (48000, 96000):
        print(f"{rate} Hz")
        compare.report_sound([attempt(path, rate) for path in corpus.instruments()[:: int(*sys.argv[1:] or [10])]])
