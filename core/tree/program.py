"""Linear constraints, and two things to maximise under them with Clarabel: an amount, or utility.

Power utility could be one solve with power cones, but Clarabel stalls on those when there are
thousands. Newton's method needs only a few quadratic programs, which it solves quickly and surely.
"""

from dataclasses import dataclass, field
from typing import Any

import clarabel
import numpy as np
from scipy import sparse
from scipy.special import softmax

from core.numerics.arrays import Floats
from core.numerics.progress import Progress
from core.tree.affine import Affine, stacked

_MOST_NEWTON_STEPS = 100
_WIDE_SWING = 0.1
# The share of the utility that is still to be gained before the last step.
_NEWTON_TOLERANCE = 1e-8
# The quick way first, then more careful ones.
_ATTEMPTS: tuple[dict[str, Any], ...] = (
    {"iterative_refinement_enable": False, "max_iter": 60},
    {"max_step_fraction": 0.9},
    {"max_step_fraction": 0.7, "equilibrate_enable": False},
)
# What "almost solved" must still mean.
_LOOSEST_TOLERANCE = 1e-6


class Infeasible(Exception):
    """No values meet the constraints."""


class Unsolved(Exception):
    """Every attempt stopped short of an answer."""


@dataclass(frozen=True)
class Utility:
    """Σ weight · u(amount), for the utility of constant relative risk aversion."""

    amounts: list[Affine]
    log_weights: Floats
    aversion: float
    guesses: Floats
    """Positive, and roughly what the amounts will be."""


@dataclass
class Program:
    _width: int = 0
    _zeros: list[Affine] = field(default_factory=list)
    _nonnegatives: list[Affine] = field(default_factory=list)

    def variables(self, count: int) -> Affine:
        columns = np.arange(self._width, self._width + count)[:, None]
        self._width += count
        return Affine(columns, np.ones((count, 1)), np.zeros(count))

    def require_zero(self, values: Affine) -> None:
        self._zeros.append(values)

    def require_nonnegative(self, values: Affine) -> None:
        self._nonnegatives.append(values)

    def maximise(self, amount: Affine, progress: Progress) -> Floats:
        """The variables at which the sum of `amount` is highest."""
        slope = amount.matrix(self._width).T @ np.ones(len(amount))
        return self._solver(progress).maximise(slope, sparse.csc_matrix((self._width,) * 2))

    def maximise_utility(self, utility: Utility, progress: Progress) -> Floats:
        solver, aversion, centres = self._solver(progress), utility.aversion, utility.guesses
        matrix, constants = stacked(utility.amounts, self._width)
        reach, last_moves = np.ones(len(centres)), np.zeros(len(centres))
        for _ in range(_MOST_NEWTON_STEPS):
            # With the move m = amount/centre − 1, a term is about its share of m − a·m²/2.
            shares = softmax(utility.log_weights + (1 - aversion) * np.log(centres))
            relative, offsets = sparse.diags(1 / centres) @ matrix, constants / centres - 1
            slope = relative.T @ (shares * (1 - aversion * offsets))
            curvature = relative.T @ sparse.diags(aversion * shares) @ relative
            values = solver.maximise(slope, curvature)
            moves = relative @ values + offsets
            if aversion * shares @ moves**2 < _NEWTON_TOLERANCE:
                return values
            # A term that swings to and fro takes shorter steps until it settles.
            swings = aversion**2 * moves * last_moves < -_WIDE_SWING
            reach = np.minimum(reach * np.where(swings, 0.5, 1.25), 1)
            centres, last_moves = centres * _damped(moves, aversion) ** reach, moves
        raise Unsolved

    def _solver(self, progress: Progress) -> "_Solver":
        matrix, constants = stacked(self._zeros + self._nonnegatives, self._width)
        zeros = sum(map(len, self._zeros))
        cones = [clarabel.ZeroConeT(zeros), clarabel.NonnegativeConeT(len(constants) - zeros)]
        return _Solver(-matrix.tocsc(), constants, cones, progress)


def _damped(moves: Floats, aversion: float) -> Floats:
    """The factor on each centre. For small moves it is Newton's own, 1 + move.

    A parabola understates rises and overstates falls, so meet halfway the amount whose true
    marginal utility is the parabola's.
    """
    by_amount = np.maximum(1 + moves, 0.1)
    by_margin = np.maximum(1 - aversion * moves, 0.05) ** (-1 / aversion)
    halfway = np.sqrt(by_amount * by_margin)
    return np.where(moves > 0, np.maximum(halfway, by_amount), halfway)


@dataclass(frozen=True)
class _Solver:
    matrix: sparse.csc_matrix
    constants: Floats
    cones: list[Any]
    progress: Progress

    def maximise(self, slope: Floats, curvature: sparse.spmatrix) -> Floats:
        """Of slope·x − x·curvature·x/2. It raises `Infeasible`, `Unsolved` or `Cancelled`."""
        scale = len(slope) / (np.abs(slope).sum() or 1.0)
        objective = (sparse.triu(curvature * scale, format="csc"), -scale * slope)
        for options in _ATTEMPTS:
            solver = clarabel.DefaultSolver(
                *objective, self.matrix, self.constants, self.cones, _settings(options)
            )
            solver.set_termination_callback(lambda _: self.progress.cancelled)
            answer = solver.solve()
            self.progress.check()
            status = str(answer.status)
            if status in ("Solved", "AlmostSolved"):
                return np.array(answer.x)
            if status == "PrimalInfeasible":
                raise Infeasible
        raise Unsolved


def _settings(options: dict[str, Any]) -> Any:
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    # One thread to a tree, so that the result does not depend on the computer's cores.
    settings.direct_solve_method = "qdldl"
    settings.reduced_tol_gap_abs = settings.reduced_tol_gap_rel = _LOOSEST_TOLERANCE
    settings.reduced_tol_feas = _LOOSEST_TOLERANCE
    for name, value in options.items():
        setattr(settings, name, value)
    return settings
