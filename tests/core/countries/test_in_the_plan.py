"""A country's rules as the plan meets them."""

import datetime
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import api
from core.advice.record import inputs_in_full
from core.assumptions.countries.catalogue import COUNTRIES, shipped_rules
from core.assumptions.countries.facts import Bends
from core.assumptions.sets import AssumptionSet, national_set
from core.errors import InputError
from core.files.client_export import write_clients
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.household import career
from core.household.client import Client
from core.household.plausibility import input_warnings
from core.numerics.progress import Progress
from core.plan.ledger.accounts import AccountsLedger
from core.plan.ledger.one_pot import PotLedger
from core.plan.solver.strategy import Strategy
from core.text.formatting import Formatter
from tests.core.countries.test_check_values import AT_68, edited, year_of
from tests.fuzz.any_input import seeds
from tests.support import (
    ordinary_household,
    pdf_pages,
    plan_for,
    present,
    typed_client,
    typed_example,
)

DANE = AT_68 | {"country": "denmark", "product": "pooled", "savings": 3e6, "state_pension": None}
DANES = DANE | {"partner_age": 68, "partner_savings": 1e6}
EXAMPLES = [(name, title) for name, country in COUNTRIES.items() for title in country.examples]


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("seed", seeds(4))
def test_the_pieces_are_the_formula_at_any_draw(country, seed):
    client = Client.read(ordinary_household(seed) | {"country": country, "income_tax_bands": None})
    taxation = PotLedger.of(client.changed(state_pension=None, region="scotland")).taxation
    shape = taxation.flows.pay.shape
    net, random = taxation.net_income(np.zeros(shape)), np.random.default_rng(seed)
    for draws in 10 ** random.uniform(2, 7, (10, *shape)):
        gross, tax = taxation._settle(draws, Bends())
        for state, own in enumerate(draws[..., None]):
            assert_allclose(net.after(own, state)[:, 0], (gross - tax)[state], 1e-8)
            assert_allclose(taxation.gross_income.after(own, state)[:, 0], gross[state], 1e-8)


def test_a_danish_couples_first_year_is_what_net_income_gives():
    plan = plan_for(DANES)
    year = year_of("denmark", 0.75 * plan.draw.p50[0], 0.25 * plan.draw.p50[0])
    # The plan does not round the means down to a whole hundred.
    assert (plan.income.p50[0], plan.tax.p50[0]) == pytest.approx(
        (year["gross"], year["tax"]), abs=32
    )
    assert plan.income.mean[10] == pytest.approx(plan.incomes_at(78).mean(), rel=1e-3)
    assert plan.state_pensions[0] == pytest.approx(plan.income.p50[0] - plan.draw.p50[0])


def test_a_floor_holds_after_the_means_test():
    assert plan_for(DANE, income_floor=300_000).incomes_at(90).min() >= 300_000 * (1 - 1e-9)


def test_frozen_bands_shrink_until_2031():
    ledger = PotLedger.of(
        Client.read(AT_68 | {"country": "uk", "assumptions": "prudent", "state_pension": 20_000})
    )
    allowances = 12_570 / 1.02 ** np.array([0, 1, 2, 3, 4, 4, 4])
    assert_allclose(
        ledger.problem.net_income.without_a_draw[0, :7], 20_000 - 0.2 * (20_000 - allowances)
    )


@pytest.mark.parametrize(
    ("changes", "taxable"),
    [
        ({}, 0.75),
        ({"lump_sum_share": 0.25}, 1),
        ({"tax_free_taken": True}, 1),
        ({"savings": 2_682_750}, 0.9),
        ({"free_savings": 400_000}, 0.375),
    ],
)
def test_the_taxable_share_of_a_british_draw(changes, taxable):
    ledger = PotLedger.of(Client.read(AT_68 | {"country": "uk", "state_pension": 20_000} | changes))
    assert ledger.problem.net_income.slopes[0, 0, 0] == pytest.approx(1 - 0.2 * taxable)


