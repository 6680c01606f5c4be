"""Just enough algebra to write linear constraints as formulas, a whole stage at a time."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from core.numerics.arrays import Floats, Integers


@dataclass(frozen=True)
class Affine:
    """A vector whose entry i is constant[i] + Σ_k factors[i, k] · x[columns[i, k]]."""

    columns: Integers
    factors: Floats
    constant: Floats

    @classmethod
    def known(cls, value: float, count: int) -> "Affine":
        return cls(np.zeros((count, 0), dtype=int), np.zeros((count, 0)), np.full(count, value))

    def __len__(self) -> int:
        return len(self.constant)

    def __getitem__(self, rows: Integers) -> "Affine":
        return Affine(self.columns[rows], self.factors[rows], self.constant[rows])

    def __add__(self, other: "Affine | float") -> "Affine":
        if not isinstance(other, Affine):
            return Affine(self.columns, self.factors, self.constant + other)
        return total([self, other])

    def __sub__(self, other: "Affine | float") -> "Affine":
        return self + other * -1.0

    def __mul__(self, factor: Floats | float) -> "Affine":
        by_row = np.reshape(factor, (-1, 1))
        return Affine(self.columns, self.factors * by_row, self.constant * factor)

    def at(self, solution: Floats) -> Floats:
        return self.constant + (self.factors * solution[self.columns]).sum(axis=1)

    def matrix(self, width: int) -> sparse.csr_matrix:
        starts = np.arange(len(self) + 1) * self.columns.shape[1]
        entries = (self.factors.ravel(), self.columns.ravel(), starts)
        return sparse.csr_matrix(entries, shape=(len(self), width))


def total(terms: Iterable[Affine]) -> Affine:
    columns, factors, constants = zip(*(vars(term).values() for term in terms), strict=True)
    return Affine(np.hstack(columns), np.hstack(factors), np.sum(constants, axis=0))


def stacked(vectors: list[Affine], width: int) -> tuple[sparse.csr_matrix, Floats]:
    """The matrix and the constants of `vectors`, one below the other."""
    matrix = sparse.vstack([vector.matrix(width) for vector in vectors], format="csr")
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix, np.concatenate([vector.constant for vector in vectors])
