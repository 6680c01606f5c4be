"""Inputs drawn from a model's own declarations. `DRAWS=2000 pytest tests/fuzz` is the long run."""

import json
import math
import os

import numpy as np

from core.errors import InputError
from core.inputs.declarations import Choice, Flag, Number, Numbers
from core.numerics.progress import Progress
from core.registry import model_named
from core.report.model_section import model_section
from core.text.formatting import Formatter
from core.text.translation import in_language


def seeds(quick):
    first = int(os.environ.get("FIRST_SEED", 0))
    return range(first, first + int(os.environ.get("DRAWS", quick)))


def draw_number(declaration, random):
    low, high = declaration.minimum, declaration.maximum
    kind = random.integers(5)
    if kind < 2:
        value = (low, high)[kind]
    elif low >= 0 and high > 1000 * max(low, 1e-3):  # Every order of magnitude gets its turn.
        value = min(
            max(math.exp(random.uniform(math.log(max(low, 1e-3)), math.log(high))), low), high
        )
    else:
        value = random.uniform(low, high)
    return round(value) if declaration.whole else value


def draw_inputs(kind, seed, fixed=()):
    """From one input to all of them: wild values everywhere are mostly refused, and test little."""
    random = np.random.default_rng(seed)
    share, values = random.choice([0.05, 0.15, 0.4, 1.0]), {}
    for name, declaration in kind.declarations().items():
        if name in fixed or random.random() > share:
            continue
        match declaration:
            case Numbers():
                count = random.integers(1, min(declaration.longest, 4) + 1)
                values[name] = [draw_number(declaration, random) for _ in range(count)]
            case Number():
                values[name] = draw_number(declaration, random)
            case Choice():
                values[name] = str(random.choice(list(declaration.options)))
            case Flag():
                values[name] = bool(random.integers(2))
    return values | dict(fixed)


def outcome(name, values):
    """The checked inputs and their finite, printable record; or None if an input was named."""
    model = model_named(name)
    try:
        inputs = model.inputs.read(values)
        result = model.compute(inputs, Progress())
    except InputError as error:
        assert error.field.partition(".")[0] in model.inputs.model_fields, error  # noqa: PT017
        return None
    record = json.loads(json.dumps(model.record(result), allow_nan=False))
    with in_language(getattr(inputs, "language", "en")):
        formatter = Formatter()
        printed = json.dumps(model_section(name, model.present(result, formatter), (), formatter))
    assert not any(word in printed for word in (" nan", '"nan', "NaN", "Infinity", "∞"))
    return inputs, record
