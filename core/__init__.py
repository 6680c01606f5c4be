"""Pension Desk without a window.

`core.api` is the public API. Every other module is private and may change in any release.
"""

import os

# Our threads call NumPy side by side. With threads of its own, OpenBLAS then crashes on Windows.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

__version__ = "0.2.0"
