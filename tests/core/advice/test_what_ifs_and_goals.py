import numpy as np
import pytest

from core.advice.goal_seek.model import least_enough
from core.errors import InputError
from core.files.client_file import read_client, write_client
from core.household.client import Client
from core.household.variants import Variant
from tests.support import RETIREE, SAVER, compute, plan_for, present

QUICK = SAVER | {"paths": 1000}


def test_a_pinned_plan_survives_later_edits_and_a_file(tmp_path):
    client = Client.read(QUICK)
    edited = client.changed(
        savings=1, payout_shape="rising", variants=[Variant.pinning("A", client)]
    )
    write_client(tmp_path / "client.json", edited)
    reopened, _ = read_client(tmp_path / "client.json")
    [(name, variant)] = compute("what-ifs", dict(reopened)).variants
    assert (name, variant.plan.income.record()) == ("A", plan_for(QUICK).income.record())


@pytest.mark.parametrize(
    ("variants", "words"),
    [
        ([{"name": "A", "inputs": {}}] * 5, "up to 4"),
        ([{"name": "A", "inputs": {"savngs": 1}}], "Did you mean savings"),
        ([{"name": "A", "inputs": {"age": 7}}], "between 18 and 100"),
        ([{"name": "A", "inputs": {"income_floor": 1e7}}], "In A, income_floor"),
    ],
)
def test_a_wrong_variant_is_named(variants, words):
    with pytest.raises(InputError, match=words):
        compute("what-ifs", QUICK, variants=variants)


def test_an_effect_is_the_difference_of_two_plans_and_the_largest_leads():
    result = compute("sensitivity", QUICK)
    effects = {effect.name: effect for effect in result.effects}
    richer = plan_for(QUICK, savings=143_000).income.p50[20]
    assert result.income + effects["Savings"].higher == pytest.approx(richer)
    assert effects["Fee"].lower is None
    assert result.effects[0].size == max(effect.size for effect in result.effects)


@pytest.mark.parametrize("goal", [15_000, 25_000])
@pytest.mark.parametrize(
    ("lever", "step"), [("contribution_rate", 0.001), ("retirement_age", 1), ("savings", 1000)]
)
def test_a_goal_s_answer_is_the_least_that_works(lever, step, goal):
    def chance(value):
        plan = plan_for(QUICK, state_pension_age=65, **{lever: value})
        ages = range(plan.client.payout_age, round(plan.ledger.own.people[0].expected_age) + 1)
        lowest = min(np.mean(plan.incomes_at(age) >= goal) for age in ages)
        assert plan.reach_of(goal, after_tax=False).chance == lowest
        return lowest

    answer = compute("goal-seek", QUICK, goal_income=goal, goal_chance=0.9).levers[lever].answer
    assert chance(answer) >= 0.9 > chance(answer - step)


def test_a_goal_out_of_reach_is_said_to_be():
    answer = present("goal-seek", QUICK, goal_income=5e6)
    assert "not even all the pay" in " ".join(answer.explanation)
    assert "No retirement age up to 80" in " ".join(answer.explanation)
    spent = present("goal-seek", RETIREE, goal_income=9000, lump_sum_share=1)
    assert spent.headline.startswith("No single change")


@pytest.mark.parametrize("seed", range(20))
def test_the_search_agrees_with_trying_every_value(seed):
    random = np.random.default_rng(seed)
    incomes = np.cumsum(random.exponential(size=300) ** 4)
    goal = random.uniform(-0.1, 1.1) * incomes[-1]
    expected = next((at for at, income in enumerate(incomes) if income >= goal), None)
    assert least_enough(incomes.__getitem__, goal, 0, int(random.integers(300)), 299) == expected
