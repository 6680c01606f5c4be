"""Pay after social contributions, relief on what is paid in, and what marriage changes."""

from dataclasses import replace

import numpy as np
import pytest

from core import api
from core.assumptions.countries.catalogue import COUNTRIES, product_in, shipped_rules
from core.assumptions.countries.facts import Bends, Earnings
from core.assumptions.countries.pensioners import pensioners
from core.plan.ledger.pieces import pieces_of
from core.text.formatting import Formatter

MARRIED = {"marital_status": "married"}
UK, DENMARK, ITALY = map(shipped_rules, ("uk", "denmark", "italy"))


def year_of(country, **given):
    return api.run("net-income", {"country": country, "valuation_year": 2026} | given)


def tax_on(rules, salary, paid_in=0.0, *, self_employed=False, years_to_go=20, **changes):
    one = np.ones(1)
    earnings = Earnings(salary * one, paid_in * one, one == self_employed, np.array([years_to_go]))
    worker = {"pay": (salary - paid_in) * one, "of_pension_age": one == 0, "earnings": earnings}
    incomes = replace(pensioners(0 * one, 2026, None), **worker | changes)
    return rules.income_tax(incomes, incomes.pay, Bends()).item()


@pytest.mark.parametrize(
    ("country", "given", "net"),
    [
        ("uk", {"age": 50, "pay": 40_000}, 32_319.60),
        ("uk", {"pay": 40_000}, 32_319.60),
        ("uk", {"age": 70, "pay": 40_000}, 34_514),
        ("uk", {"age": 50, "pay": 60_000, "self_employed": True}, 60_000 - 11_432 - 2262 - 194.6),
        ("uk", MARRIED | {"pension_income": 30_000, "partner_pension_income": 6000}, 32_766),
        ("denmark", {"age": 50, "pay": 500_000}, 326_210.05),
        # INPS 2,757; IRPEF 6,265.89 less 1,979.29, 65 and 1,000; surcharges 544.86.
        ("italy", {"age": 50, "pay": 30_000}, 23_476.55),
        # INPS 1,102.80; IRPEF 2,506.36 less 1,955; surcharges 217.94; paid 577.55 and 1,200.
        ("italy", {"age": 50, "pay": 12_000}, 11_905.45),
        # INPS 919; IRPEF 2,088.63 less 1,955; surcharges 181.62; paid 481.29 and 1,200.
        ("italy", {"age": 50, "pay": 10_000}, 10_447.04),
        # INPS 10,428; IRPEF 6,958.76 less 227.27; surcharges 591.44.
        ("italy", {"age": 50, "pay": 40_000, "self_employed": True}, 22_249.07),
    ],
)
def test_check_values(country, given, net):
    assert year_of(country, **given)["net"] == pytest.approx(net, abs=0.01)


@pytest.mark.parametrize(
    ("country", "pensions", "gain"),
    [
        ("uk", (6000, 30_000), 252),
        ("uk", (30_000, 12_000), 114),
        ("uk", (13_000, 0), 86),
        ("uk", (50_270, 0), 252),
        ("uk", (50_271, 0), 0),
        ("uk", (30_000, 13_000), 0),
        ("italy", (30_000, 2840), 690),
        ("italy", (0, 60_000), 345),
        ("italy", (30_000, 2841), 0),
        ("denmark", (300_000, 0), 0.37059 * 54_100),
    ],
)
def test_what_marriage_saves(country, pensions, gain):
    couple = dict(zip(("pension_income", "partner_pension_income"), pensions, strict=True))
    married, unmarried = (
        year_of(country, age=60, partner_age=60, marital_status=status, **couple)["tax"]
        for status in ("married", "unmarried")
    )
    assert unmarried - married == pytest.approx(gain, abs=1e-6)
    unsaid = year_of(country, age=60, partner_age=60, **couple)["tax"]
    assert unsaid == (married if country == "denmark" else unmarried)


@pytest.mark.parametrize(("lower", "gain"), [(15_000, 12.6), (16_000, 5.37), (17_000, 0)])
def test_a_scot_gives_up_the_allowance_at_19_percent_for_relief_at_20(lower, gain):
    couple = {"region": "scotland", "pension_income": 30_000, "partner_pension_income": lower}
    saved = year_of("uk", **couple)["tax"] - year_of("uk", **couple | MARRIED)["tax"]
    assert saved == pytest.approx(gain, abs=1e-6)


