"""Inheritance tax and the heirs' income tax, at one last death."""

from dataclasses import replace

import numpy as np
import pytest

from core import api
from core.assumptions.countries.catalogue import COUNTRIES, shipped_rules
from core.assumptions.countries.facts import Estate

OWNER = {"age": 70, "home_value": 400_000, "free_savings": 100_000, "savings": 300_000}
RICH = {"age": 80, "home_value": 900_000, "free_savings": 600_000, "savings": 800_000}
TENANT = {"age": 80, "other_estate": 750_000, "savings": 200_000, "heirs_tax_rate": 0.45}
DANE = {"savings": 1_000_000, "home_value": 1_392_300}
ITALIAN = {"savings": 200_000, "home_value": 900_000, "free_savings": 600_000}


@pytest.mark.parametrize(
    ("country", "given", "expected"),
    [
        ("uk", OWNER | {"marital_status": "unmarried"}, (120_000, 45_000, 0)),
        ("uk", OWNER | {"valuation_year": 2026}, (0, 0, 0)),
        ("uk", OWNER | {"heirs": "others"}, (190_000, 71_250, 0)),
        ("uk", OWNER | {"home_value": 100_000}, (30_000, 18_000, 0)),
        ("uk", TENANT, (250_000, 52_632, 66_316)),
        ("uk", RICH | {"marital_status": "widowed"}, (580_000, 201_739, 119_652)),
        ("uk", RICH | {"marital_status": "married"}, (580_000, 201_739, 119_652)),
        ("uk", {}, (0, 0, 0)),
        ("denmark", DANE, (240_000, 90_000, 400_000)),
        ("denmark", DANE | {"heirs": "others"}, (678_075, 217_500, 400_000)),
        ("italy", ITALIAN, (20_000, 0, 30_000)),
        ("italy", ITALIAN | {"heirs": "others"}, (120_000, 0, 30_000)),
        (None, RICH, (0, 0, 0)),
    ],
)
def test_check_values(country, given, expected):
    result = api.run("estate", {"country": country, "valuation_year": 2027} | given)
    taxes = [result[key] for key in ("inheritance_tax", "on_pension", "income_tax")]
    assert taxes == pytest.approx(expected, abs=0.5)
    parts = ("savings", "free_savings", "home_value", "other_estate")
    whole = sum(given.get(part, 0) for part in parts)
    assert result["heirs_get"] == pytest.approx(whole - taxes[0] - taxes[2])


def test_the_heirs_rate_is_britains_alone():
    result = api.run("estate", {"country": "denmark", "savings": 100, "heirs_tax_rate": 0.1})
    assert result["income_tax"] == 40
    assert any("another country's rules" in warning for warning in result["warnings"])


def estate_of(pensions=0.0, home=0.0, rest=0.0, **changes):
    plain = Estate(pensions, 0.0, home, rest, "descendants", False, np.array(2027), 2026, 0.0)
    return replace(plain, **changes)


def test_the_british_bands_are_frozen_in_cash_to_april_2031():
    years = np.array([2026, 2028, 2030, 2040])
    taxes = shipped_rules("uk").death_taxes(estate_of(home=800_000, year=years, inflation=0.02))
    bands = 500_000 / 1.02 ** np.array([0, 2, 4, 4])
    assert taxes.on_the_rest == pytest.approx(0.4 * (800_000 - bands))


@pytest.mark.parametrize(("country", "tax"), [("uk", 270e3), ("denmark", 91_155), ("italy", 80e3)])
def test_an_unmarried_partner(country, tax):
    taxes = shipped_rules(country).death_taxes(estate_of(home=1e6, heirs="partner"))
    assert taxes.on_the_rest == pytest.approx(tax)


@pytest.mark.parametrize("country", COUNTRIES)
def test_only_a_british_pension_from_before_75_is_inherited_untaxed(country):
    untaxed = shipped_rules(country).is_inherited_untaxed(np.array([74, 75]))
    assert untaxed.tolist() == [country == "uk", False]


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("seed", range(5))
def test_a_larger_estate_never_leaves_the_heirs_less(country, seed):
    """With the heirs' tax up to Scotland's top rate."""
    random, rules = np.random.default_rng(seed), shipped_rules(country)

    def amounts(size=None):
        return random.uniform(0, 3e6, size) * random.choice([0, 0.1, 1], size)

    def kept(estate):
        taxes = rules.death_taxes(estate)
        whole = estate.pensions + estate.home + estate.rest
        return whole - taxes.on_pensions - taxes.on_the_rest - taxes.income_tax

    for _ in range(100):
        estate = estate_of(
            amounts(200),
            amounts(),
            amounts(200),
            pension_tax_rate=random.choice([0, 0.2, 0.4, 0.48], 200),
            heirs=random.choice(["descendants", "others", "partner"]),
            has_spouses_bands=bool(random.integers(2)),
            year=random.integers(2026, 2040, 200),
            inflation=random.uniform(0, 0.02),
        )
        assert (kept(estate) >= 0).all()
        for part in ("pensions", "home", "rest"):
            more = getattr(estate, part) + 10 ** random.uniform(0, 6)
            assert (kept(replace(estate, **{part: more})) > kept(estate)).all()
