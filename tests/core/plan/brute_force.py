"""A retired household with one committed account and free savings, by plain value iteration.

It shares nothing with the plan but mortality. Aversion must be above 1, so that the best plan has
the least *loss*: the expected, weighted sum of spending to the power 1 - aversion.
"""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline, RectBivariateSpline

from core.household.client import Client
from core.household.health import own_lifetime

_GOLDEN = (math.sqrt(5) - 1) / 2
_LEAST_MONEY = 1e-3
_BEND, _MOST_MONEY = 30_000.0, 12_000_000.0
"""The totals are evenly spaced well below the first, and in proportion from there to the second."""


@dataclass(frozen=True)
class Grid:
    totals: int = 32
    free_shares: int = 33
    stock_shares: int = 6
    stock_returns: int = 5
    bond_returns: int = 2
    search_steps: int = 18


class Answer(NamedTuple):
    sure_income: float
    spending: float
    stock_share: float
    payment: float
    """From the committed account today, before tax."""


def solve(inputs, grid=None):
    """`inputs` are those of `lifetime-plan`, with every one that matters spelt out."""
    household, grid = _Household(inputs), grid or Grid()
    step, values = _Step(household, grid), {}
    for year in reversed(range(1, household.years)):
        values = {alive: step.value(year, alive, values) for alive in household.states}
    return step.today(values)


class _Household:
    """The model's rules. A state is a tuple that says of each person whether they are alive."""

    def __init__(self, inputs):
        self.inputs, self.aversion = inputs, inputs["risk_aversion"]
        self.discount = math.exp(-inputs["impatience"])
        self.prefixes = ["", "partner_"] if "partner_age" in inputs else [""]
        self.ages = [inputs[prefix + "age"] for prefix in self.prefixes]
        self.years = 120 - min(self.ages)
        self.states = list(filter(any, itertools.product([True, False], repeat=len(self.ages))))
        self.survivor_need = inputs["survivor_need"] if len(self.ages) == 2 else 1.0
        self.heirs_need = inputs["bequest_years"] * self.survivor_need

        accounts = inputs["accounts"]
        [self.account] = [each for each in accounts if each["kind"] != "tax_free"]
        self.free_savings = sum(each["balance"] for each in accounts if each["kind"] == "tax_free")
        self.owner = int(self.account.get("owner") == "partner")
        self.is_lifelong = {"lifelong": True, "instalments": False}[self.account["kind"]]
        self.first_year = max(self.account["from_age"] - self.ages[self.owner], 0)

        people = Client.read(inputs).people
        self.own_deaths = [self._padded(own_lifetime(person)) for person in people]
        self.insured_deaths = self._padded(people[self.owner].insured_lifetime)

    def _padded(self, lifetime):
        return np.append(lifetime.death_chance, np.ones(self.years))[: self.years]

    def need(self, alive):
        return 1.0 if all(alive) else self.survivor_need

    def chance(self, year, alive, then):
        """Of the state `then` next year."""
        chance = 1.0
        for deaths, now, later in zip(self.own_deaths, alive, then, strict=True):
            chance *= (1 - deaths[year] if later else deaths[year]) if now else not later
        return chance

    def chance_of_last_death(self, year, alive):
        return self.chance(year, alive, [False] * len(alive))

    def share_paid(self, year):
        if year < self.first_year:
            return 0.0
        if not self.is_lifelong:
            return 1 / max(self.first_year + self.account["years"] - year, 1)
        survival = np.cumprod(np.append(1.0, 1 - self.insured_deaths[year:]))
        discounts = np.exp(-self.account["assumed_return"] * np.arange(len(survival)))
        return 1 / (survival @ discounts)

    def credit(self, year, then):
        """What 1 that was kept in the account has become in the state `then`, before returns."""
        if not self.is_lifelong:
            return 1.0
        return 1 / (1 - self.insured_deaths[year]) if then[self.owner] else 0.0

    def income_after_tax(self, year, alive, payment):
        pensions = [
            self.inputs[prefix + "state_pension"]
            * (age + year >= self.inputs[prefix + "state_pension_age"])
            for prefix, age in zip(self.prefixes, self.ages, strict=True)
        ]
        of_the_dead = sum(each for each, lives in zip(pensions, alive, strict=True) if not lives)
        inherited = of_the_dead * self.inputs["state_pension_survivor_share"]
        payee = self.owner if alive[self.owner] else alive.index(True)
        return sum(
            self._after_tax(pensions[person] + inherited + payment * (person == payee))
            for person, lives in enumerate(alive)
            if lives
        )

    def _after_tax(self, income):
        net, rate_below = income, 0.0
        for threshold, rate in self.inputs["income_tax_bands"]:
            net = net - (rate - rate_below) * np.maximum(income - threshold, 0)
            rate_below = rate
        return net

    def loss(self, money):
        return np.maximum(money, _LEAST_MONEY) ** (1 - self.aversion)

    def heirs_loss(self, committed, free):
        if not self.heirs_need:
            return 0.0
        left = free if self.is_lifelong else free + committed
        threshold = self.heirs_need * self.inputs["bequest_threshold"]
        return self.heirs_need**self.aversion * self.loss(left + threshold)

    def level(self, loss):
        """The money with that loss. It is nearly linear in the balances, so it is what we store."""
        return loss ** (1 / (1 - self.aversion))

    def yardstick(self):
        """The loss of a sure income of 1."""
        chances, total = {self.states[0]: 1.0}, 0.0
        for year in range(self.years):
            for alive, chance in chances.items():
                heirs = self.heirs_need * self.chance_of_last_death(year, alive)
                total += self.discount**year * chance * (self.need(alive) + heirs)
            chances = {
                then: sum(each * self.chance(year, alive, then) for alive, each in chances.items())
                for then in self.states
            }
        return total