@pytest.mark.parametrize("country", COUNTRIES)
def test_a_dead_spouse_gives_nothing(country):
    rules, total = (
        shipped_rules(country),
        np.array([30_000.0, 0.0]) * (1 + 9 * (country == "denmark")),
    )
    widow = replace(pensioners(total, 2026, None), alive=total > 0, are_married=True)
    alone = rules.income_tax(pensioners(total[:1], 2026, None), total[:1], Bends())
    assert rules.income_tax(widow, total, Bends()).sum() == pytest.approx(alone.item())


def test_marriage_without_a_partner_is_queried():
    assert any("No spouse" in each for each in year_of("uk", **MARRIED)["warnings"])


def test_national_insurance_stops_within_the_year():
    part_year = tax_on(UK, 40_000, of_pension_age=np.array([True]), pension_part=0.25)
    assert part_year == pytest.approx(5486 + 0.75 * 2194.4)


def test_the_folkepension_is_paid_for_its_part_of_the_year():
    incomes = replace(pensioners(np.zeros(1), 2026, None), pension_part=0.25)
    assert DENMARK.state_pensions(incomes, Bends()) == pytest.approx(195_276 / 4)


def test_relief_ends_at_its_limit():
    assert tax_on(UK, 40_000) - tax_on(UK, 40_000, 4000) == pytest.approx(800)
    assert tax_on(UK, 150_000, 70_000) == pytest.approx(tax_on(UK, 150_000, 60_000))
    assert tax_on(ITALY, 80_000) - tax_on(ITALY, 80_000, 9000) == pytest.approx(0.45 * 5300)


@pytest.mark.parametrize(("years_to_go", "extra"), [(16, 0.12), (15, 0.32)])
@pytest.mark.parametrize(("self_employed", "invested"), [(False, 46_000), (True, 50_000)])
def test_danish_relief(years_to_go, extra, self_employed, invested):
    assert 50_000 * DENMARK.share_invested(is_self_employed=self_employed) == invested
    without, paying = (
        tax_on(DENMARK, 600_000, paid_in, self_employed=self_employed, years_to_go=years_to_go)
        for paid_in in (0, 50_000)
    )
    relief = (0.37059 + 0.25049 * extra) * invested
    assert without - paying == pytest.approx(50_000 - invested + relief)


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("seed", range(4))
def test_the_pieces_are_the_formula_for_a_married_couple_at_work(country, seed):
    random, rules = np.random.default_rng(seed), shipped_rules(country)
    shape, scale = (2, 3, 20), 100_000 if country == "denmark" else 10_000
    salary = scale * random.uniform(0, 6, shape) * random.integers(0, 2, shape)
    earnings = Earnings(
        salary, 0.1 * salary, random.random(shape) < 0.5, random.integers(0, 30, shape)
    )
    incomes = replace(
        pensioners(np.zeros(shape), 2026, random.choice(["england", "scotland"])),
        pay=0.9 * salary,
        earnings=earnings,
        are_married=True,
    )

    def net(draw, bends):
        total = incomes.pay + np.array([draw, 0 * draw])
        return (total - rules.income_tax(incomes, total, bends)).sum(axis=0)[None]

    [pieces] = pieces_of(net, shape[1:])
    for draw in scale * random.uniform(0, 15, (30, *shape[1:])):
        last = (pieces.starts <= draw[..., None]).sum(axis=-1, keepdims=True) - 1
        start, amount, slope = (
            np.take_along_axis(each, last, -1)[..., 0]
            for each in (pieces.starts, pieces.amounts, pieces.slopes)
        )
        assert amount + slope * (draw - start) == pytest.approx(net(draw, Bends())[0], abs=1e-3)


def test_british_limits_on_paying_in():
    assert UK.yearly_limit(product_in("uk", "sipp"), np.arange(2)).tolist() == [60_000] * 2
    assert not list(UK.on_paying_in(10_001, Formatter()))
    assert not list(UK.on_paying_in(10_000, Formatter(), has_drawn=True))
    [(name, reason)] = UK.on_paying_in(10_001, Formatter(), has_drawn=True)
    assert name == "contribution_rate"
    assert "10,000" in reason
