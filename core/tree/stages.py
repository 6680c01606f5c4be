"""The client's life, restated as the stages that every tree shares."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from core.household.client import Client
from core.plan.ledger.one_pot import PotLedger
from core.plan.solver.lives import ALL
from core.tree.end_effect import EndEffect, cover_loading


@dataclass(frozen=True)
class Stage:
    """Everything is paid at the start of the stage."""

    start: int
    """In years from today."""
    years: int
    premiums: float
    retired_years: int
    state_pension: float
    """A year, on average over the retired years."""
    death_chance: float
    """The insurer's, within the stage."""
    death_sum_multiple: float
    """The best death sum in years of income, n·(q̃/q)^(1/a); 0 under the other rules."""
    fixed_cover: float
    fixed_cover_price: float
    lump_sum_share: float
    has_money: bool


@dataclass(frozen=True)
class Schedule:
    client: Client
    ledger: PotLedger
    impatience: float
    stages: list[Stage]
    end: EndEffect | None
    """There is none if the savings are spent by the horizon."""

    @classmethod
    def of(
        cls, client: Client, ledger: PotLedger, impatience: float, stage_years: tuple[int, ...]
    ) -> "Schedule":
        *starts, horizon = accumulate(stage_years, initial=0)
        stages = [_stage(ledger, *span) for span in zip(starts, stage_years, strict=True)]
        end = EndEffect.of(ledger, impatience, horizon) if horizon < client.account_years else None
        return cls(client, ledger, impatience, stages, end)

    @property
    def horizon(self) -> int:
        return self.stages[-1].start + self.stages[-1].years

    @property
    def dates(self) -> list[int]:
        """Each stage's start and then the horizon, in years from today."""
        return [*(stage.start for stage in self.stages), self.horizon]

    @property
    def money_unit(self) -> float:
        """The solver counts money in accounts of this size, so no currency is too large."""
        paid_in = self.client.savings + sum(stage.premiums for stage in self.stages)
        return paid_in or self.ledger.problem.resources

    @property
    def horizon_lump_sum_share(self) -> float:
        return self.client.lump_sum_share * (self.horizon == self.client.working_years)

    @property
    def pays_at_horizon(self) -> bool:
        return self.end is not None and self.horizon >= self.client.working_years

    def log_patience(self, year: int) -> float:
        """The log of the discount factor times the client's own chance of being alive."""
        return -self.impatience * year - float(self.ledger.own.people[0].hazard[:year].sum())


def _stage(ledger: PotLedger, start: int, years: int) -> Stage:
    client, guarantees, span = ledger.client, ledger.guarantees, slice(start, start + years)
    retired = ledger.problem.paying[span]
    lives = (*ledger.insured.people, *ledger.own.people, client.basis_lifetime)
    insured, own, on_basis = (-np.expm1(-life.hazard[span].sum()) for life in lives)
    fixed_cover = float(guarantees.death_sum[span].mean())
    # Eq. 5 always binds: salary has no utility here, so the voluntary premium is paid in full.
    premiums = ledger.premiums[ALL]
    emptied = client.lump_sum_share == 1 and start >= client.working_years
    return Stage(
        start=start,
        years=years,
        premiums=float(premiums[start] * (~retired).sum()),
        retired_years=int(retired.sum()),
        state_pension=float(
            ledger.flows.state_pensions[ALL, span] @ retired / max(retired.sum(), 1)
        ),
        death_chance=float(insured),
        death_sum_multiple=(
            client.wanted_bequest_years * float(own / insured) ** (1 / client.risk_aversion)
        ),
        fixed_cover=fixed_cover,
        fixed_cover_price=fixed_cover * float(on_basis * cover_loading(client)[start]),
        lump_sum_share=client.lump_sum_share * (start <= client.working_years < start + years),
        has_money=client.savings + float(premiums[0]) > 0 and not emptied,
    )
