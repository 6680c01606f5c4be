"""Inheritance tax in the solver's books: one share for each state and year, from a typical path."""

from dataclasses import replace

import numpy as np

from core.household.client import Client
from core.numerics.arrays import Floats
from core.plan.ledger.estates import at_the_first_death, shares_kept
from core.plan.solver.accounts import layout_kernels as at
from core.plan.solver.accounts.problem import AccountsProblem
from core.plan.solver.lives import ALL


def left_at_death(terms: Floats, kept: Floats) -> tuple[Floats, Floats, Floats]:
    """Of the balances `kept`: the pensions, the heirs' own rate of tax on them, and the rest."""
    left = kept * terms[..., at.HEIRS_GET]
    pensions = (left * terms[..., at.IS_PENSION]).sum(axis=-1)
    tax = (left * (1 - terms[..., at.HEIRS_KEEP])).sum(axis=-1)
    free = (left * (1 - terms[..., at.IS_PENSION])).sum(axis=-1)
    return pensions, tax / np.maximum(pensions, 1e-300), free


def first_death_taxes(client: Client, terms: Floats, kept: Floats) -> Floats:
    """By the person who dies, and year, from the `terms` and the balances while both live."""
    taxes = []
    for person in range(2):
        pensions, _, free = left_at_death(terms, kept * (terms[..., at.PAYER] == person))
        taxes.append(at_the_first_death(client, person, pensions, free))
    return np.array(taxes)


def with_inheritance_tax(client: Client, problem: AccountsProblem, kept: Floats) -> AccountsProblem:
    """`kept` has the typical balances by state, year and row."""
    terms = problem.books.terms.copy()
    if client.has_partner and client.are_married is False:
        is_savings = terms[ALL, ..., at.IS_SAVINGS]
        savings = np.maximum((kept[ALL] * is_savings).sum(axis=1), 1e-300)
        for person, tax in enumerate(first_death_taxes(client, terms[ALL], kept[ALL])):
            left = 1 - is_savings * (np.minimum(tax, savings) / savings)[:, None]
            for column in (at.CARRIED, at.PASSED):
                terms[ALL, ..., column + 2 - person] *= left
    pensions, rate, free = left_at_death(terms, kept)
    of_pensions, of_free = shares_kept(client, pensions, rate, free)
    beyond_income_tax = of_pensions / np.maximum(1 - rate, 1e-9)
    terms[..., at.HEIRS_KEEP] *= np.where(
        terms[..., at.IS_PENSION], beyond_income_tax[..., None], of_free[..., None]
    )
    return replace(problem, books=problem.books._replace(terms=terms))
