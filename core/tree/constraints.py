"""Konicz and Mulvey's eqs. 2 to 13 on one tree. Money is in the schedule's `money_unit`."""

from dataclasses import dataclass

from core.tree.affine import Affine, total
from core.tree.program import Program
from core.tree.scenarios import ScenarioTree
from core.tree.stages import Schedule, Stage


@dataclass(frozen=True)
class Choices:
    """One stage's variables, with an entry for each node."""

    savings: Affine
    """Before the stage's payments."""
    income: Affine
    death_sum: Affine
    holdings: list[Affine]
    """By asset, after the stage's payments and trades."""


@dataclass(frozen=True)
class Account:
    """A program with every constraint but the floors, and as yet no objective."""

    schedule: Schedule
    program: Program
    choices: list[Choices]
    final_savings: Affine

    @classmethod
    def on(cls, tree: ScenarioTree, schedule: Schedule) -> "Account":
        program, client, unit = Program(), schedule.client, schedule.money_unit
        arriving = [Affine.known(share * client.savings / unit, 1) for share in client.held_today]
        choices = []
        for stage, children in zip(schedule.stages, tree.nodes[1:], strict=True):
            choices.append(_decide(program, schedule, stage, arriving))
            arriving = [  # Eq. 4
                held[children.parents] * returns
                for held, returns in zip(choices[-1].holdings, children.returns.T, strict=True)
            ]
        if schedule.end and schedule.end.reserve:
            kept = total(arriving) * (1 - schedule.horizon_lump_sum_share)
            program.require_nonnegative(kept - schedule.end.reserve / unit)
        return cls(schedule, program, choices, total(arriving))

    def final_level(self, lump_sum_share: float) -> Affine:
        """The closed form's (x + g)/ā at the horizon: the income, once the client is retired."""
        end = self.schedule.end
        assert end
        wealth = self.final_savings * (1 - lump_sum_share)
        return (wealth + end.future_income / self.schedule.money_unit) * (1 / end.annuity_factor)

    @property
    def incomes(self) -> list[Affine]:
        """Every income that a floor applies to, the horizon's included."""
        stages = zip(self.schedule.stages, self.choices, strict=True)
        incomes = [choices.income for stage, choices in stages if stage.retired_years]
        if self.schedule.pays_at_horizon:
            incomes.append(self.final_level(self.schedule.horizon_lump_sum_share))
        return incomes

    def require_floors(self, income_floor: float, savings_floor: float) -> None:
        """Eqs. 7 and 8."""
        for floor, series in ((income_floor, self.incomes), (savings_floor, [self.final_savings])):
            for amounts in series if floor else ():
                self.program.require_nonnegative(amounts - floor / self.schedule.money_unit)


def _decide(program: Program, schedule: Schedule, stage: Stage, arriving: list[Affine]) -> Choices:
    client, unit, nodes = schedule.client, schedule.money_unit, len(arriving[0])

    def amount(*, wanted: bool = True) -> Affine:
        if not wanted:
            return Affine.known(0.0, nodes)
        variables = program.variables(nodes)
        program.require_nonnegative(variables)  # Eq. 13
        return variables

    savings = total(arriving)
    kept = savings * (1 - stage.lump_sum_share)
    draw = amount(wanted=stage.retired_years > 0)
    # Eq. 9, unless the death sum is free. Fixed cover has a price of its own.
    from_account = amount(wanted=stage.death_sum_multiple > 0) + kept * client.heirs_share
    death_sum = from_account + stage.fixed_cover / unit
    holdings = [amount() for _ in arriving]
    invested = total(holdings)

    spent = [invested, draw * stage.retired_years, from_account * stage.death_chance]
    if client.transaction_cost:
        for held, before in zip(holdings[1:], arriving[1:], strict=True):
            bought = amount()
            sold = bought - (held - before)  # Eq. 3
            program.require_nonnegative(sold)
            spent.append((bought + sold) * client.transaction_cost)
    # Eq. 2, with the survival credit of eq. 10.
    paid_in = (stage.premiums - stage.fixed_cover_price) / unit
    program.require_zero(kept * (1 + stage.death_chance) + paid_in - total(spent))

    for held, lowest, highest in zip(holdings, *client.weight_limits, strict=True):
        if highest < 1:
            program.require_nonnegative(invested * highest - held)  # Eq. 11
        if lowest > 0:
            program.require_nonnegative(held - invested * lowest)  # Eq. 12
    return Choices(savings, draw + stage.state_pension / unit, death_sum, holdings)  # Eq. 6
