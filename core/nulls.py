"""JSON has no NaN, so a figure that does not exist is recorded as null."""

from typing import Any

import numpy as np

from core.arrays import Floats


def with_nulls(values: Floats) -> Any:
    """As `tolist`, with None for each NaN."""
    return np.where(np.isnan(values), np.array(None), values).tolist()
