import json

import numpy as np
import pytest

from core.errors import InputError
from core.numerics.progress import Progress
from core.studies.buyout.inputs import BuyoutInputs
from core.studies.buyout.model import compute, key_figures
from core.studies.buyout.presenter import present, record
from core.studies.buyout.running import simulate
from core.studies.buyout.strategy import Action, Strategy
from core.text.formatting import Formatter


def solved(**values):
    return compute(BuyoutInputs.read({"paths": 200} | values), Progress())


def answer(**values):
    return record(solved(**values))


def random_schemes(count, seed):
    """Across the declared ranges, with one value in four at an end."""
    random = np.random.default_rng(seed)
    while count:
        values = {"allow_short_selling": bool(random.integers(2))}
        for name, number in BuyoutInputs.sweepable().items():
            place = random.choice([0, 1, random.random()], p=[0.125, 0.125, 0.75])
            value = (1 - place) * number.minimum + place * number.maximum
            values[name] = round(value) if number.whole else value
        values["deficit_payment_rate"] *= random.choice([0, 0.1, 1])
        try:
            yield BuyoutInputs.read(values | {"paths": 100})
        except InputError:
            continue
        count -= 1


@pytest.mark.parametrize(
    ("change", "exponent", "threshold", "stock", "loss", "chance", "voluntary"),
    [
        ({}, 1.397452, 0.768682, 706565, 0.0162902, 0.857221, True),
        ({"stock_volatility": 0.15}, 0.890277, 0, 1800530, 0.0079477, 0.043507, False),
        ({"minimum_funding": 0.85}, 1.397452, 0.822039, 706565, 0.0165015, 0.948988, False),
        ({"deficit_payment_rate": 0.005}, 1.184315, 0.577270, 598801, 0.0143196, 0.480227, True),
    ],
)
def test_check_values(change, exponent, threshold, stock, loss, chance, voluntary):
    found = answer(**change)
    assert found["action"] == "invest and wait"
    assert found["exponent"] == pytest.approx(exponent, abs=1e-6)
    assert found["wind_up_threshold"] == pytest.approx(threshold, abs=1e-6)
    assert found["stock_amount"] == pytest.approx(stock, abs=1)
    assert found["relative_loss"] == pytest.approx(loss, abs=1e-7)
    assert found["wind_up_probability"] == pytest.approx(chance, abs=1e-6)
    assert found["threshold_is_voluntary"] is voluntary


def test_the_published_scheme():
    found = answer()
    assert found["buyout_cost"] == pytest.approx(15289796, abs=1)
    assert found["technical_provisions"] == pytest.approx(14786842, abs=1)
    assert found["stock_weight"] == pytest.approx(0.053245, abs=1e-6)
    assert found["expected_years_to_wind_up"] == pytest.approx(17.5078, abs=1e-4)
    assert answer(funding_level=0.95)["wind_up_probability"] == pytest.approx(0.070092, abs=1e-6)
    assert answer(funding_level=0.77)["wind_up_probability"] == pytest.approx(0.999541, abs=1e-6)
    assert answer(interest_rate=0.025)["wind_up_threshold"] == pytest.approx(0.2636, abs=1e-4)


def test_cash_reaches_full_funding_only_from_above_the_provisions():
    assert answer(funding_level=0.98)["expected_years_to_wind_up"] == pytest.approx(
        14.7867, abs=1e-4
    )
    assert answer(funding_level=0.98, horizon_years=14)["wind_up_probability"] == 0
    assert answer(funding_level=0.98, horizon_years=15)["wind_up_probability"] == 1
    stuck = solved(funding_level=answer()["provisions_level"])
    assert record(stuck)["expected_years_to_wind_up"] is None
    assert "never reaches" in present(stuck, Formatter()).headline


def test_a_surplus_is_shorted_only_if_that_is_allowed():
    found = answer(funding_level=1.1, allow_short_selling=True, horizon_years=5)
    assert found["stock_amount"] == pytest.approx(-4289637, abs=1)
    assert found["wind_up_probability"] == pytest.approx(0.572899, abs=1e-6)
    assert answer(funding_level=1.1)["action"] == "buy out now"
    assert answer(funding_level=1, allow_short_selling=True)["action"] == "buy out now"


def test_equal_life_expectancies_mean_buying_out_at_once():
    found = answer(insurer_life_expectancy=30)
    assert (found["action"], found["expected_years_to_wind_up"]) == ("buy out now", 0)


@pytest.mark.parametrize(
    "values",
    [{}, {"minimum_funding": 0.85}, {"funding_level": 1.1, "allow_short_selling": True}],
)
def test_simulated_paths_wind_up_as_the_closed_form_says(values):
    strategy = Strategy(BuyoutInputs.read(values | {"paths": 40_000}))
    running = simulate(strategy)
    exact = strategy.passage(strategy.scheme.funding_level).chance_within(running.years[1:])
    assert 1 - running.share_of_paths[1:] == pytest.approx(exact, abs=3 * 0.5 / 40_000**0.5)


