"""Any piecewise-linear tax on two people's incomes, for many paths at once.

The formula is a table. Each line is a sum over a constant, the two incomes and the lines before
it, and counts only where it is above zero. The last two lines count in full: they are the secure
income after any means test, and the tax.
"""

import numpy as np

from core.numerics.arrays import Floats
from core.numerics.compiler import vector_kernel

INPUTS = 3


@vector_kernel
def assess(formula: Floats, taxable: Floats, secure: Floats, tax: Floats) -> None:
    """Fill `secure` and `tax` for each of `taxable[person, path]`."""
    bends, count = len(formula) - 2, len(tax)
    own, others = taxable[0], taxable[1]
    values, counts = np.empty((bends, count)), np.empty(bends, np.bool_)
    for line in range(len(formula)):
        total = values[line] if line < bends else secure if line == bends else tax
        constant, first, second = formula[line, 0], formula[line, 1], formula[line, 2]
        for path in range(count):
            total[path] = constant + first * own[path] + second * others[path]
        for earlier in range(min(line, bends)):
            weight = formula[line, INPUTS + earlier]
            if weight and counts[earlier]:
                amounts = values[earlier]
                for path in range(count):
                    total[path] += weight * amounts[path]
        if line < bends:
            above = 0
            for path in range(count):
                above += total[path] > 0
                total[path] = max(total[path], 0.0)
            counts[line] = above > 0
