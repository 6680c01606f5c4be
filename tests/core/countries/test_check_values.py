"""The countries' sheets, by the numbers of their cases."""

from dataclasses import replace

import numpy as np
import pytest

from core import api
from core.assumptions.countries.catalogue import shipped_rules
from core.assumptions.countries.facts import Bends, ExactBends, Saver
from core.assumptions.countries.pensioners import pensioners
from core.assumptions.sets import national_set
from core.household import career
from core.household.client import Client
from core.plan.ledger.one_pot import PotLedger
from tests.support import ONE, plan_for, typed_client

UK, DENMARK, ITALY = map(shipped_rules, ("uk", "denmark", "italy"))
AT_68 = ONE | {"age": 68, "valuation_year": 2026, "return_tax": 0}
AT_68["assumptions"] = ONE["assumptions"] | {"inflation": 0}
SAVER = Saver(67, 2026, 67, 200_000, 140_000, 25, False, 0.5, None, 2026, 0.02)


def penny(amount):
    return pytest.approx(amount, abs=0.011)


def year_of(country, income, partners=None, **inputs):
    incomes = {"pension_income": income, "partner_pension_income": partners}
    return api.run("net-income", {"country": country, "valuation_year": 2026} | incomes | inputs)


def edited(country, **figures):
    return national_set(country).changed(rules=shipped_rules(country).changed(**figures))


@pytest.mark.parametrize(
    ("changes", "draw", "spending", "stocks", "sure_income"),
    [
        ({"country": "uk"}, 20_806, 29_800, 0.736, 26_773),
        (
            {"country": "denmark", "product": "pooled", "savings": 4e6, "state_pension": None},
            *(244_435, 268_561, 0.935, 267_384),
        ),
    ],
)
def test_the_two_plans(changes, draw, spending, stocks, sure_income):
    plan = plan_for(AT_68 | changes)
    assert (plan.draw.p50[0], plan.spending.p50[0]) == pytest.approx((draw, spending), rel=0.01)
    assert plan.allocation[0, 1] == pytest.approx(stocks, abs=0.02)
    assert plan.sure_income == pytest.approx(sure_income, rel=0.005)


@pytest.mark.parametrize(
    ("region", "income", "tax"),
    [
        *((None, *case) for case in ((100_000, 27_432), (120_000, 39_432), (125_140, 42_516))),
        *((None, *case) for case in ((150_000, 53_703), (12_547.6, 0), (30_000, 3486))),
        *(("wales", *case) for case in ((60_000, 11_432), (110_000, 33_432))),
        *(("scotland", *case) for case in ((30_000, 3451.07), (60_000, 13_182.05))),
        *(("scotland", *case) for case in ((110_000, 37_482.05), (150_000, 59_634.35))),
    ],
)
def test_uk_income_tax(region, income, tax):
    result = year_of("uk", income, region=region)
    assert (result["gross"], result["tax"], result["net"]) == penny((income, tax, income - tax))


@pytest.mark.parametrize(
    ("income", "as_enacted", "as_announced"),
    [(13_036.4, 93.28, 0), (12_970, 80, 0), (13_400, 166, 166), (13_186.4, 123.28, 79.28)],
)
def test_the_pension_tax_allowance_counts_only_once_a_firm_enters_it(
    income, as_enacted, as_announced
):
    announced = edited("uk", pensioners_credit=94)
    assert year_of("uk", income, valuation_year=2027)["tax"] == penny(as_enacted)
    assert year_of("uk", income, valuation_year=2027, assumptions=announced)["tax"] == penny(
        as_announced
    )
    assert year_of("uk", income, assumptions=announced)["tax"] == penny(as_enacted)


@pytest.mark.parametrize(
    ("pot", "other_income", "share", "tax"),
    [(40_000, 20_600, 1, 6066), (100_000, 12_547.6, 1, 22_451.04), (1_000_000, 0, 0.25, 0)],
)
def test_uk_lump_sums(pot, other_income, share, tax):
    plan = plan_for(
        AT_68, country="uk", savings=pot, state_pension=other_income, lump_sum_share=share
    )
    assert plan.lump_sum_after_tax == penny(share * pot - tax)


def test_uk_tax_free_cash_and_living_standards():
    assert UK.tax_free_cash(1_200_000) == 268_275
    targets = [career.target_pension(typed_client("uk", target=name)) for name in UK.targets[:3]]
    assert targets == penny([14_232.5, 37_732.5, 54_720])


@pytest.mark.parametrize(
    ("income", "net"), [(0, 142_957.59), (2e5, 249_235.23), (4e5, 336_219.69), (8e5, 553_409.45)]
)
def test_danish_net_income(income, net):
    assert year_of("denmark", income)["net"] == penny(net)


@pytest.mark.parametrize(
    ("income", "gross", "tax"), [(60_000, 255_276, 76_748.64), (250_149, 398_796.9, 131_501.87)]
)
def test_danish_tax_with_church_tax(income, gross, tax):
    result = year_of("denmark", income, local_tax_rate=0.2614)
    assert (result["gross"], result["tax"]) == penny((gross, tax))


