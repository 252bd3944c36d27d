import ctypes

import numpy as np


def memory(address, size_bytes):
    return np.frombuffer((ctypes.c_char * int(size_bytes)).from_address(int(address)), np.uint8)