def test_running_paths_hold_the_published_weight_and_stay_in_their_region():
    strategy = Strategy(BuyoutInputs(paths=100_000))  # Only one in seven lasts.
    running = simulate(strategy)
    assert running.lasting_stock_weight == pytest.approx(0.0575, abs=0.0075)
    assert strategy.threshold < running.funding.p5.min()
    assert running.funding.p95.max() < strategy.provisions_level


@pytest.mark.parametrize("values", [{}, {"minimum_funding": 0.85, "deficit_payment_rate": 0.005}])
def test_the_loss_solves_the_bellman_equation(values):
    scheme, step = BuyoutInputs.read(values), 1e-5
    strategy = Strategy(scheme)
    for funding in np.linspace(strategy.threshold, strategy.provisions_level, 8)[1:-1]:
        below, loss, above = (strategy.relative_loss(funding + move) for move in (-step, 0, step))
        slope, bend = (above - below) / (2 * step), (above - 2 * loss + below) / step**2
        drift = scheme.gap_growth * (funding - strategy.provisions_level) * slope
        gain = (strategy.sharpe_ratio * slope) ** 2 / (2 * bend)
        assert slope < 0 < bend
        assert (0.03 + 2 / 30) * loss == pytest.approx(drift - gain, rel=1e-5)
        assert strategy.stock_weight(funding) * funding == pytest.approx(
            -slope / bend / 3, rel=1e-5
        )


def test_the_loss_meets_that_of_buying_out_smoothly():
    strategy = Strategy(BuyoutInputs())
    just_above = strategy.threshold + 1e-5
    assert strategy.relative_loss(just_above) == pytest.approx((1 - just_above) ** 2, abs=1e-9)


def test_the_threshold_moves_as_published():
    varied = solved().sensitivities
    rising = ("sponsor_life_expectancy", "interest_rate", "stock_volatility", "minimum_funding")
    for name, each in varied.items():
        moves = np.diff(each.thresholds) * (1 if name in rising else -1)
        assert moves.min() >= -1e-12, name
        assert moves.max() > 0, name


def test_invariants_on_random_schemes():
    for scheme in random_schemes(500, seed=1):
        strategy, funding = Strategy(scheme), scheme.funding_level
        loss = strategy.relative_loss(funding)
        assert 0 <= loss <= (1 - funding) ** 2 + 1e-12
        assert strategy.floor <= strategy.threshold <= strategy.provisions_level <= 1
        assert Strategy(scheme.changed(minimum_funding=0)).relative_loss(funding) <= loss + 1e-12
        spare = 2 * (scheme.interest_rate - scheme.deficit_payment_rate) - scheme.discount_rate
        assert (strategy.exponent > 1) == (spare > strategy.sharpe_ratio**2)
        passage = strategy.passage(funding)
        chances = [*passage.chance_within([0.1, 1, 10, 100]), passage.chance_ever]
        assert np.diff(chances).min() >= -1e-12


def test_every_valid_scheme_can_be_shown():
    actions = set()
    for scheme in random_schemes(40, seed=2):
        result = compute(scheme, Progress())
        json.dumps(record(result), allow_nan=False)
        assert np.isfinite([figure.value for figure in key_figures(scheme, Progress())]).all()
        for chart in present(result, Formatter()).charts:
            assert np.isfinite(chart.extent(horizontal=False)).all()
        actions.add(result.decision.action)
    assert actions == set(Action)


@pytest.mark.parametrize(
    "values",
    [{"stock_return": 0.03}, {"insurer_life_expectancy": 29}, {"deficit_payment_rate": 0.064}],
)
def test_a_broken_condition_names_its_input(values):
    with pytest.raises(InputError) as raised:
        BuyoutInputs.read(values)
    assert [raised.value.field] == list(values)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "stop-loss"),
        ({"funding_level": 0.2, "stock_volatility": 0.15}, "borrows"),
        ({"funding_level": 1.1, "allow_short_selling": True}, "lose the surplus"),
        ({"funding_level": 1.1, "discount_rate": 0.07}, "for ever"),
        ({"deficit_payment_rate": 0.005}, "refunds"),
    ],
)
def test_warnings(values, words):
    assert words in " ".join(present(solved(**values), Formatter()).warnings)
    assert not present(solved(funding_level=0.98), Formatter()).warnings


def test_the_sponsors_bill_is_rounded_up():
    headline = present(solved(funding_level=0.5), Formatter()).headline
    assert headline == "Buy out now: the sponsor must add €7,650,000."  # Of 7,644,898.
