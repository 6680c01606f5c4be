"""The search against trying every choice. `DRAWS=200` makes the long run."""

import itertools
import math
import os

import pytest

from core.numerics.progress import Progress
from core.recommendation import model
from core.recommendation.scales import Scales
from core.recommendation.search import Choice, Search
from tests.core.recommendation.households import ordinary_household

_SEEDS = (
    range(int(os.environ["DRAWS"]))
    if "DRAWS" in os.environ
    else (0, 5, 12, 16, 18, 42, 56, 85, 123)
)
_MOST_PLANS = 700


@pytest.mark.parametrize("seed", _SEEDS)
def test_it_agrees_with_trying_every_choice_within_a_tenth_of_the_tie(seed):
    found = model.recommend(ordinary_household(seed), Progress())
    choices = found.menu.choices
    if math.prod(len(each.values) for each in choices) > _MOST_PLANS:
        pytest.skip("Too many plans to try them all.")
    scales, points = (
        Scales(found.menu, Progress()),
        list(itertools.product(*(each.values for each in choices))),
    )
    values = {point: scales.value(point) for point in points}
    top, width = max(values.values()), scales.width(found.advised)
    assert values[found.advised] >= top - 1.1 * width

    def cost(point):
        return scales.tied(point), Search(choices, scales).changes(point)

    assert cost(found.advised) <= min(
        cost(each) for each in points if values[each] >= top - 0.9 * width
    )


def test_the_advice_is_the_same_whatever_the_seed_the_paths_and_what_came_before():
    client = ordinary_household(17)
    first = model.recommend(client, Progress())
    assert first.unusual
    model._remembered.clear()
    model.recommend(client.changed(risk_aversion=9), Progress())
    again = model.recommend(client.changed(seed=77, paths=2000), Progress())
    assert again.picks == first.picks
    assert again.basis.inputs_for(client) == first.basis.inputs_for(client)


def test_a_long_menu_tries_never_although_each_step_towards_it_loses():
    class Judge:
        def value(self, point, ahead=()):
            return {70: 0.0, 73: -1.0, 76: -2.0, 120: 5.0}[point[0]] - sum(point[1:])

    ages = Choice(("benefit_age",), (70, 73, 76, 120), 70, ends_apart=True)
    choices = [ages, *(Choice((str(each),), (0, 1), 0) for each in range(7))]
    assert Search(choices, Judge()).best([(70, *[0] * 7)], [], 1.0) == (120, *[0] * 7)
