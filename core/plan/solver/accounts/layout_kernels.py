"""The rows and columns that the accounts' kernels share."""

from typing import NamedTuple

from core.numerics.arrays import Floats, Integers

# Balances are by row and path. The first two rows hold the tax-free cash that each person may
# still have, and the third a yearly draw that a rule has fixed.
FIXED_DRAW, FIRST_ACCOUNT = 2, 3

# The columns of `Books.terms`. First, what happens to an account in a year, in this order:
LUMP_SHARE = 0
"""Taken as a lump sum; at most LUMP_LIMIT of a balance of SMALL_POT or more."""
LUMP_LIMIT, SMALL_POT, INFLOW = 1, 2, 3
BUYS = 4
"""The share that goes to the annuity in ANNUITY_ROW, where each 1 is worth ANNUITY_WORTH."""
ANNUITY_ROW, ANNUITY_WORTH = 5, 6
PAYS = 7
"""The share that must be paid out."""
ROLE = 8
ROOM = 9
"""The most that may be saved in it. Those with IS_PREFERRED are filled first."""
IS_PREFERRED = 10
# How a payment, and a lump sum, are taxed. The tax-free share lasts while the payer's row does.
PAYER, TAX_FREE, AS_INCOME, FINAL_RATE, LUMP_TAX_FREE, LUMP_AS_INCOME, LUMP_FINAL_RATE = range(
    11, 18
)
GROUP, IS_SAVINGS = 18, 19
# The last death leaves the heirs a share of what is kept, and tax leaves them a share of that.
HEIRS_GET, HEIRS_KEEP = 20, 21
CARRIED, PASSED = 22, 25
"""For each of `Lives.moves`: what 1 becomes in the account, and what it sends to PASSED_TO."""
PASSED_TO, IS_PENSION = 28, 29
MOVES, MOVES_TO = 30, 31
"""The share that is transferred to a later row, before any purchase."""
FILLED_TO = 32
"""What the reserve is brought up to."""
IS_LIQUID = 33
TERMS = 34

# Roles. From FREE on they are the free savings, which are drawn in the order of their roles.
RESERVE, SHUT, OPEN_PENSION, FREE, SHELTERED = -1, 0, 1, 2, 4
# Groups. What is certain is the same on every path, and so is no part of the state.
FLEXIBLE, COMMITTED, CERTAIN = range(3)

# The columns of `Books.years`.
NEED = 0
"""Zero in a year in which the household lives on IDLE_INCOME, outside the plan."""
IDLE_INCOME = 1
OWED = 2
"""Expenses, less windfalls."""
SPENDS_LUMP = 3
UNTAXED, UNTAXED_AHEAD = 4, 6
"""For each person: their unused allowance, and what this and all later years have of it."""
WAY = 8
"""Of drawing: the best, for spending of WANTED, or an AMOUNT and a SHARE of the savings."""
WANTED, AMOUNT, SHARE = 9, 10, 11
FIXES = 12
"""The share of this year's savings that becomes the fixed draw."""
WEALTH_LIMIT = 13
"""What is kept above it, in the rows that are IS_LIQUID, must be spent."""
YEAR_COLUMNS = 14
BEST, FOR_SPENDING, BY_RULE = range(3)

# A year's figures, by path.
SAVINGS, SPENDING, UNMET, SECURE, TAX, ANNUITY, PRICE, LUMP_SUM, LUMP_TAX = range(9)
INVESTED, TO_HEIRS, INHERITED = range(9, 12)
INCOME = 12
"""The spending with its tax."""
TAXABLE = 13
"""For each person: what the accounts add to their taxable income."""
IN_RESERVE = 15
"""At the year's end. It is no part of what is INVESTED."""
RECORDED = 16
FINAL_TAX, FORCED, AVAILABLE, SPARE, IN_GROUP = range(16, 21)
"""SPARE is the money in hand before any draw. IN_GROUP has the flexible and the committed."""
TO_RESERVE = 22
"""Of the year's lump sums and draws."""
FIGURES = 23

# The columns of a policy's table. Its rows run through the flexible savings that are kept, once
# for each of a few amounts that are committed.
CASH, SPENT, LEVEL, KEPT, KEPT_COMMITTED, COMMITTED_LEVEL, WEIGHTS = range(7)


class Books(NamedTuple):
    terms: Floats
    """By state, year, row and column."""
    years: Floats
    """By state, year and column."""
    taxes: Floats
    """By state and year: see `tax_kernels`."""
    scales: Floats
    offsets: Floats
    """By year, row and asset: a gross return R leaves scale·R + offset."""
    sink: int
    """The row that takes whatever is saved and has no room elsewhere."""


class Policy(NamedTuple):
    tables: Floats
    """By state, year, row and column."""
    shapes: Integers
    """By state and year: how many blocks the table has, and how many rows are in each."""


class Tastes(NamedTuple):
    """Arrays are by state and year."""

    aversion: float
    unit: float
    """About a year's spending. Powers are taken of amounts in this unit."""
    patience: Floats
    """The discount factor times the household's own chance of each of `Lives.moves`."""
    heirs_weight: Floats
    """The chance of the last death, times the years that are wished for."""
    heirs_years: float
    threshold: float


class Markets(NamedTuple):
    """Of the assets' gross returns."""

    means: Floats
    covariance: Floats
    frontiers: Floats
    """The best weights, by year, step of boldness and asset. The last holds for later years."""