def test_the_danish_supplement():
    def supplements(rules, *pensions, pensioners_among_them=(True, True)):
        incomes = pensioners(np.array(pensions, float), 2026, None)
        incomes = replace(incomes, of_pension_age=np.array(pensioners_among_them[: len(pensions)]))
        return rules.state_pensions(incomes, ExactBends())[0] - rules.basic_amount

    in_2024 = DENMARK.changed(single_supplement=96_192, single_threshold=93_400)
    one = {"pensioners_among_them": (True, False)}
    assert supplements(in_2024, 126_000) == pytest.approx(86_119, abs=0.5)
    assert supplements(DENMARK, 180_000, 120_000, **one) == penny(41_956)
    assert supplements(DENMARK, 180_000, 120_000) == penny(37_412)
    assert supplements(DENMARK, 438_100) > supplements(DENMARK, 438_200) == 0
    assert supplements(DENMARK, 533_800, 0) > supplements(DENMARK, 533_900, 0) == 0
    assert supplements(DENMARK, 366_300, 0, **one) > supplements(DENMARK, 366_400, 0, **one) == 0


def test_danish_upper_brackets_spouses_allowance_and_pal():
    def tax(*totals):
        rules, totals = DENMARK.changed(local_tax_rate=0.25), np.array(totals, float)
        return rules.income_tax(pensioners(totals, 2026, None), totals, Bends()).sum()

    assert tax(900_000) - 0.3701 * (900_000 - 54_100) == penny(28_567.5)
    assert tax(200_000, 10_000) == penny(0.3701 * (210_000 - 2 * 54_100))
    assert 50_000 * typed_client("denmark").costs.return_tax == penny(7650)


def test_italian_income_tax():
    credits = ITALY.credit(np.array([35_000, 47_000, 26_000.0]), Bends())
    assert credits == penny([477.27, 95.45, 828.72 + 50])
    irpef = [
        year_of("italy", each, local_tax_rate=0)["tax"] for each in (8500, 2e4, 26e3, 35e3, 6e4)
    ]
    assert irpef == penny([0, 3385.13, 5101.28, 8272.73, 18_000])
    assert year_of("italy", 8500)["net"] == 8500 > year_of("italy", 8501)["net"]


def test_an_italian_pension_from_capital_to_net():
    def pension(year):
        facts = {"age": 67, "retirement_age": 67, "notional_capital": 300_000}
        return career.state_pension(Client(country="italy", valuation_year=year, **facts))

    assert [pension(year) for year in (2026, 2027, 2028)] == penny([16_824, 16_542, 16_542])
    assert pension(2028) > pension(2029) == pension(2030) > pension(2031)
    assert year_of("italy", pension(2027))["net"] == pytest.approx(13_844, abs=0.5)
    table = national_set("italy").state_pension_coefficients
    assert table.at(67 + 7 / 12, 2027) == pytest.approx(0.056266, abs=5e-7)


def test_a_young_italian_gets_what_the_treasury_projects():
    client = typed_client("italy", age=29, sex="male", salary=30_000, valuation_year=2026)
    assert career.state_pension(client) / career.final_salary(client) == pytest.approx(
        0.66, abs=0.02
    )


def test_only_salary_up_to_the_ceiling_is_credited():
    facts = {"age": 37, "salary": 250_000, "salary_growth": 0, "gdp_growth": 0}
    client = typed_client(
        "italy", **facts, notional_capital=100_000, conversion_coefficient=0.05608
    )
    assert career.state_pension(client) == pytest.approx(73_505, abs=1)


def test_italian_pension_funds():
    fund = {"savings": 200_000, "taxable_base": 140_000, "membership_years": 25}
    plan = plan_for(AT_68, country="italy", **fund, lump_sum_share=0.5)
    assert plan.lump_sum_after_tax == penny(91_600)
    assert ITALY.benefit_rate(SAVER) == pytest.approx(0.12)
    assert ITALY.benefit_rate(replace(SAVER, term=5)) == pytest.approx(0.175)
    assert ITALY.small_pot(0.045) == penny(112_716.19)


@pytest.mark.parametrize(
    ("own_income", "paid"),
    [(20_000, 18_000), (25_000, 16_862.15), (35_000, 10_800), (45_000, 9000)],
)
def test_an_italian_survivors_pension(own_income, paid):
    couple = {"state_pension": own_income, "partner_age": 70, "partner_state_pension": 30_000}
    flows = PotLedger.of(Client.read(AT_68 | couple | {"country": "italy"})).flows
    assert flows.state_pensions[1, 0] - own_income == penny(paid)


@pytest.mark.parametrize(
    ("country", "born", "age"),
    [
        *(("uk", *case) for case in ((1959, 66), (1961, 67), (1977, 67), (1978, 68))),
        *(("denmark", *case) for case in ((1962, 67), (1963, 68), (1970, 69), (1971, 70))),
        ("italy", 1990, 67),
    ],
)
def test_state_pension_ages(country, born, age):
    client = typed_client(country, age=2026 - born, valuation_year=2026)
    assert career.state_pension_age(client) == client.retirement_age == age
    assert career.state_pension_age(client.changed(state_pension_age=72)) == 72


@pytest.mark.parametrize(
    ("country", "age", "guaranteed", "quote"), [("uk", 65, 5, 0.05618), ("italy", 67, 0, 0.0426)]
)
def test_annuity_prices_are_near_the_markets(country, age, guaranteed, quote):
    terms = {"purchase_share": 1, "purchase_guarantee_years": guaranteed, "valuation_year": 2026}
    client = typed_client(country, age=age, retirement_age=age, **terms)
    assert PotLedger.of(client).annuity.rate == pytest.approx(quote, rel=0.05)


@pytest.mark.parametrize(("sex", "years"), [("male", 19.8), ("female", 22.5)])
def test_british_life_expectancy_is_the_official_one(sex, years):
    client = typed_client("uk", age=65, sex=sex, valuation_year=2023)
    assert client.average_lifetime.expected_age - 65 == pytest.approx(years, abs=0.05)
