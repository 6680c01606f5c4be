"""Any client gets finite results that keep each model's invariants, or has an input named."""

import datetime

import numpy as np
import pytest

from core.advice.estate.inputs import EstateInputs
from core.advice.net_income.inputs import NetIncomeInputs
from core.assumptions.countries.catalogue import PRODUCTS
from core.assumptions.sets import Asset, AssumptionSet
from core.errors import InputError
from core.household.accounts import Account
from core.household.client import Client
from core.household.estate import Possessions
from core.household.holdings import POTS
from core.household.income_choices import IncomeChoices
from core.household.variants import PINNED
from core.mortality.basis import BUILT_IN_BASES
from core.mortality.laws import GompertzMakeham
from core.mortality.period_table import PeriodTable
from core.plan.ledger.contracts import given_contracts
from tests.core.plan.account_households import COUNTRIES, varied_accounts
from tests.fuzz.any_input import draw_inputs, draw_number, outcome, seeds
from tests.support import ordinary_household, random_household

# Lists with a value for each asset class are drawn to fit the market.
_SHARES = ("min_weights", "max_weights", "holdings", "current_weights")
_PERCENTILES = ("p5", "p25", "p50", "p75", "p95")


def draw_market(random):
    count, declared = random.integers(2, 9), Asset.declarations()
    is_wild = random.random() < 0.5
    assets = [
        {
            "name": f"Asset {index}",
            "kind": random.choice(list(declared["kind"].options)),
            "expected_return": draw_number(declared["expected_return"], random)
            if is_wild
            else random.uniform(0, 0.07),
            "volatility": draw_number(declared["volatility"], random),
        }
        for index in range(count)
    ]
    market = {
        "assets": assets,
        "correlations": np.corrcoef(random.normal(size=(count, count + 3))).round(6).tolist(),
        "safe_rate": draw_number(AssumptionSet.declarations()["safe_rate"], random),
    }
    return draw_inputs(AssumptionSet, random.integers(2**32), market)


def draw_mortality(random):
    seed = random.integers(2**32)
    q = np.sort(10 ** random.uniform(-5, 0, random.integers(1, 100))).tolist()
    curves = [
        draw_inputs(GompertzMakeham, seed, {"law": "gompertz-makeham"}),
        draw_inputs(PeriodTable, seed, {"law": "period-table", "q": q}),
    ]
    return random.choice([*BUILT_IN_BASES, *curves, *curves])


def draw_shares(count, random):
    mix = random.dirichlet(np.ones(count))
    shares = (mix * random.choice([0.3, 1]), np.minimum(mix * random.choice([1, 3]), 1), mix, mix)
    return {
        name: values.tolist()
        for name, values in zip(_SHARES, shares, strict=True)
        if random.random() < 0.25
    }


def draw_client(seed):
    random = np.random.default_rng([seed, 1])
    values = {"savings": 10 ** random.uniform(3, 7), "age": int(random.integers(18, 101))}
    values |= draw_inputs(Client, seed, {"paths": 100})
    values = {name: value for name, value in values.items() if name not in _SHARES}
    for name in ("target", "death_sum", "current_drawing"):  # Their details would each imply one.
        values.setdefault(name, random.choice(list(Client.declarations()[name].options)))
    if random.random() < 0.5:
        values["assumptions"] = draw_market(random)
    if random.random() < 0.5:
        values["mortality"] = draw_mortality(random)
    if random.random() < 0.3:
        values["income_tax_bands"] = [[10**power, random.random()] for power in (0, 4, 5)]
    count = len(Client.read({"assumptions": values.get("assumptions", "prudent")}).weight_limits[0])
    small_tree = {
        "stage_years": random.choice([1, 1, 2, 5, 30], random.integers(1, 3)).tolist(),
        "branching": [int(count + random.integers(1, 4))],
        "trees": int(random.integers(1, 3)),
    }
    changes = draw_inputs(Client, [seed, 2])
    pinned = {name: changes[name] for name in PINNED if name in changes and name not in _SHARES}
    variants = [{"name": "Other", "inputs": dict(list(pinned.items())[:4])}]
    return without_clashes(
        values | draw_shares(count, random) | small_tree | {"variants": variants}
    )


