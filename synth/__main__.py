import sys
from pathlib import Path

from synth.cli import main

if __name__ == "__main__":
    # `python -m` looks in the current folder first, where a musician's own effects.py or dsp.py would hide ours.
    if not sys.flags.safe_path and Path(sys.path[0]).resolve() != Path(__file__).resolve().parents[1]:
        del sys.path[0]
    main()
