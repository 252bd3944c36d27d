"""Building blocks of the sound, and the plumbing that compiles them. Imports nothing else of the project."""

import time

IMPORTED_NS = time.time_ns()  # for dsp/native/sources.py, to which a file that is newer has changed under this process