def without_clashes(values):
    """An input that contradicts another is dropped, so that the draw reaches the model."""
    try:
        Client.read(values)
    except InputError as error:
        if error.field in values:
            return without_clashes({name: values[name] for name in values if name != error.field})
    return values


def check_spread(spread):
    percentiles = np.array([spread[name] for name in _PERCENTILES])
    slack = 1e-6 * (1 + np.abs(percentiles[-1]))
    assert np.all(np.diff(percentiles, axis=0) >= -slack)
    assert np.all(percentiles[0] >= -slack)
    assert np.all(spread["mean"] >= -slack)


def check_chances(*chances):
    assert all(0 <= chance <= 1 + 1e-12 for chance in chances if chance is not None)


def check_advice(client, record, slack):
    weights, (lowest, highest) = np.array(record["allocation"]), client.weight_limits
    assert weights.sum(axis=1) == pytest.approx(1, abs=slack)
    assert np.all((lowest - slack <= weights) & (weights <= highest + slack))
    for name in ("income", "death_sum", "savings"):
        check_spread(record[name])


def check_lifetime_plan(client, record):
    check_advice(client, record, 1e-6)
    floor = client.income_floor * np.array(record["price_index"])
    retired = slice(client.payout_year, None)
    lowest = np.array(record["income"]["p5"])
    if client.accounts and client.income_floor:  # What is secured may be saved, or meet an expense.
        lowest = np.subtract(record["income"]["mean"], record["draw"]["mean"]) + record["expenses"]
    assert np.all(lowest[retired] >= floor[retired] * (1 - 1e-6))
    gross, net = (np.array(record[name]["mean"]) for name in ("income", "income_after_tax"))
    assert np.all(net <= gross * (1 + 1e-5) + 1e-9)
    for name in ("estate", "inheritance_tax", "death_sum_after_tax"):
        check_spread(record[name])
    for part, whole in (("inheritance_tax", "estate"), ("death_sum_after_tax", "death_sum")):
        assert np.all(record[part]["p50"] <= np.array(record[whole]["p50"]) * (1 + 1e-9) + 1e-9)
    duty = sum(
        each.balance * client.rules.duty_owed(each.product(client.country))
        for each in client.accounts
    )
    today = pytest.approx(client.total_savings - duty, rel=1e-6, abs=1e-9)
    assert record["savings"]["p50"][0] == today
    if client.accounts:
        assert sum(each["balance"]["p50"][0] for each in record["accounts"]) == today
    for account in record["accounts"]:
        check_spread(account["balance"])


def check_closed_form(client, record):
    weights = np.array(record["allocation"])
    assert np.all(np.abs(weights.sum(axis=1) - 1) <= 1e-9 * np.abs(weights).sum(axis=1))
    assert min(record["income"]["mean"] + record["death_sum"]["mean"]) >= 0
    assert min(record["withdrawal_rate"]) >= 0


def check_tree_program(client, record):
    check_advice(client, record, 1e-4)  # The solver's own tolerance.
    assert record["trees"] + record["trees_left_out"] == client.trees


def check_pension_gap(client, record):
    for name in ("total_pension", "fund", "risky_share"):
        check_spread(record[name])
    check_chances(*record["risky_share"]["p95"])
    assert record["total_pension"]["p5"] >= record["new_pension"] * (1 - 1e-9)
    assert record["fund"]["p50"][0] == pytest.approx(client.pension_savings, rel=1e-6)


def check_comparison(client, record):
    for strategy in (record["current"], record["optimal"]):
        check_spread(strategy["income"])
        check_spread(strategy["death_sum"])
        check_chances(strategy["run_out_chance"])
    assert record["gain"] is None or record["gain"] >= -client.total_savings


def check_what_ifs(client, record):
    check_lifetime_plan(client, record["plan"])
    for variant, plan in zip(client.variants, record["variants"], strict=True):
        check_lifetime_plan(variant.applied_to(client), plan)


