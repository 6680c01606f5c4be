"""The signing test. `DRAWS=300` makes the long run, from `FIRST_SEED`."""

import os

import pytest

from core.advice.advised.model import briefly
from core.advice.options import model as options
from core.assumptions.countries.catalogue import COUNTRIES
from core.household.new_clients import national_example
from core.numerics.progress import Progress
from tests.core.recommendation.households import ordinary_household
from tests.core.recommendation.signing import is_not_beaten, sign

_FIRST = int(os.environ.get("FIRST_SEED", 0))


@pytest.mark.parametrize("seed", range(_FIRST, _FIRST + int(os.environ.get("DRAWS", 7))))
def test_an_adviser_could_sign_it(seed):
    sign(ordinary_household(seed))


@pytest.mark.parametrize("seed", [106, 298])
def test_a_livrente_that_is_put_off_counts_as_tied_up_unless_it_has_cover(seed):
    sign(ordinary_household(seed))


@pytest.mark.parametrize("seed", [53, 270, 285])
def test_the_coarse_grid_hides_no_plan_that_is_clearly_better(seed):
    sign(ordinary_household(seed))


@pytest.mark.parametrize(
    ("country", "title"),
    [(name, title) for name, each in COUNTRIES.items() for title in each.examples],
)
def test_no_example_is_beaten_on_its_own_options_page(country, title):
    advised = briefly(national_example(country, title), Progress())
    is_not_beaten(advised, options.of_advice(advised, Progress()))
