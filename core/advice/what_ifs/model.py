"""The client's plan beside its pinned variants."""

from dataclasses import dataclass

from core.advice.advised.model import Advised, briefly
from core.errors import InputError
from core.household.client import Client
from core.numerics.progress import Progress
from core.text.translation import tr


@dataclass(frozen=True)
class WhatIfs:
    plan: Advised
    variants: list[tuple[str, Advised]]


def compute(client: Client, progress: Progress) -> WhatIfs:
    plan, variants = briefly(client, progress), []
    for variant in client.variants:
        try:
            other = briefly(variant.applied_to(client), progress)
        except InputError as error:
            raise InputError(
                "variants", tr("In {variant}, {reason}", variant=variant.name, reason=error)
            ) from None
        variants.append((variant.name, other))
    return WhatIfs(plan, variants)
