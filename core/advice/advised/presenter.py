"""The advised plan as JSON, and as the plan's presentation with the advice at its head."""

from dataclasses import replace
from typing import Any

from core.advice.advised import wording
from core.advice.advised.model import Advised
from core.household.holdings import into_advice
from core.plan.legacy import legacy_chance
from core.plan.result import LifetimePlan
from core.plan_view import presenter
from core.plan_view.choices import for_empty_fields
from core.presentation.result import Presentation
from core.presentation.tables import Action
from core.text.formatting import Formatter
from core.text.translation import marked, tr

_HELD = marked("These are the earlier choices. They are sought again when the inputs rest.")


def record(advised: Advised) -> dict[str, Any]:
    plan, found = advised.plan, advised.recommendation
    legacy = plan.client.legacy
    return presenter.record(plan) | {
        "cash_reserve": plan.client.cash_reserve or 0.0,
        "legacy_chance": None if legacy is None else legacy_chance(plan, legacy),
        "chosen": found.chosen if found else {},
    }


def present(advised: Advised, formatter: Formatter) -> Presentation:
    plan, client, override = advised.plan, advised.plan.client, advised.override
    shown = presenter.present(plan, formatter)
    is_held = client.settled and not advised.recommendation
    legacy = [] if is_held else list(wording.on_the_legacy(advised, formatter))
    if not client.recommend:
        can_offer = client.country and client.accounts and not is_held
        offer = (
            Action(tr("Let the app recommend"), into_advice(advised.entered)) if can_offer else None
        )
        return replace(
            shown,
            explanation=[*shown.explanation, *legacy],
            action=shown.action or offer,
        )
    reasons = (
        [tr(_HELD)]
        if is_held
        else [*wording.why(advised, formatter), *wording.on_the_target(plan, formatter)]
    )
    queries, warnings = dict(shown.queries), [*shown.warnings, *wording.on_no_reserve(advised)]
    # The law's cap on a lump sum that the app chose is already in the steps.
    is_ours = is_held or "lump_sum_share" in advised.entered.left_open
    if is_ours and (capped := queries.pop("lump_sum_share", None)):
        warnings.remove(capped)
    if override:
        queries |= {override.names[0]: wording.cost_of(override, formatter)}
        reasons.insert(0, queries[override.names[0]])
    return replace(
        shown,
        lead=wording.we_advise(plan, formatter),
        explanation=[
            *wording.the_rest_of_the_advice(plan, formatter),
            *reasons,
            *shown.explanation,
            *legacy,
        ],
        warnings=warnings,
        queries=queries,
        derived={**shown.derived, **for_empty_fields(client)},
    )


def glance(plan: LifetimePlan, formatter: Formatter, sentences: int) -> Presentation:
    """Of a plan whose choices, if it has any, are held."""
    if not plan.client.recommend:
        return presenter.glance(plan, formatter, sentences)
    shown = presenter.glance(plan, formatter, 0)
    return replace(
        shown,
        lead=wording.we_advise(plan, formatter),
        explanation=[tr(_HELD)],
        derived={**shown.derived, **for_empty_fields(plan.client)},
    )
