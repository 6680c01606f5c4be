import json

import pytest

from core import api
from core.client import Client
from core.errors import InputError
from tests.support import random_client

_DRAWINGS = ("annuity", "amount", "percentage", "four_percent")


@pytest.mark.parametrize("model", ["comparison", "stress-tests", "sensitivity", "goal-seek"])
@pytest.mark.parametrize("seed", range(8))
def test_any_client_gets_finite_results_or_a_named_input(model, seed):
    try:
        result = api.run(model, random_client(seed) | {"current_drawing": _DRAWINGS[seed % 4]})
    except InputError as error:
        assert error.field in Client.model_fields  # noqa: PT017
    else:
        assert json.dumps(result, allow_nan=False)
