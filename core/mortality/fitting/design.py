"""A model's parameters as one vector, and the constrained least squares that moves them."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from core.mortality.fitting.cells import Cells
from core.mortality.fitting.family import Structure
from core.numerics.arrays import Floats, Integers

# On a unit diagonal. It keeps a singular system solvable, and leaves the optimum where it is.
_RIDGE = 1e-13
_LEAST_EIGENVALUE = 1e-12


@dataclass(frozen=True)
class Parameters:
    """A term that the model lacks is zero."""

    age_effect: Floats
    loadings: Floats
    """By age and period index."""
    period_effects: Floats
    """By year and period index."""
    cohort_loading: Floats
    cohort_effect: Floats


@dataclass(frozen=True)
class _Block:
    """Parameters of one kind, of which each cell depends on exactly one."""

    index: Integers
    constraints: Floats
    """Rows of weights on the block's parameters. No step may change these weighted sums."""


class Design:
    """The vector holds a, each k and g, in which η is linear, and then any free b and b0."""

    def __init__(self, structure: Structure, cells: Cells) -> None:
        self._cells = cells
        self._fixed_loadings = structure.loadings(len(cells.ages))
        blocks = _blocks(structure, cells)
        ends = np.cumsum([block.constraints.shape[1] for block in blocks.values()]).tolist()
        self._places = dict(zip(blocks, map(slice, [0, *ends], ends), strict=False))
        self._columns = np.array([self._places[n].start + b.index for n, b in blocks.items()])
        self._constraints = block_diag(*(block.constraints for block in blocks.values()))
        self.size: int = ends[-1]
        self.linear_size: int = self._places["b"].start if "b" in blocks else self.size
        self._linear_blocks = len(blocks.keys() - {"b", "b0"})

    @property
    def free_parameters(self) -> int:
        return self.size - len(self._constraints)

    def start(self, loading: Floats | None = None) -> Floats:
        """A vector that meets the constraints: zero effects, with flat or given loadings."""
        vector = np.zeros(self.size)
        vector[self.linear_size :] = 1 / len(self._cells.ages)
        if loading is not None:
            vector[self._places["b"]] = loading
        return vector

    def parameters(self, vector: Floats) -> Parameters:
        parts = {name: vector[place] for name, place in self._places.items()}
        ages, indexes = self._fixed_loadings.shape
        return Parameters(
            parts.get("a", np.zeros(ages)),
            parts["b"][:, None] if "b" in parts else self._fixed_loadings,
            np.column_stack([parts[f"k{index}"] for index in range(indexes)]),
            parts.get("b0", np.ones(ages)),
            parts.get("g", np.zeros(len(self._cells.cohorts))),
        )

    def predictor(self, vector: Floats) -> Floats:
        linear = self._linear_blocks
        return np.sum(self._slopes(vector)[:linear] * vector[self._columns[:linear]], axis=0)

    def every_parameter_meets(self, amounts: Floats) -> bool:
        """Whether each parameter has a cell with some of `amounts`."""
        repeated = np.tile(amounts, len(self._columns))
        return bool(_totals(self._columns, repeated, self.size).all())

    def system(
        self, vector: Floats, weights: Floats, errors: Floats, *, hold_loadings: bool
    ) -> "System":
        """J'WJ and J'e at `vector`, summed cell by cell: J has only one entry a block in a row."""
        count = self._linear_blocks if hold_loadings else len(self._columns)
        size = self.linear_size if hold_loadings else self.size
        columns, slopes = self._columns[:count], self._slopes(vector)[:count]
        pairs, products = columns[:, None] * size + columns, (slopes * weights)[:, None] * slopes
        information = _totals(pairs, products, size**2).reshape(size, size)
        score = _totals(columns, slopes * errors, size)
        rows = self._constraints[:, :size]
        return System(information, score, rows[rows.any(axis=1)], self.linear_size)

    def _slopes(self, vector: Floats) -> Floats:
        """∂η/∂θ, by block and cell."""
        cells, now = self._cells, self.parameters(vector)
        slopes = {
            "a": np.ones(len(cells)),
            "g": now.cohort_loading[cells.age_index],
            "b": now.period_effects[cells.year_index, 0],
            "b0": now.cohort_effect[cells.cohort_index],
        }
        for index, loading in enumerate(now.loadings.T):
            slopes[f"k{index}"] = loading[cells.age_index]
        return np.array([slopes[name] for name in self._places])


class System:
    """The normal equations with their constraints, scaled to a unit diagonal."""

    def __init__(
        self, information: Floats, score: Floats, constraints: Floats, linear_size: int
    ) -> None:
        diagonal = information.diagonal()
        self._scale = np.where(diagonal > 0, diagonal, 1.0) ** -0.5
        self._information = information * self._scale * self._scale[:, None]
        rows = constraints * self._scale
        self._constraints = rows / np.linalg.norm(rows, axis=1, keepdims=True)
        self._score, self._linear_size = score, linear_size

    def has_one_solution(self) -> bool:
        pinned = self._information + self._constraints.T @ self._constraints
        try:
            np.linalg.cholesky(pinned - _LEAST_EIGENVALUE * np.eye(len(pinned)))
        except np.linalg.LinAlgError:
            return False
        return True

    def step(self, damping: float = 0.0) -> tuple[Floats, float]:
        """The step, and the fall in deviance that it promises. Damping restrains b and b0."""
        size, rows = len(self._score), self._constraints
        matrix = np.block([[self._information, rows.T], [rows, np.zeros((len(rows), len(rows)))]])
        diagonal = np.arange(size)
        matrix[diagonal, diagonal] += _RIDGE + damping * (diagonal >= self._linear_size)
        right = np.append(self._score * self._scale, np.zeros(len(rows)))
        step = np.linalg.solve(matrix, right)[:size] * self._scale
        return step, float(step @ self._score)


def _totals(places: Integers, amounts: Floats, size: int) -> Floats:
    return np.asarray(np.bincount(places.ravel(), amounts.ravel(), size), dtype=float)


def _blocks(structure: Structure, cells: Cells) -> dict[str, _Block]:
    def moments(points: Integers | range, count: int) -> Floats:
        """Rows for Σθ, Σxθ and so on, with x rescaled to [−1, 1]."""
        scaled = np.interp(points, (points[0], points[-1]), (-1, 1))
        return scaled ** np.arange(count)[:, None]

    blocks = {}
    if structure.has_age_effect:
        blocks["a"] = _Block(cells.age_index, moments(cells.ages, 0))
    for index in range(len(structure.shapes)):
        centred = moments(cells.years, 1 if structure.has_age_effect else 0)
        blocks[f"k{index}"] = _Block(cells.year_index, centred)
    if structure.cohort_degree is not None:
        trends = moments(cells.cohorts, structure.cohort_degree + 1)
        blocks["g"] = _Block(cells.cohort_index, trends)
    if structure.free_loading:
        blocks["b"] = _Block(cells.age_index, moments(cells.ages, 1))
    if structure.free_cohort_loading:
        blocks["b0"] = _Block(cells.age_index, moments(cells.ages, 1))
    return blocks
