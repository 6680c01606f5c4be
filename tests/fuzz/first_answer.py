"""Draws that go on until one is answered, so that no test passes on refusals alone."""

import numpy as np
import pytest

from core.registry import model_named
from tests.fuzz.any_input import draw_inputs, outcome

_ATTEMPTS = 25


def first_answer(name, seed, fixed=(), adjust=None):
    """`adjust(values, random)` returns changes that make a draw's inputs go together."""
    for attempt in range(_ATTEMPTS):
        values = draw_inputs(model_named(name).inputs, (seed, attempt), fixed)
        if adjust:
            values |= adjust(values, np.random.default_rng((seed, attempt, 1)))
        print(values)  # Shown if the test fails.
        if found := outcome(name, values):
            return found
    pytest.fail(f"{name} refused {_ATTEMPTS} draws in a row.")


def never_falls(values, rounding=1e-9):
    """Allowing for rounding, relative to the larger of each two neighbours."""
    values = np.array(values, dtype=float)
    sizes = np.maximum(np.abs(values[:-1]), np.abs(values[1:]))
    return bool(np.all(np.diff(values, axis=0) >= -rounding * sizes))


def are_chances(*values):
    return all(np.all((np.array(each) >= 0) & (np.array(each) <= 1)) for each in values)


def is_a_fan(record):
    return never_falls([record[key] for key in ("p5", "p25", "p50", "p75", "p95")])