class _Step:
    """One year backwards, on a grid of the total balance and the free savings' share of it."""

    def __init__(self, household, grid):
        self.household, self.grid = household, grid
        self.places = np.linspace(0, _place(_MOST_MONEY), grid.totals)
        self.roots = np.linspace(0, 1, grid.free_shares)  # Squared: empty savings bend the most.
        totals = _BEND * np.expm1(self.places)
        self.free = np.outer(totals, self.roots**2)
        self.committed = totals[:, None] - self.free

        self.bonds, self.stocks, self.chances = _returns(household.inputs, grid)
        grown = self._growth(np.linspace(0, 1, grid.stock_shares))[..., None] * totals
        # One mix serves both balances, so a return moves the total and leaves the share.
        self.at_grown_totals = CubicSpline(self.places, np.eye(grid.totals))(_place(grown))

    def value(self, year, alive, later):
        """The least loss from this birthday on, as a function of the two balances."""
        ahead = self._before_returns(self._after_returns(year, alive, later))
        _, loss = self._best_spending(year, alive, ahead, self.committed, self.free)
        return self._interpolated(loss)

    def today(self, later):
        household = self.household
        alive, committed = household.states[0], np.array([household.account["balance"]], float)
        after_returns = self._after_returns(0, alive, later)
        ahead = self._before_returns(after_returns)
        free = np.array([household.free_savings], float)
        [spending], [loss] = self._best_spending(0, alive, ahead, committed, free)

        [payment] = household.share_paid(0) * committed
        kept = free + household.income_after_tax(0, alive, payment) - spending
        mixes = np.linspace(0, 1, 201)
        growth = self._growth(mixes)
        losses = self._interpolated(after_returns)(growth * (committed - payment), growth * kept)
        stock_share = mixes[np.argmin(losses @ self.chances)]
        sure_income = household.level(loss / household.yardstick())
        return Answer(*map(float, (sure_income, spending, stock_share, payment)))

    def _growth(self, stock_shares):
        mixed = np.outer(stock_shares, self.stocks) + np.outer(1 - stock_shares, self.bonds)
        return mixed * (1 - self.household.inputs["fee"])

    def _after_returns(self, year, alive, later):
        """Next year's loss on the grid, before it is known who lives. None if nobody can."""
        household = self.household
        losses = [
            chance * value(self.committed * household.credit(year, then), self.free)
            for then, value in later.items()
            if (chance := household.chance(year, alive, then))
        ]
        return household.discount * sum(losses) if losses else None

    def _before_returns(self, after_returns):
        """The same at the best mix, as a function of what is kept."""
        if after_returns is None:
            return lambda committed, free: 0.0
        household = self.household
        grown = household.loss(self.at_grown_totals @ household.level(after_returns))
        by_mix = household.level(np.einsum("r,mrts->mts", self.chances, grown))
        return self._interpolated(household.loss(_peak(by_mix)))

    def _best_spending(self, year, alive, ahead, committed, free):
        household = self.household
        payment = household.share_paid(year) * committed
        cash, left = free + household.income_after_tax(year, alive, payment), committed - payment
        weight = household.need(alive) ** household.aversion
        last_death = household.chance_of_last_death(year, alive)

        def loss_of(spending):
            heirs = last_death * household.heirs_loss(left, cash - spending)
            return weight * household.loss(spending) + heirs + ahead(left, cash - spending)

        return _least(loss_of, cash, self.grid.search_steps)

    def _interpolated(self, losses):
        spline = RectBivariateSpline(self.places, self.roots, self.household.level(losses))

        def loss_at(committed, free):
            total = committed + free
            root = np.sqrt(np.maximum(free, 0) / np.maximum(total, _LEAST_MONEY))
            return self.household.loss(spline.ev(_place(total), root))

        return loss_at


