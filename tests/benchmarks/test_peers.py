"""Our engines beside others on the same problems. It needs `pip install econ-ark cvxpy`.

Each comparison first shows that the two agree. Run it with `-s` to read the ratios.
"""

import math
import statistics
import time

import numpy as np
import pytest

from core.files.client_file import example
from core.gap import chase
from core.gap.shortfall import Shortfall
from core.household import career
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from core.plan.ledger.one_pot import PotLedger
from core.plan.solver.policy_kernels import CASH, DRAW, HOLDINGS, INVESTED
from core.tree.scenarios import grow_tree
from core.tree.shape import Shape
from core.tree.stages import Schedule
from tests.support import RETIREE, market_of

SAFE, DRIFT, VOLATILITY, PENSION = 0.007, 0.05, 0.18, 20_000
DRAWDOWN = Client.read(
    RETIREE
    | {"state_pension": PENSION, "death_sum": "savings"}
    | {"assumptions": market_of((SAFE, 0), (DRIFT, VOLATILITY))}
)


def seconds(work, rounds):
    work()
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def compare(title, ours, theirs, turns=9):
    """By turns, so that both meet the same swings in the computer's speed."""
    times = [(seconds(ours, 60), seconds(theirs, 1)) for _ in range(turns)]
    own, other = map(statistics.median, zip(*times, strict=True))
    print(f"\n{title}: {1000 * own:.1f} ms against {1000 * other:.0f} ms, {other / own:.0f} times")


def plan(client):
    found = lifetime_plan.compute(client, Progress())
    assert found.income.p50.any()  # The percentiles are part of the work.
    return found


def econ_ark(**settings):
    """The same retiree, with money counted in state pensions."""
    portfolio = pytest.importorskip("HARK.ConsumptionSaving.ConsPortfolioModel")
    survival = 1 - PotLedger.of(DRAWDOWN).own.people[0].death_chance[:-1]
    years = len(survival)
    agent = portfolio.PortfolioConsumerType(
        T_cycle=years,
        CRRA=DRAWDOWN.risk_aversion,
        DiscFac=math.exp(-DRAWDOWN.impatience),
        LivPrb=survival.tolist(),
        Rfree=[math.exp(SAFE)] * years,
        RiskyAvg=math.exp(DRIFT),
        RiskyStd=VOLATILITY,
        PermGroFac=[1.0] * years,
        PermShkStd=[0.0] * years,
        TranShkStd=[0.0] * years,
        PermShkCount=1,
        TranShkCount=1,
        UnempPrb=0.0,
        kLogInitMean=math.log(DRAWDOWN.savings / PENSION) - SAFE,
        sim_common_Rrisky=False,
        AgentCount=DRAWDOWN.paths,
        T_sim=years,
        **settings,
    )
    agent.track_vars = ["cNrm"]
    return agent, survival


def solve_and_simulate(agent, survival):
    agent.LivPrb = survival.tolist()
    agent.solve()
    agent.LivPrb = [1.0] * len(survival)  # Our paths are those of someone who stays alive.
    agent.initialize_sim()
    agent.simulate()


def test_the_plan_against_econ_ark():
    # Its equally likely nodes understate the variance, so the check gives it many.
    agent, survival = econ_ark(RiskyCount=201, ShareCount=101)
    solve_and_simulate(agent, survival)
    ours, savings = plan(DRAWDOWN), np.linspace(2, 60, 30) * PENSION
    income_errors, share_errors = [], []
    for year in range(0, 40, 5):
        table, theirs = ours.strategy.policy.tables[year], agent.solution[year]
        draw, invested, stocks = (
            np.interp(savings, table[:, CASH], table[:, column])
            for column in (DRAW, INVESTED, HOLDINGS + 1)
        )
        resources = savings / PENSION + 1
        income_errors.append((draw / PENSION + 1) / theirs.cFuncAdj(resources) - 1)
        share_errors.append(stocks / invested - theirs.ShareFuncAdj(resources))
    median_error = ours.income.p50[20] / (PENSION * np.median(agent.history["cNrm"][20])) - 1
    income_error, share_error = np.abs(income_errors).max(), np.abs(share_errors).max()
    print(f"\nIncome {income_error:.2%}, stocks {share_error:.2%}, median at 85 {median_error:.2%}")
    assert income_error < 0.005
    assert share_error < 0.02
    assert abs(median_error) < 0.01

    usual = econ_ark()
    compare("econ-ark", lambda: plan(DRAWDOWN), lambda: solve_and_simulate(*usual))