def test_a_danish_lump_sum_comes_from_the_other_savings():
    within, beyond = (plan_for(DANE, free_savings=1e6, lump_sum_share=each) for each in (0.25, 0.5))
    assert (within.lump_sum_after_tax, beyond.lump_sum_after_tax) == pytest.approx((1e6, 1.4e6))


def test_italy_taxes_the_returns_on_bonds_less():
    assert typed_client("italy").costs.asset_taxes == (0.2, 0.125, 0.2)
    assert typed_client("italy", return_tax=0.1).costs.asset_taxes == (0.1, 0.1, 0.1)
    plan = plan_for(AT_68, country="italy", return_tax=None, fee=0, max_weights=[1, 0])
    growth = 0.875 * np.exp(0.01) + 0.125
    assert plan.savings.mean[1] / plan.invested[0] == pytest.approx(growth, abs=1e-4)


def test_severance_pay_is_paid_in_without_lowering_the_pay():
    flows = PotLedger.of(typed_client("italy", salary=30_000, contribution_rate=0.02)).flows
    assert (flows.premiums[0, 0], flows.pay[0, 0]) == pytest.approx((600 + 2072.22, 29_400))


@pytest.mark.parametrize("product", ["pooled", "drawdown"])
def test_the_plan_allows_for_the_tax_on_a_death_sum(product):
    """With the heirs' share k, the wish n acts as a wish n·k^(1/a − 1) does without tax."""
    taxed = plan_for(DANE, product=product, bequest_years=3)
    problem = taxed.problem
    heirs = replace(problem.heirs, years=3 * 0.6 ** (1 / 4 - 1), kept=problem.heirs.kept * 0 + 1)
    untaxed = Strategy.best(replace(problem, heirs=heirs), taxed.impatience)
    assert_allclose(taxed.strategy.policy.tables[0], untaxed.policy.tables[0], 1e-6, 1e-6)
    assert taxed.inheritance.p50[0] == pytest.approx(0.6 * taxed.death_sum.p50[0])


def test_british_heirs_are_taxed_from_75():
    plan = plan_for(AT_68, country="uk")
    assert_allclose(plan.inheritance.p50[5:9] / plan.death_sum.p50[5:9], [1, 1, 0.8, 0.8])


def test_a_country_brings_defaults_that_any_input_overrides():
    client = Client(country="United Kingdom")
    assert (client.currency, client.assumptions.name, client.product) == (
        "GBP",
        "uk-defaults",
        "drawdown",
    )
    own = Client(
        country="uk", currency="EUR", assumptions="prudent", death_sum="none", target_amount=1
    )
    assert (own.currency, own.assumptions.name, own.product, own.target) == (
        "EUR",
        "prudent",
        "pooled",
        "amount",
    )
    assert own.changed(country="UK") == own
    bands = AT_68 | {"income_tax_bands": [[10_000, 0.3]]}
    assert plan_for(bands, country="uk").sure_income == plan_for(bands).sure_income


@pytest.mark.parametrize(
    ("country", "changes", "field", "words"),
    [
        ("uk", {"retirement_age": 56}, "retirement_age", "before 57"),
        ("uk", {"salary": 400_000, "contribution_rate": 0.2}, "contribution_rate", "60,000"),
        ("uk", {"lump_sum_share": 0.4}, "lump_sum_share", "Only 25%"),
        ("uk", {"product": "pooled"}, "product", "not on sale"),
        ("denmark", {"product": "drawdown", "payout_years": 8}, "payout_years", "10 to 30"),
        ("denmark", {"lump_sum_share": 0.1}, "lump_sum_share", "60%"),
        ("denmark", {"retirement_age": 65}, "retirement_age", "before 67"),
        ("italy", {"lump_sum_share": 0.6, "savings": 200_000}, "lump_sum_share", "at most 50%"),
        ("italy", {"payout_years": 8}, "payout_years", "statutory 19 years"),
        ("italy", {"contribution_rate": 0.3}, "contribution_rate", "€5,300"),
        (
            "uk",
            {"partner_age": 45, "partner_retirement_age": 50, "partner_savings": 9000},
            *("partner_retirement_age", "For the partner"),
        ),
    ],
)
def test_a_limit_that_one_pot_breaks_is_queried_at_its_field(country, changes, field, words):
    client = dict(typed_client(country, savings=0, paths=100, valuation_year=2026))
    assert present("lifetime-plan", client).queries == {}
    assert words in present("lifetime-plan", client | changes).queries[field]