def check_sensitivity(client, record):
    changes = [effect[side] for effect in record["effects"] for side in ("lower", "higher")]
    assert all(record["income"] + (change or 0) >= 0 for change in [0, *changes])


def check_stress_tests(client, record):
    for stress in record["stresses"].values():
        check_spread(stress["income"])
        check_spread(stress["death_sum"])
    losses = record["loss_chance_at_retirement"], record["loss_chance_for_life"]
    check_chances(record["long_life"]["chance"], *losses)


def check_goal_seek(client, record):
    check_chances(record["chance_today"], record["contribution_rate"])
    if record["chance_today"] >= client.goal_chance:
        assert record["savings"] is not None
    assert record["retirement_age"] is None or record["retirement_age"] > client.age


def check_longevity(client, record):
    assert record["survival"][0] == 1
    assert np.all(np.diff(record["survival"]) <= 0)
    for case in (record, record["longer_lives"], record["shorter_lives"], *record["other_bases"]):
        check_chances(case["chance_of_90"], case["chance_of_100"])
        assert case["chance_of_100"] <= case["chance_of_90"]
        assert client.age < case["expected_age"] <= 120


def check_annuity_choice(client, record):
    assert 0 <= record["share"] <= 1
    assert record["gain"] >= 0
    assert record["age"] >= client.age


def check_options(client, record):
    assert sum(option["is_advised"] for option in record["options"]) >= 1
    for option in record["options"]:
        check_chances(option["run_out_chance"])
        assert min(option[name] for name in ("sure_income", "first_spending", "forfeit")) >= 0


def check_history(client, record):
    assert np.shape(record["spending"]) == (len(record["starts"]), len(record["ages"]))
    assert np.min(record["spending"]) >= 0
    assert record["worst_start"] in record["starts"]


CHECKS = {
    "history": check_history,
    "options": check_options,
    "annuity-choice": check_annuity_choice,
    "lifetime-plan": check_lifetime_plan,
    "closed-form": check_closed_form,
    "tree-program": check_tree_program,
    "pension-gap": check_pension_gap,
    "comparison": check_comparison,
    "what-ifs": check_what_ifs,
    "sensitivity": check_sensitivity,
    "stress-tests": check_stress_tests,
    "goal-seek": check_goal_seek,
    "longevity": check_longevity,
}


def client_for(model, seed):
    values = draw_client(seed)
    if seed % 3 == 2:  # Households whose figures go together, so that few are refused.
        choices = draw_inputs(IncomeChoices, seed) | {"paths": 100, "trees": 1, "stage_years": [2]}
        values = without_clashes(random_household(seed) | choices)
    if model == "closed-form" and seed % 10:  # It refuses the other rules for heirs.
        values["death_sum"] = ("none", "optimal")[seed % 2]
    return values


@pytest.mark.parametrize("seed", seeds(6))
@pytest.mark.parametrize("model", CHECKS)
def test_any_client(model, seed):
    if answer := outcome(model, client_for(model, seed)):
        CHECKS[model](*answer)


def draw_accounts(seed, has_partner):
    random = np.random.default_rng([seed, 5])
    accounts = []
    for _ in range(random.choice([1, 2, 3, 6, 20], p=[0.3, 0.3, 0.2, 0.17, 0.03])):
        kind = str(random.choice(list(PRODUCTS)))
        account = {"kind": kind, "balance": 10 ** random.uniform(2, 7) * (random.random() < 0.9)}
        account |= draw_inputs(Account, random.integers(2**32))
        accounts.append(
            account | {"owner": ("client", "partner")[random.integers(1 + has_partner)]}
        )
    return accounts


def without_unlawful_terms(values):
    """A term that the law refuses is dropped, so that the draw reaches the model."""
    while True:
        try:
            list(given_contracts(Client.read(values)))
        except InputError as error:
            if not error.field.startswith("accounts."):
                return values
            _, place, term = error.field.split(".")
            if values["accounts"][int(place)].pop(term, None) is None:
                return values
        else:
            return values


