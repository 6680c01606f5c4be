"""How many trees there are, how long their stages last and how often they branch."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from core.errors import InputError
from core.household.client import Client
from core.text.translation import tr, tr_count

MOST_SCENARIOS_A_TREE = 50_000
MOST_SCENARIOS = 500_000

_USUAL_STAGES = 4
_USUAL_TREES = (2, 15)
_USUAL_SCENARIOS = 25_000
_FEWEST_USUAL_BRANCHES = 8
_QUICK_SCENARIOS = 5_000


@dataclass(frozen=True)
class Shape:
    stage_years: tuple[int, ...]
    branching: tuple[int, ...]
    trees: int

    @property
    def scenarios(self) -> int:
        """In one tree."""
        return math.prod(self.branching)

    @classmethod
    def of(cls, client: Client) -> "Shape":
        stage_years = _stage_years(client)
        branching = _branching(client, len(stage_years))
        usual_trees = int(np.clip(_USUAL_SCENARIOS // math.prod(branching), *_USUAL_TREES))
        shape = cls(stage_years, branching, client.trees or usual_trees)
        if shape.scenarios > MOST_SCENARIOS_A_TREE:
            raise InputError(
                "branching" if client.branching else "stage_years",
                tr(
                    "A tree would have {scenarios} scenarios; the limit is {most}. Use fewer "
                    "stages or branches.",
                    scenarios=shape.scenarios,
                    most=MOST_SCENARIOS_A_TREE,
                ),
            )
        if shape.scenarios * shape.trees > MOST_SCENARIOS:
            raise InputError(
                "trees",
                tr_count(
                    "The limit is {most} scenarios in all, which is {count} tree of this shape.",
                    "The limit is {most} scenarios in all, which is {count} trees of this shape.",
                    MOST_SCENARIOS // shape.scenarios,
                    most=MOST_SCENARIOS,
                ),
            )
        return shape


def _stage_years(client: Client) -> tuple[int, ...]:
    if client.stage_years:
        if sum(client.stage_years) > client.account_years:
            raise InputError(
                "stage_years",
                tr(
                    "These end at age {end}, but the savings are spent by {age}.",
                    end=client.age + sum(client.stage_years),
                    age=client.age + client.account_years,
                ),
            )
        return client.stage_years
    given = len(client.branching or ())
    count = given if given > 1 else _USUAL_STAGES
    if client.working_years:
        count = min(count, client.working_years)
        return tuple((client.working_years + stage) // count for stage in range(count))
    dates = [0, *range(1, 3 * count, 3)]
    ends = sorted({min(year, client.account_years) for year in dates})
    return tuple(end - start for start, end in pairwise(ends))


def _branching(client: Client, stages: int) -> tuple[int, ...]:
    assets = len(client.assumptions.asset_names)
    if client.branching:
        if min(client.branching) <= assets:
            raise InputError(
                "branching",
                tr(
                    "{assets} asset classes need at least {fewest} branches at every stage, to "
                    "match their correlations without arbitrage.",
                    assets=assets,
                    fewest=assets + 1,
                ),
            )
        return (client.branching * stages)[:stages]
    if client.income_floor or client.savings_floor:
        # The paper's shape. A floor must survive the worst branch of every stage in a row, and
        # with more branches that is so remote a scenario that hardly any floor would.
        return (2 * assets + 2, *[assets + 1] * (stages - 1))
    # A mirrored pair for each asset leaves the solver no lopsided outcomes to exploit. Where
    # that is slow, the last stages give way first: they matter least to today's advice.
    branching = [max(2 * assets, _FEWEST_USUAL_BRANCHES)] * stages
    for stage in range(stages - 1, 0, -1):
        if math.prod(branching) > _QUICK_SCENARIOS:
            branching[stage] = assets + 1
    return tuple(branching)
