"""The client's plan beside its pinned variants."""

from dataclasses import dataclass

from core.errors import InputError
from core.plan import lifetime_plan
from core.plan.compare.inputs import CompareInputs
from core.plan.lifetime_plan import LifetimePlan
from core.progress import Progress


@dataclass(frozen=True)
class WhatIfs:
    plan: LifetimePlan
    variants: list[tuple[str, LifetimePlan]]


def compute(client: CompareInputs, progress: Progress) -> WhatIfs:
    plan, variants = lifetime_plan.compute(client, progress), []
    for variant in client.variants:
        try:
            other = lifetime_plan.compute(variant.applied_to(client), progress)
        except InputError as error:
            raise InputError("variants", f"In {variant.name}, {error}") from None
        variants.append((variant.name, other))
    return WhatIfs(plan, variants)
