"""JSON has no NaN and no infinity, so a figure that does not exist is recorded as null."""

from typing import Any

import numpy as np

from core.numerics.arrays import Floats


def with_nulls(values: Floats) -> Any:
    """As `tolist`, with None for what is not finite."""
    return np.where(np.isfinite(values), values, np.array(None)).tolist()
