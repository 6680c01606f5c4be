"""The client's plan beside its pinned variants."""

from dataclasses import dataclass

from core.errors import InputError
from core.household.client import Client
from core.numerics.progress import Progress
from core.plan import model as lifetime_plan
from core.plan.result import LifetimePlan
from core.text.translation import tr


@dataclass(frozen=True)
class WhatIfs:
    plan: LifetimePlan
    variants: list[tuple[str, LifetimePlan]]


def compute(client: Client, progress: Progress) -> WhatIfs:
    plan, variants = lifetime_plan.compute(client, progress), []
    for variant in client.variants:
        try:
            other = lifetime_plan.compute(variant.applied_to(client), progress)
        except InputError as error:
            raise InputError(
                "variants", tr("In {variant}, {reason}", variant=variant.name, reason=error)
            ) from None
        variants.append((variant.name, other))
    return WhatIfs(plan, variants)