def client_with_accounts_for(model, seed):
    if seed % 3 == 0:
        random = np.random.default_rng([seed, 6])
        drawing = random.choice(list(Client.declarations()["current_drawing"].options))
        return varied_accounts(seed // 3) | {
            "current_drawing": str(drawing),
            "income_floor": random.choice([0, 0, 0, 15_000]),
            "variants": [{"name": "Other", "inputs": {"lump_sum_share": 0.2}}],
            **{"trees": 1, "stage_years": [2]},
        }
    values = client_for(model, seed)
    values["accounts"] = draw_accounts(seed, values.get("partner_age") is not None)
    values["country"] = COUNTRIES[seed // 3 % 4]
    if values.get("drawing") == "amount":
        values["wanted_spending"] = values.get("wanted_spending") or 20_000
    if seed % 2:
        values |= dict.fromkeys(POTS, 0)
    return without_unlawful_terms(without_clashes(values))


@pytest.mark.parametrize("seed", seeds(3))
@pytest.mark.parametrize("model", CHECKS)
def test_any_client_with_accounts(model, seed):
    if answer := outcome(model, client_with_accounts_for(model, seed)):
        CHECKS[model](*answer)


def with_an_estate_and_dates(values, seed):
    """Born on any day that gives their age, with a plan on any day around the new tax years."""
    random = np.random.default_rng([seed, 7])
    day = datetime.date(2026, 1, 1) + datetime.timedelta(int(random.integers(730)))
    values = values | draw_inputs(Possessions, [seed, 8])
    values |= {"valuation_year": None, "plan_date": day.isoformat()}
    values["home_value"] = 10 ** random.uniform(4, 7)
    for whose in ("", "partner_")[: 1 + ("partner_age" in values)]:
        days = 365.25 * values[whose + "age"] + random.uniform(2, 363)
        values[whose + "date_of_birth"] = (day - datetime.timedelta(int(days))).isoformat()
        values[whose + "self_employed"] = bool(random.integers(2))
        values[whose + "state_contribution_rate"] = (None, random.random())[random.integers(2)]
    return values


@pytest.mark.parametrize("seed", seeds(6))
@pytest.mark.parametrize("model", ["lifetime-plan", "goal-seek", "options", "stress-tests"])
def test_any_estate_on_any_day(model, seed):
    household = varied_accounts(seed) if seed // 3 % 2 else ordinary_household(seed // 2)
    values = with_an_estate_and_dates(household | {"country": COUNTRIES[1 + seed % 3]}, seed)
    values = without_clashes(values | {"paths": 100})
    if answer := outcome(model, without_unlawful_terms(values)):
        CHECKS[model](*answer)


@pytest.mark.parametrize("seed", seeds(6))
def test_any_estate_under_any_countrys_tax(seed):
    if answer := outcome("estate", draw_inputs(EstateInputs, seed)):
        record = answer[1]
        assert 0 <= record["on_pension"] <= record["inheritance_tax"] <= record["estate"]
        assert 0 <= record["heirs_get"] <= record["estate"]


def test_a_tax_of_everything_above_a_band_leaves_the_options_finite():
    """The policy then has a kink so sharp that a Newton step's forecast turns negative."""
    check_options(*outcome("options", client_for("options", 4928)))


def test_an_income_of_almost_nothing_does_not_overflow_a_stress_test():
    CHECKS["stress-tests"](*outcome("stress-tests", client_for("stress-tests", 21950)))


@pytest.mark.parametrize("seed", seeds(6))
def test_any_income_under_any_countrys_tax(seed):
    if answer := outcome("net-income", draw_inputs(NetIncomeInputs, seed)):
        gross, tax, net = (answer[1][name] for name in ("gross", "tax", "net"))
        assert tax <= gross
        inputs = answer[0]
        if tax < 0:  # Italy pays a credit on low pay even where there is no tax to set it against.
            assert inputs.country == "italy"
            assert -tax < 0.1 * ((inputs.pay or 0) + (inputs.partner_pay or 0))
        assert net == pytest.approx(gross - tax)