def _place(total):
    return np.log1p(np.minimum(total, _MOST_MONEY) / _BEND)


def _returns(inputs, grid):
    """The bonds' and stocks' gross returns, and their chances, by Gauss-Hermite quadrature."""
    first, first_weights = np.polynomial.hermite_e.hermegauss(grid.stock_returns)
    second, second_weights = np.polynomial.hermite_e.hermegauss(grid.bond_returns)
    stock_shocks, own_shocks = (each.ravel() for each in np.meshgrid(first, second, indexing="ij"))
    correlation = inputs["assumptions"]["correlations"][0][1]
    bond_shocks = correlation * stock_shocks + math.sqrt(1 - correlation**2) * own_shocks
    bonds, stocks = (
        np.exp(each["expected_return"] - each["volatility"] ** 2 / 2 + each["volatility"] * shocks)
        for each, shocks in zip(
            inputs["assumptions"]["assets"], (bond_shocks, stock_shocks), strict=True
        )
    )
    weights = np.outer(first_weights, second_weights).ravel()
    return bonds, stocks, weights / weights.sum()


def _peak(values):
    """Along the first axis, of the parabola through the highest value and its neighbours."""
    middle = np.clip(values.argmax(axis=0), 1, len(values) - 2)[None]
    below, at, above = (np.take_along_axis(values, middle + step, 0)[0] for step in (-1, 0, 1))
    slope, bend = (above - below) / 2, above - 2 * at + below
    shift = np.clip(-slope / np.minimum(bend, -1e-12), -1, 1)
    return np.maximum(at + slope * shift + bend * shift**2 / 2, values.max(axis=0))


def _least(function, most, steps):
    """Where between 0 and `most` it is least, and its value there, by golden sections."""
    low, high, best = np.zeros_like(most), most, _GOLDEN * most
    least = function(best)
    for _ in range(steps):
        trial = low + high - best
        value = function(trial)
        is_better = value < least
        worse, best = np.where(is_better, best, trial), np.where(is_better, trial, best)
        least = np.minimum(value, least)
        low = np.where(worse < best, worse, low)
        high = np.where(worse < best, high, worse)
    at_the_end = function(most)
    return np.where(at_the_end < least, most, best), np.minimum(at_the_end, least)
