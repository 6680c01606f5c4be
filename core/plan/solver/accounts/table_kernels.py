"""Finding many places in one year's table of a policy."""

import numpy as np

from core.numerics.arrays import Floats, Integers
from core.numerics.compiler import kernel
from core.plan.solver.accounts.layout_kernels import KEPT_COMMITTED, Policy

Places = tuple[Integers, Floats, int]
"""By path, the row below; how far it is to the next block and the next row; and a block's size."""


@kernel
def table_of(policy: Policy, state: int, year: int) -> tuple[Floats, int]:
    """With the number of rows in a block."""
    blocks, rows = policy.shapes[state, year, 0], policy.shapes[state, year, 1]
    return policy.tables[state, year, : blocks * rows], rows


@kernel
def locate(table: Floats, rows: int, column: int, committed: Floats, amounts: Floats) -> Places:
    """Where `column` has those `amounts`, between the two blocks of `rows` around `committed`.

    The blocks are blended row by row before the search, which keeps a kink sharp.
    """
    below, shares = np.empty(len(amounts), np.int64), np.zeros((2, len(amounts)))
    # Unsigned, which spares a test for a negative index.
    zero, one, size = np.uint64(0), np.uint64(1), np.uint64(rows)
    step = size if len(table) > rows else zero
    last_block, last_row = np.uint64(max(len(table) - 2 * rows, 0)), np.uint64(rows - 2)
    block, row = zero, zero
    for path in range(len(amounts)):
        across, amount = 0.0, amounts[path]
        if step:
            while block < last_block and table[block + step, KEPT_COMMITTED] <= committed[path]:
                block += step
            while block > zero and table[block, KEPT_COMMITTED] > committed[path]:
                block -= step
            least, most = table[block, KEPT_COMMITTED], table[block + step, KEPT_COMMITTED]
            across = min((committed[path] - least) / (most - least), 1.0)
        while True:
            at = block + row
            low, high = table[at, column], table[at + one, column]
            low += across * (table[at + step, column] - low)
            high += across * (table[at + step + one, column] - high)
            if high <= amount and row < last_row:
                row += one
            elif low > amount and row > zero:
                row -= one
            else:
                break
        below[path], shares[0, path] = at, across
        shares[1, path] = max((amount - low) / (high - low), 0.0) if high > low else 0.0
    return below, shares, int(step)


@kernel
def read(table: Floats, places: Places, column: int, most: float, found: Floats) -> None:
    """Fill `found` with a column. Past the last row, it goes on to `most` times the last step."""
    below, shares, size = places
    one, step = np.uint64(1), np.uint64(size)
    for path in range(len(found)):
        at, across = np.uint64(below[path]), shares[0, path]
        low, high = table[at, column], table[at + one, column]
        if step:
            low += across * (table[at + step, column] - low)
            high += across * (table[at + step + one, column] - high)
        found[path] = low + min(shares[1, path], most) * (high - low)
