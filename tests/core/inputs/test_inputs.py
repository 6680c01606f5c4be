import datetime
import math

import pytest

from core.assumptions.sets import BUILT_IN_NAMES, built_in
from core.errors import InputError
from core.household.client import Client
from core.household.plausibility import input_warnings
from core.text.formatting import Formatter
from tests.support import market_of

TWO_ASSETS = market_of((0.01, 0.02), (0.05, 0.2))


@pytest.mark.parametrize(
    ("values", "field", "words"),
    [
        ({"savngs": 1}, "savngs", "Did you mean savings?"),
        ({"age": 17}, "age", "between 18 and 100"),
        ({"age": 45.5}, "age", "whole"),
        ({"age": True}, "age", "not a number"),
        ({"age": None}, "age", "Needs a value"),
        ({"age": 40, "Age": 41}, "age", "twice"),
        ({"savings": -1}, "savings", "negative"),
        ({"savings": math.nan}, "savings", "not a number"),
        ({"savings": 10**400}, "savings", "between"),
        ({"contribution_rate": 10}, "contribution_rate", "write 0.1"),
        ({"contribution_rate": 0.7, "voluntary_rate": 0.4}, "voluntary_rate", "exceed"),
        ({"death_sum": "all"}, "death_sum", "not one of"),
        ({"death_sum_share": 0.2, "bequest_years": 2}, "death_sum", "which is meant"),
        ({"max_weights": [0.2, 0.2, 0.2]}, "max_weights", "less than 100%"),
        ({"min_weights": [0.5, 0.5]}, "min_weights", "Cash, Bonds, Stocks"),
        ({"currency": "euros"}, "currency", "currency code"),
        ({"name": "a\0b"}, "name", "U+0000"),
        ({"assumptions": "bold"}, "assumptions", "prudent"),
        ({"assumptions": market_of((0.01, 0.1))}, "assumptions.assets", "2 to 8"),
        ({"assumptions": market_of((0, 0), (9, 0))}, "assumptions.assets.1.expected_return", "9%"),
        (
            {"assumptions": TWO_ASSETS | {"format_version": 4}},
            "assumptions.format_version",
            "newer",
        ),
        (
            {"assumptions": market_of(*[(0.01, 0.1)] * 3, correlation=-0.9)},
            "assumptions.correlations",
            "No set",
        ),
    ],
)
def test_a_wrong_input_is_named_with_its_cause(values, field, words):
    with pytest.raises(InputError) as refusal:
        Client.read(values)
    assert refusal.value.field == field
    assert words in refusal.value.reason


def test_an_amount_implies_its_kind_of_target():
    assert Client.read({"target_amount": 20_000}).target == "amount"


def test_choosing_a_description_clears_what_overrode_it():
    client = Client(mortality_multiple=2, expected_age=80).changed(health="poor")
    assert (client.mortality_multiple, client.expected_age) == (None, None)


def test_every_input_is_declared_under_its_own_label():
    declarations = Client.declarations()
    assert set(declarations) == set(Client.model_fields)
    assert len({declaration.label for declaration in declarations.values()}) == len(declarations)


@pytest.mark.parametrize("name", BUILT_IN_NAMES)
def test_every_built_in_value_has_a_source_and_a_date(name):
    chosen = built_in(name)
    parts = (*chosen.assets, chosen.mortality, chosen.state_pension_coefficients)
    sources = [chosen.correlations_source, chosen.safe_rate_source, chosen.inflation_source]
    assert all(source.citation and source.date for source in sources + [p.source for p in parts])


def test_the_prudent_sets_median_returns_are_the_regulators():
    medians = [math.exp(a.drift - a.volatility**2 / 2) for a in built_in("prudent").assets[1:]]
    assert medians == pytest.approx([1.02, 1.04])


def test_statutory_rates_say_when_they_have_lapsed():
    client = Client(age=25, salary=30_000, conversion="statutory")
    assert input_warnings(client, Formatter(), datetime.date(2028, 12, 31)) == []
    assert "lapsed" in input_warnings(client, Formatter(), datetime.date(2029, 1, 1))[0]
