"""The ten cases of Konicz and Mulvey's Tables 2 and 3, with our figures beside theirs."""

from typing import Any

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.presentation.tables import Cell, Table
from core.text.units import Unit
from core.tree import model as tree_program
from core.tree.model import TreeProgram
from core.tree.published import AGES, PUBLISHED, QUANTITIES

_BOTH = {"state_pension": 4000, "risk_aversion": 5, "assumptions": "konicz-mulvey"}
_CLIENTS: dict[int, dict[str, Any]] = {
    2: {"age": 65, "savings": 650_000, "impatience": 0.04},
    3: {
        "age": 45,
        "savings": 130_000,
        "salary": 50_000,
        "salary_growth": 0.02,
        "impatience": 0.119,
    },
}
_CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "a": ("no death sum", {"death_sum": "none"}),
    "b": ("the heirs get the savings", {"death_sum": "savings"}),
    "c": ("five years of income for the heirs", {}),
    "d": ("with floors", {}),
    "e": ("five times the insurer's mortality", {"mortality_multiple": 5}),
}
_FLOORS: dict[int, dict[str, Any]] = {
    2: {"income_floor": 28_000, "savings_floor": 370_000},
    3: {"savings_floor": 300_000, "voluntary_rate": 0.05},
}


def paper_client(table: int, case: str) -> Client:
    floors = _FLOORS[table] if case == "d" else {}
    return Client.read(_BOTH | _CLIENTS[table] | _CASES[case][1] | floors)


def beside_the_paper(progress: Progress) -> list[Table]:
    tables = []
    for done, (table, case) in enumerate(PUBLISHED):
        progress.report(done / len(PUBLISHED), f"Solving Table {table} ({case})")
        # Only cancellation is passed on, or the bar would start again with every case.
        result = tree_program.compute(
            paper_client(table, case), Progress(lambda *_: progress.check())
        )
        tables.append(_table(table, case, result))
    return tables


def _table(table: int, case: str, result: TreeProgram) -> Table:
    rows: list[list[Cell]] = []
    for name, ours, theirs in zip(
        QUANTITIES, _our_figures(result, AGES[table]), PUBLISHED[table, case], strict=True
    ):
        rows += [[name, "ours", *ours.round(1).tolist()], ["", "paper", *theirs]]
    return Table.of_rows(
        f"Table {table} ({case}): age {result.client.age}, {_CASES[case][0]}",
        [
            ("Mean", Unit.TEXT),
            ("Source", Unit.TEXT),
            *((str(age), Unit.NUMBER) for age in AGES[table]),
        ],
        rows,
        f"Amounts in thousands. From {result.ages[-1]} on, the figures are the closed form's.",
    )


def _our_figures(result: TreeProgram, ages: tuple[int, ...]) -> Floats:
    """Laid out as in the paper."""
    beyond, stages = result.beyond, len(result.shape.stage_years)
    assert beyond
    on_trees = [result.income.mean, result.death_sum.mean, result.savings.mean]
    later = [beyond.income, beyond.death_sum, beyond.savings]
    early = np.vstack([100 * result.allocation.T, np.array(on_trees) / 1000])
    late = np.vstack([100 * beyond.allocation.T, np.array(later) / 1000])
    return np.hstack(
        [early[:, :stages], late[:, [beyond.ages.index(age) for age in ages[stages:]]]]
    )
