"""Speed and memory. `python -m benchmarks` runs them all; nothing else should run meanwhile."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, which would count as CPU time
