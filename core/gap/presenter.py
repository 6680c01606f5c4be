"""The pension gap in words, figures and charts."""

import math
from typing import Any

from core.gap import charts as gap_charts
from core.gap.model import PensionGap
from core.gap.shortfall import Outlook
from core.household import career
from core.household.one_life import left_out
from core.household.plausibility import input_warnings
from core.presentation.result import Figure, Panel, Presentation
from core.text.formatting import Formatter, round_down
from core.text.translation import tr
from core.text.units import Unit


def record(result: PensionGap) -> dict[str, Any]:
    shortfall, closed = result.shortfall, result.share_closed
    client = shortfall.client
    return {
        "old_pension": result.target,
        "new_pension": result.state_pension,
        "required_return": shortfall.required_return,
        "total_pension": result.total_pension.record(),
        "annuity_price": shortfall.annuity_price,
        "outlook": str(shortfall.outlook),
        "share_closed": closed.record() if closed else None,
        "ages": list(range(client.age, client.payout_age + 1)),
        "fund": result.fund.record(),
        "fund_target": result.fund_target.tolist(),
        "risky_share": result.risky_share.record(),
        "break_even": {curve.name: curve.point for curve in result.break_evens},
        "by_retirement_age": [
            {
                "retirement_age": outcome.shortfall.client.retirement_age,
                "annuity_price": outcome.shortfall.annuity_price,
                "old_pension": outcome.target,
                "new_pension": outcome.state_pension,
                "total_pension": outcome.total_pension.record(),
            }
            for outcome in result.by_retirement_age
        ],
    }


def present(result: PensionGap, formatter: Formatter) -> Presentation:
    shortfall, total = result.shortfall, result.total_pension
    client = shortfall.client
    warnings = input_warnings(client, formatter)
    if (start := career.state_pension_age(client)) > client.payout_age:
        warnings.append(
            tr("The state pension starts at {age}. The gap leaves out the years before.", age=start)
        )
    gap_panel = [
        Figure(tr("Target"), result.target),
        Figure(tr("State pension"), result.state_pension),
        Figure(tr("Gap"), max(result.gap, 0.0)),
    ]
    fund_panel = [Figure(tr("Total pension, median"), float(total.p50))]
    if not gap_charts.is_certain(result):
        fund_panel.append(Figure(tr("1 case in 20, under"), float(total.p5)))
    if (shortfall.required_return or 0) > 0 and not result.needs_remedy:
        fund_panel.append(Figure(tr("Return needed"), shortfall.required_return, Unit.PERCENT))
    strategy = tr("With target chasing") if client.working_years else tr("With an annuity")
    return Presentation(
        headline=_headline(result, formatter),
        explanation=_explanation(result, formatter),
        left_out=left_out(client, heirs=False),
        panels=[Panel(tr("A year"), gap_panel), Panel(strategy, fund_panel)],
        warnings=warnings,
        charts=gap_charts.charts(result, formatter),
        tables=[gap_charts.retirement_age_table(result)] if client.working_years else [],
        derived={
            **client.assumptions.state_pension_rules.model_dump(exclude={"source"}),
            "state_pension": float(round_down(shortfall.state_pension)),
            "annuity_price": round(shortfall.annuity_price, 2),
            "conversion_coefficient": career.conversion_rate(client),
            "safe_rate": shortfall.assets.safe_rate,
            "risky_drift": round(shortfall.assets.drift, 4),
            "risky_volatility": round(shortfall.assets.volatility, 4),
        },
    )


def _headline(result: PensionGap, formatter: Formatter) -> str:
    closed = result.share_closed
    if closed is None:
        return tr("The state pension meets the target, so there is no gap.")
    gap = tr(
        "The state pension is {amount} a year short of the target.",
        amount=formatter.money(result.gap),
    )
    if closed.p5 >= 1:
        return f"{gap} " + tr("The fund closes all of that.")
    if closed.p95 <= 0:
        return gap
    median, bad_case = (_share_rounded_down(float(s), formatter) for s in (closed.p50, closed.p5))
    if median == bad_case:
        return f"{gap} " + tr("The fund closes {share} of that.", share=median)
    return f"{gap} " + tr(
        "The fund closes about {median} of that; in 1 case in 20, under {bad}.",
        median=median,
        bad=bad_case,
    )


def _share_rounded_down(share: float, formatter: Formatter) -> str:
    return formatter.percent(math.floor(100 * min(share, 1)) / 100)


def _explanation(result: PensionGap, formatter: Formatter) -> list[str]:
    shortfall = result.shortfall
    required = shortfall.required_return
    needed = formatter.percent(required or 0, 1)
    offered = formatter.percent(shortfall.assets.net_drift, 1)
    verdicts = {
        Outlook.NO_GAP: tr("The safe asset is enough, and the fund's pension comes on top."),
        Outlook.RETIRED: (
            tr(
                "With no years left to save, this supposes that all the savings buy a fixed life "
                "annuity. Unlike the advised plan, that leaves nothing to heirs."
            )
        ),
        Outlook.NOTHING_SAVED: tr("Nothing is saved or paid in, so no return can close the gap."),
        Outlook.SAFE_IS_ENOUGH: tr("The safe asset is enough to close the gap."),
        Outlook.WITHIN_REACH: (
            tr(
                "Closing it takes {needed} a year above inflation; the risky asset averages "
                "{offered}.",
                needed=needed,
                offered=offered,
            )
        ),
        Outlook.OUT_OF_REACH: tr("No return that can be expected closes the gap."),
    }
    sentences = [verdicts[shortfall.outlook]]
    if shortfall.client.target_is_after_tax:
        sentences.append(
            tr(
                "The target here is before tax: the pension that leaves one person's living "
                "standard."
            )
        )
    if share := shortfall.client.lump_sum_share:
        sentences.append(
            tr(
                "{share} of the fund is taken as a lump sum, and buys no pension.",
                share=formatter.percent(share),
            )
        )
    if shortfall.client.working_years:
        sentences.append(
            tr(
                "These figures are for target chasing, an alternative to the advised plan: it "
                "takes only the risk that the target needs, then buys a fixed life annuity that "
                "leaves nothing to heirs."
            )
        )
    return sentences