@pytest.mark.parametrize(
    ("country", "changes", "field", "words"),
    [
        ("uk", {"salary": 400_000, "contribution_rate": 0.2}, "contribution_rate", "60,000"),
        ("uk", {"lump_sum_share": 0.4}, "lump_sum_share", "Only 25%"),
        (
            "uk",
            {"accounts": [{"kind": "lifelong", "balance": 9}]},
            "accounts.0.kind",
            "not on sale",
        ),
        ("denmark", {"lump_sum_share": 0.1}, "lump_sum_share", "None of these accounts"),
        ("italy", {"lump_sum_share": 0.6, "savings": 200_000}, "lump_sum_share", "at most 50%"),
        ("italy", {"contribution_rate": 0.3}, "contribution_rate", "€5,300"),
    ],
)
def test_a_limit_that_accounts_break_is_queried_at_its_field(country, changes, field, words):
    client = dict(typed_client(country, paths=100, valuation_year=2026))
    assert client["accounts"]
    assert present("lifetime-plan", client).queries == {}
    assert words in present("lifetime-plan", client | changes).queries[field]


def test_a_small_italian_pot_may_be_taken_whole():
    client = dict(typed_client("italy", age=67, savings=60_000, lump_sum_share=1, paths=100))
    assert present("lifetime-plan", client).queries == {}


@pytest.mark.parametrize(
    ("country", "figures", "field"),
    [
        ("uk", {"bands": [[0, 20]]}, "bands"),
        ("uk", {"birth_years": [1961]}, "birth_years"),
        ("uk", {"standards_for_one": [3, 2, 1]}, "standards_for_one"),
        ("uk", {"topics": []}, "topics"),
        ("uk", {"country": "france"}, "country"),
        ("denmark", {"top_from": 1}, "top_from"),
        ("denmark", {"bottom_rate": 0.6}, "bottom_rate"),
        ("italy", {"credits": [0, 700, 1955]}, "credits"),
        ("italy", {"credit_incomes": [8500, 8500, 50_000]}, "credit_incomes"),
    ],
)
def test_rules_that_make_no_sense_are_refused_at_their_figure(country, figures, field):
    stored = json.loads(national_set(country).model_dump_json())
    assert AssumptionSet.read(stored) == national_set(country)
    with pytest.raises(InputError) as caught:
        AssumptionSet.read(stored | {"rules": stored["rules"] | figures})
    assert caught.value.field == f"rules.{field}"


@pytest.mark.parametrize("model", ["lifetime-plan", "net-income"])
def test_an_unknown_country_names_the_known_ones(model):
    with pytest.raises(InputError, match="denmark, italy, uk"):
        api.run(model, {"country": "France"})


def test_edited_rules_serve_their_own_country_alone():
    house = edited("uk", personal_allowance=20_000)
    assert year_of("uk", 30_000, assumptions=house)["tax"] == 2000
    assert Client(country="italy", assumptions=house).rules == shipped_rules("italy")
    on_record = inputs_in_full(Client(country="uk", assumptions="prudent"))
    assert on_record["assumptions"]["rules"]["personal_allowance"] == 12_570


@pytest.mark.parametrize("country", COUNTRIES)
def test_every_rule_has_a_source_and_warns_when_overdue(country):
    client, topics = typed_client(country, age=30, sex="male"), shipped_rules(country).topics
    assert all(topic.source.citation and topic.source.date for topic in topics)
    due = min(topic.source.review_date for topic in topics)
    assert input_warnings(client, Formatter(), due) == []
    later = input_warnings(client, Formatter(), due + datetime.timedelta(1))
    assert "The rules are those of 2026" in later[0]


