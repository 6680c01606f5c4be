"""The typical path, which shows how the accounts are mixed within the two groups."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.layout_kernels import Policy
from core.plan.solver.accounts.problem import AccountsProblem
from core.plan.solver.accounts.simulation_kernels import follow_typical
from core.plan.solver.accounts.typical_kernels import Typical
from core.plan.solver.lives import ALL


@dataclass(frozen=True)
class TypicalPath:
    """By state and year."""

    opening: Floats
    closing: Floats
    figures: Floats

    @classmethod
    def of(
        cls, problem: AccountsProblem, policy: Policy, *, after_early_death: bool = False
    ) -> "TypicalPath":
        lives = problem.own
        opening, closing = np.zeros((2, *problem.books.terms.shape[:3]))
        opening[ALL, 0], figures = problem.opening, np.zeros((*opening.shape[:2], at.FIGURES))
        arrivals = np.zeros(opening.shape[:2])
        come = lives.chances[ALL, :-1] * lives.moves[ALL, :-1, 1 : len(arrivals)].T
        arrivals[1:, 1:] = np.minimum(come / np.maximum(lives.chances[1:, 1:], 1e-300), 1.0)
        arrivals *= not after_early_death
        arrivals[1:, 1] = 1.0
        follow_typical(
            problem.books,
            policy,
            problem.markets,
            arrivals,
            problem.years_in,
            opening,
            closing,
            figures,
        )
        return cls(opening, closing, figures)

    @classmethod
    def guessed(cls, problem: AccountsProblem) -> "TypicalPath":
        """Before there is a policy: the savings are spread over the years that may be left."""
        by_rule = problem.with_columns({at.WAY: at.BY_RULE, at.SHARE: problem.own.likely_draws})
        return cls.of(by_rule, fixed_mix(problem, problem.likely_weights))

    def blended(self, other: "TypicalPath", share: float) -> "TypicalPath":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return TypicalPath(*(own + share * (others - own) for own, others in pairs))

    def summary(self, problem: AccountsProblem) -> Typical:
        books, trace = problem.books, 1e-9 * problem.unit
        opening, closing = self.opening.copy(), self.closing.copy()
        opening[..., books.sink] += trace  # Where nothing is flexible, savings would go there.
        closing[..., books.sink] += trace
        groups = books.terms[..., at.GROUP]
        is_invested = (books.terms[..., at.IS_SAVINGS] > 0) & (groups != at.CERTAIN)
        members = np.stack([groups == at.FLEXIBLE, groups == at.COMMITTED, is_invested], 2)
        amounts = members * closing[:, :, None]
        sizes = amounts.sum(axis=3)
        shares = amounts / np.maximum(sizes, 1e-300)[..., None]
        mix = np.where(groups == at.CERTAIN, closing, shares[:, :, 0] + shares[:, :, 1])
        from_pay = self.figures[..., at.UNMET] * (problem.needs == 0)
        scales, offsets = shares @ books.scales, shares @ books.offsets
        return Typical(opening, mix, sizes[..., :2].copy(), scales, offsets, from_pay)


def fixed_mix(problem: AccountsProblem, weights: Floats) -> Policy:
    """For a rule of drawing, which needs only the weights of a policy."""
    tables = np.zeros((*problem.needs.shape, 2, at.WEIGHTS + len(weights)))
    tables[..., at.WEIGHTS :] = weights
    return Policy(tables, np.tile([1, 2], (*problem.needs.shape, 1)))