def first_income_by_cvxpy(schedule, tree):
    """Eqs. 1 to 13 with an optimal death sum, in units of 40,000."""
    cvxpy = pytest.importorskip("cvxpy")
    client, unit = schedule.client, 40_000
    power, bequest = 1 - client.risk_aversion, client.bequest_years
    savings, limits, loss, incomes = np.array([client.savings / unit]), [], 0, []
    for stage, nodes, later in zip(schedule.stages, tree.nodes, tree.nodes[1:], strict=False):
        held = cvxpy.Variable(nodes.returns.shape, nonneg=True)
        draw, to_heirs = (cvxpy.Variable(len(nodes), nonneg=True) for _ in range(2))
        credit = stage.death_chance * (savings - bequest * to_heirs)
        limits.append(cvxpy.sum(held, axis=1) == savings + credit - stage.years * draw)
        incomes.append(draw + stage.state_pension / unit)
        weights = math.exp(schedule.log_patience(stage.start)) * nodes.probabilities
        loss += stage.years * weights @ cvxpy.power(incomes[-1], power)
        loss += stage.death_chance * bequest * weights @ cvxpy.power(to_heirs, power)
        savings = cvxpy.sum(cvxpy.multiply(held[later.parents], later.returns), axis=1)
    end = schedule.end
    weights = math.exp(schedule.log_patience(end.year)) * tree.nodes[-1].probabilities
    level = (savings + end.future_income / unit) / end.annuity_factor
    loss += end.annuity_factor * weights @ cvxpy.power(level, power)
    cvxpy.Problem(cvxpy.Minimize(loss), limits).solve(cvxpy.CLARABEL)
    return unit * incomes[0].value[0]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_plan_against_the_papers_method_in_cvxpy():
    client, shape = Client.read(RETIREE), Shape((1, 3, 3, 3), (10, 5, 5, 5), 30)
    schedule = Schedule.of(client, PotLedger.of(client), client.impatience, shape.stage_years)
    random = np.random.default_rng(1)
    trees = [grow_tree(client.assumptions.market, shape, random) for _ in range(30)]

    def first_income():
        return np.mean([first_income_by_cvxpy(schedule, tree) for tree in trees])

    assert first_income() == pytest.approx(plan(client).income.p50[0], rel=0.02)
    compare("30 trees through CVXPY", lambda: plan(client), first_income, 1)


def test_the_gap_against_plain_numpy():
    shortfall = Shortfall.of(example("fast-career"))
    client, assets, strategy = shortfall.client, shortfall.assets, chase.strategy_for(shortfall)
    step, steps = 1 / chase.STEPS_PER_YEAR, len(strategy.levels) - 1
    shocks = np.random.default_rng(1).standard_normal((steps, client.paths))  # Ours are kept too.
    paid = (
        client.contribution_rate * step * career.salary_after(client, np.arange(0.5, steps) * step)
    )
    mean = (assets.net_drift - assets.net_volatility**2 / 2) * step

    def in_numpy():
        fund = np.full(client.paths, client.savings)
        for level, premium, shock in zip(strategy.levels, paid, shocks, strict=False):
            risky = np.clip(strategy.eagerness * (level - fund), 0, fund)
            growth = np.exp(mean + assets.net_volatility * math.sqrt(step) * shock)
            fund = risky * growth + (fund - risky) * math.exp(assets.net_safe_rate * step) + premium
        return fund

    def ours():
        return chase.simulate_funds(shortfall, strategy)[-1]

    assert np.median(ours()) == pytest.approx(np.median(in_numpy()), rel=0.01)
    compare("Plain NumPy", ours, in_numpy, 10)