@pytest.mark.parametrize(("country", "title"), EXAMPLES)
def test_an_example_is_reported_and_exported_whole(country, title, tmp_path):
    client = typed_example(country, title).changed(paths=200, report_sections=["plan-by-age"])
    assert present("lifetime-plan", dict(client)).queries == {}
    api.write_report(dict(client), tmp_path / "report.pdf")
    text = " ".join(pdf_pages(tmp_path / "report.pdf"))
    assert f"the rules of {client.rules.tax_year}" in text
    unconfirmed = {"italy": ["Pro rata base"], "uk": ["Tax on other savings"], "denmark": []}
    assert re.findall(r"Unconfirmed: (.*?)\.", text) == unconfirmed[country]
    write_clients(tmp_path / "clients.csv", [client], "en_GB", Progress())
    assert read_clients(tmp_path / "clients.csv", Reading()).rows[0].client == client


def test_the_columns_of_an_address_are_not_read_as_a_country_or_region(tmp_path):
    (tmp_path / "clients.csv").write_text(
        "Name,Age,Savings,Country,Region\nAl,50,9,Spain,Galicia\n"
    )
    [row] = read_clients(tmp_path / "clients.csv", Reading()).rows
    assert (row.client.country, row.client.region) == (None, None)


@pytest.mark.parametrize(
    ("country", "titles"),
    [
        ("denmark", ["Ratepension, 27 years", "Livrente"]),
        ("italy", ["Annuity, indexed", "Annuity, level", "Durata definita, 19 years"]),
    ],
)
def test_the_options_are_those_on_sale(country, titles):
    shown = present("options", dict(typed_client(country, age=66, savings=300_000, paths=200)))
    assert [title[2:] for title in shown.tables[0].columns[0].values] == titles


def test_the_lump_sum_allowance_is_frozen_in_cash():
    facts = {"age": 64, "savings": 2e6, "salary": 0, "safe_rate": 0, "valuation_year": 2026}
    taxation = PotLedger.of(typed_client("uk", **facts)).taxation
    taxable = shipped_rules("uk").on_a_draw(taxation.savers[0]).as_income
    assert (1 - taxable) * 2e6 == pytest.approx(268_275 / 1.02**3)


def test_an_italian_is_told_of_the_end_of_the_term_and_of_missing_contributions():
    shown = present("lifetime-plan", dict(typed_client("italy", age=58, savings=40_000, paths=100)))
    assert "counts nothing that the client has paid" in shown.headline
    assert any(each.startswith("At 86 the savings have ended") for each in shown.warnings)


def test_a_wide_table_names_the_krone_once():
    table = present("lifetime-plan", DANES, paths=100).tables[0].compact(Formatter("DKK"))
    assert "4,000,000" in table.row_text(0, Formatter("DKK"))
    assert table.note.startswith("Figures are in DKK.")


def test_a_new_client_has_the_statutory_term_unless_another_is_given():
    assert typed_client("italy", age=52, savings=0).payout_years == 19
    assert typed_client("italy", age=52, savings=0, payout_years=None).payout_years is None
    assert AccountsLedger.of(typed_client("italy", age=52)).contracts[0].payout.years == 19


def test_an_italian_pension_waits_for_a_later_retirement_and_grows():
    client = typed_client("italy", age=52, salary=42_000, notional_capital=190_000)
    early, late = (career.retiring_at(client, age) for age in (64, 70))
    assert [career.state_pension_age(each) for each in (early, client, late)] == [67, 67, 70]
    assert career.state_pension(late) > 1.15 * career.state_pension(client)
    assert career.state_pension(late.changed(state_pension_age=67)) == career.state_pension(client)


@pytest.mark.parametrize(("country", "stated"), [("uk", None), ("denmark", None), ("italy", 9_000)])
def test_any_other_state_pension_keeps_its_age(country, stated):
    client = typed_client(country, age=60, state_pension=stated)
    late = career.retiring_at(client, 73)
    assert career.state_pension_age(late) == career.state_pension_age(client)


def test_italian_heirs_pay_todays_rate_on_a_death_this_year():
    client = typed_client("italy", age=36, savings=12_000, salary=30_000)
    rates = 1 - PotLedger.of(client).taxation.left_to_heirs[0]
    assert rates[0] == pytest.approx(0.15)
    assert rates[client.payout_year] == rates[-1] < 0.1
