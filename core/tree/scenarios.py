"""A scenario tree. Returns do not depend on the past, so a stage's nodes all branch alike."""

from dataclasses import dataclass

import numpy as np

from core.assumptions.market import Market
from core.errors import InputError
from core.numerics.arrays import Floats, Integers
from core.text.translation import tr
from core.tree.moment_matching import Arbitrage, Branches, match_moments
from core.tree.shape import Shape


@dataclass(frozen=True)
class Nodes:
    """All the nodes at one date. Siblings are neighbours."""

    probabilities: Floats
    parents: Integers
    returns: Floats
    """Gross, since the date before, by node and asset."""

    def __len__(self) -> int:
        return len(self.probabilities)

    def children(self, branches: Branches) -> "Nodes":
        return Nodes(
            np.outer(self.probabilities, branches.probabilities).ravel(),
            np.arange(len(self)).repeat(len(branches.probabilities)),
            np.tile(branches.returns, (len(self), 1)),
        )


@dataclass(frozen=True)
class ScenarioTree:
    branches: list[Branches]
    """By stage."""
    nodes: list[Nodes]
    """By date: the root first, and the leaves at the horizon last."""

    @classmethod
    def of(cls, branches: list[Branches]) -> "ScenarioTree":
        nodes = [Nodes(np.ones(1), np.zeros(1, dtype=int), np.ones_like(branches[0].returns[:1]))]
        for stage in branches:
            nodes.append(nodes[-1].children(stage))
        return cls(branches, nodes)


def grow_tree(market: Market, shape: Shape, random: np.random.Generator) -> ScenarioTree:
    branches = []
    for years, count in zip(shape.stage_years, shape.branching, strict=True):
        try:
            branches.append(match_moments(market, years, count, random))
        except Arbitrage:
            raise InputError(
                "branching",
                tr(
                    "With {branches} branches, a {years}-year stage always offers a gain without "
                    "risk (arbitrage). Use more branches or shorter stages, and check that no "
                    "asset class beats another almost surely.",
                    branches=count,
                    years=years,
                ),
            ) from None
    return ScenarioTree.of(branches)
