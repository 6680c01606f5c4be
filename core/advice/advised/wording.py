"""What we advise, why, and what the wishes and the adviser's own choices cost."""

from collections.abc import Iterator

from core.advice.advised.model import Advised, Override
from core.advice.outlook import Outlook
from core.assumptions.countries.catalogue import product_in
from core.household.health import is_ill
from core.plan import lasting
from core.plan.accounts import AccountsPlan
from core.plan.legacy import legacy_chance, legacy_sought
from core.plan.result import LifetimePlan
from core.plan.solver.lives import ALL
from core.plan_view.accounts.wording import better_paid_into
from core.plan_view.ages import is_for_later
from core.plan_view.choices import paid_into, takes_a_lump_sum, ways
from core.recommendation.model import Recommendation
from core.recommendation.overrides import overridden
from core.text.formatting import Formatter, round_down
from core.text.translation import marked, tr, tr_list

_LONGEST_LEAD, _LONGEST_OPTION, _FAR_MORE = 130, 170, 1.5
_NOTABLE_FOR_HEIRS, _NOTABLE_BLIP = 0.02, 0.015
_LIKELY, _POSSIBLE, _NOTABLE_LOSS, _FAR_LESS = 0.25, 0.1, 0.05, 0.5
# By whether the advice, and the other, tie money up.
# Translators: {ways} lists "buying an annuity" and the like; it may follow a colon.
_NEXT_BEST = {
    (True, False): marked("The best option that ties up nothing more for life is {ways}."),
    (False, True): marked("The best option that ties up more money for life is {ways}."),
    (False, False): marked("The alternative is {ways}."),
    (True, True): marked("The alternative is {ways}."),
}
# Translators: {other} is a noun phrase; {gains} and {losses} list amounts, and may follow a colon.
_TRADES = {
    (True, True): marked("Against {other}, the advice gains {gains}, and gives up {losses}."),
    (True, False): marked("Against {other}, the advice gains {gains}."),
    (False, True): marked("Against {other}, the advice gives up {losses}."),
    (False, False): marked("Against {other}, the advice gives the same figures."),
}
# Translators: noun phrases, listed in {gains} and {losses}.
_A_YEAR = marked("{amount} a year at {age}")
_IN_THE_BAD_CASE = marked("{amount} a year in the bad case at {age}")
_FREE_TO_USE = marked("{amount} of capital that is not locked up")
_FOR_A_SURVIVOR = marked("{amount} a year for a survivor")
_FOR_HEIRS_NOW = marked("{amount} for the heirs on a death this year")
_FOR_HEIRS = marked("{amount} for the heirs at {age}")


def we_advise(plan: LifetimePlan, formatter: Formatter) -> str:
    client, chosen = plan.client, ways(plan, formatter)
    if not chosen:
        return ""
    if not is_for_later(client):
        # Translators: {ways} lists "buying an annuity" and the like; it may follow a colon.
        return tr("We advise {ways}.", ways=tr_list(chosen[: _in_the_lead(plan, chosen)]))
    paid_in = sum(
        each.total_contribution_rate * each.salary for each in client.people if each.paying_years
    )
    first = better_paid_into(plan) if isinstance(plan, AccountsPlan) else None
    return tr(
        marked(
            "We advise paying {amount} a year first into {first}, up to its limit, and then into "
            "{products}, with {share} in stocks."
        )
        if first
        else marked("We advise paying {amount} a year into {products}, with {share} in stocks.")
        if paid_in
        else marked("We advise leaving {products} invested, with {share} in stocks."),
        first=first and product_in(client.country, first).shown_title,
        products=paid_into(plan),
        amount=formatter.exact_money(round(paid_in)),
        share=formatter.percent(plan.stock_shares[0]),
    )


def _in_the_lead(plan: LifetimePlan, chosen: list[str]) -> int:
    """How many of the ways fit in it. An annuity is never left out."""
    return 2 if plan.ledger.annuity or len("".join(chosen[:2])) <= _LONGEST_LEAD else 1


def the_rest_of_the_advice(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    chosen = ways(plan, formatter)
    if chosen and is_for_later(plan.client):
        yield tr(
            # Translators: {ways} lists "buying an annuity" and the like; it may follow a colon.
            "The projection assumes {ways}. That is to be decided nearer the time.",
            ways=tr_list(chosen),
        )
    elif rest := chosen[_in_the_lead(plan, chosen) :]:
        # Translators: {ways} lists "buying an annuity" and the like; it may follow a colon.
        yield tr("We also advise {ways}.", ways=tr_list(rest))


def instead(plan: LifetimePlan, other: LifetimePlan, formatter: Formatter) -> str:
    """How the `other` differs, as a noun phrase."""
    ours, theirs = ways(plan, formatter), ways(other, formatter)
    added = [each for each in theirs if each not in ours]
    dropped = [each for each in ours if each not in theirs]
    if added == theirs or (dropped and len(added) + len(dropped) > 1):
        is_short = len("".join(theirs)) <= _LONGEST_OPTION
        # Translators: a noun phrase, for {ways}.
        return (
            tr_list(theirs)
            if is_short
            else tr("the one called “The alternative” among the options")
        )
    if added:
        # Translators: a noun phrase, for {ways}. Its own {ways} lists noun phrases.
        return tr("the same, and also {ways}", ways=tr_list(added))
    if dropped:
        # Translators: a noun phrase, for {ways}. Its own {ways} lists noun phrases.
        return tr("the same without {ways}", ways=tr_list(dropped))
    # Translators: a noun phrase, for {ways}.
    return tr("the same, with another share for the survivor")


def why(advised: Advised, formatter: Formatter) -> Iterator[str]:
    plan, found = advised.plan, advised.recommendation
    yield from on_the_override(advised, formatter)
    if found and found.runner_up is not None and (other := advised.runner_up):
        theirs, ours = (
            found.menu.means.tied(found.menu.picks(e)) for e in (found.runner_up, found.advised)
        )
        is_usual = found.at(found.runner_up) == found.unchanged and len(ways(other, formatter)) > 1
        is_usual &= not takes_a_lump_sum(other.client)  # For the reserve: it cannot be undone.
        # Translators: a noun phrase, for {ways} or {other}.
        named = tr("keeping to the usual terms") if is_usual else instead(plan, other, formatter)
        yield tr(_NEXT_BEST[bool(ours), bool(theirs)], ways=named)
        # Translators: a noun phrase, for {other}.
        yield _trade(plan, other, tr("that"), formatter)
        if plan.client.chosen_income:
            yield tr(
                "The chosen income falls short in {ours} of cases, against {theirs}.",
                ours=formatter.chance(plan.running_out.chance),
                theirs=formatter.chance(other.running_out.chance),
            )
        is_funded = lasting.unfunded_years(other) <= lasting.unfunded_years(plan)
        is_ahead = is_funded and other.sure_income_today > plan.sure_income_today
        if is_ahead:
            yield tr(
                marked(
                    "That option guards better against a very long life, but by too little to tie "
                    "up more money."
                )
                if theirs > ours
                else marked(
                    "That option is slightly ahead, but by too little to lock the money up."
                )
                if other.client.lump_sum_share < plan.client.lump_sum_share
                else marked("The two are about equally good, so we advise the simpler one.")
            )
        elif (
            other.spending.p50[plan.client.pension_year]
            > plan.spending.p50[plan.client.pension_year]
        ):
            yield tr("Over all the years and cases, the advice is ahead.")
    if found and plan.client.recommend:
        yield from _on_having_no_choice(found, has_another=found.runner_up is not None)
    if today := advised.today:
        # Translators: a noun phrase, for {other}.
        yield _trade(plan, today, tr("today's arrangement"), formatter)
        if (fee := plan.client.current_fee) is not None and fee > plan.client.fee:
            yield tr(
                "That counts on moving to a fee of {fee}, from today's {today}.",
                fee=formatter.percent(plan.client.fee, 2),
                today=formatter.percent(fee, 2),
            )
    elif unchanged := advised.unchanged:
        yield _against_no_change(plan, unchanged, formatter)
    yield from _on_ill_health(plan)


def _on_having_no_choice(found: Recommendation, *, has_another: bool) -> Iterator[str]:
    means = found.menu.means
    could_buy = any(each.can_buy_annuity for each in means.contracts.values())
    if could_buy and not found.client.purchase_share and means.would_only_replace_a_benefit:
        yield tr("We advise no annuity: it would mostly replace a means-tested benefit.")
    elif not has_another and not overridden(found):
        yield (
            tr("The pension is too small, or the age too high, for an annuity to suit.")
            if could_buy and means.may_buy
            else tr("The pensions' terms leave nothing more to choose.")
            if means.contracts
            else tr("With no pension product, there is nothing to buy or convert.")
        )
        yield tr("The mix follows the attitude to risk, and how much of the income is secure.")


def _against_no_change(plan: LifetimePlan, unchanged: LifetimePlan, formatter: Formatter) -> str:
    year = plan.client.pension_year
    if unchanged.spending.p50[year] < _FAR_LESS * plan.spending.p50[year]:
        return tr(
            "Changing nothing would leave too little to live on at {age}.",
            age=plan.client.ages[year],
        )
    return _trade(plan, unchanged, tr("keeping to the usual terms"), formatter, in_brief=True)


def _trade(
    plan: LifetimePlan,
    other: LifetimePlan,
    name: str,
    formatter: Formatter,
    *,
    in_brief: bool = False,
) -> str:
    """The differences are those of the figures as the table of options rounds them."""
    gains, losses = list[str](), list[str]()

    def weigh(phrase: str, age: int | None, *figures: float, share: float = 0.0) -> None:
        ours, theirs = (float(round_down(each)) for each in figures)
        if abs(ours - theirs) >= max(share * max(ours, theirs), 1):
            amount = formatter.money(abs(ours - theirs) + 1e-6)
            (gains if ours > theirs else losses).append(tr(phrase, amount=amount, age=age))

    client, year = plan.client, plan.client.pension_year
    own, others = Outlook.of(plan, plan), Outlook.of(other, plan)
    gaps = (plan.spending.p50 - other.spending.p50)[year : year + 2]
    # The first year may be no guide to the later ones.
    is_blip = abs(gaps[-1] - gaps[0]) > max(abs(gaps[0]) / 3, _NOTABLE_BLIP * own.first_spending)
    for each in range(year, year + 1 + int(is_blip)):
        weigh(_A_YEAR, client.ages[each], plan.spending.p50[each], other.spending.p50[each])
    weigh(_IN_THE_BAD_CASE, own.late_age, own.late_bad_case, others.late_bad_case)
    # Where the advice gains most may be at neither age.
    chances = plan.ledger.own.chances[ALL, : plan.years]
    said = max(gaps.max(), own.late_bad_case - others.late_bad_case, 0.0)
    for phrase, ours, theirs in (
        (_A_YEAR, plan.spending.p50, other.spending.p50),
        (_IN_THE_BAD_CASE, plan.spending.p5, other.spending.p5),
    ):
        gained = (ours - theirs) * (chances >= _POSSIBLE)
        if gained[best := int(gained.argmax())] > 2 * said and not (in_brief and gains):
            weigh(phrase, client.ages[best], ours[best], theirs[best])
            break
    if not (client.rules.allows_free_drawing or plan.ledger.annuity or other.ledger.annuity):
        weigh(_FREE_TO_USE, None, plan.lump_sum_after_tax, other.lump_sum_after_tax)
    weigh(_FOR_A_SURVIVOR, None, own.survivor_spending or 0, others.survivor_spending or 0)
    weigh(_FOR_HEIRS_NOW, None, own.heirs_now, others.heirs_now, share=_NOTABLE_FOR_HEIRS)
    weigh(
        _FOR_HEIRS, own.expected_age, own.heirs_later, others.heirs_later, share=_NOTABLE_FOR_HEIRS
    )
    # The ages above may all flatter the advice, so its worst likely year is named too.
    likely = chances >= _LIKELY
    for phrase, ours, theirs, named in (
        (_A_YEAR, plan.spending.p50, other.spending.p50, [year, year + int(is_blip)]),
        (
            _FOR_HEIRS,
            plan.inheritance.p50,
            other.inheritance.p50,
            [0, own.expected_age - client.age],
        ),
    ):
        lost = (theirs - ours) * likely
        if lost[worst := int(lost.argmax())] > 2 * max(lost[named].max(), 0.0) and not (
            in_brief and losses
        ):
            weigh(phrase, client.ages[worst], ours[worst], theirs[worst], share=_NOTABLE_LOSS)
    sentence = _TRADES[bool(gains), bool(losses)]
    return tr(sentence, other=name, gains=tr_list(gains), losses=tr_list(losses))


def _on_ill_health(plan: LifetimePlan) -> Iterator[str]:
    client = plan.client
    if not isinstance(plan, AccountsPlan) or client.purchase_rate:
        return
    buyers = [each.owner for each in plan.ledger.annuities]
    for place, (name, person) in enumerate(zip(client.names, client.people, strict=False)):
        could = any(
            each.contract.person == place and each.contract.gives_a_choice and each.balance.any()
            for each in plan.statements
        )
        if could and place not in buyers and is_ill(person):
            yield tr(
                # Translators: a name may be "the client", so make it a subject.
                marked(
                    "Given the health or age of {name}, we advise tying none of their money up for "
                    "life without an underwritten quote."
                )
                if client.has_partner
                else marked(
                    "Given the health or age, we advise tying no money up for life without an "
                    "underwritten quote."
                ),
                name=name,
            )


def on_the_override(advised: Advised, formatter: Formatter) -> Iterator[str]:
    if not advised.override:
        return
    own = advised.override.own
    yield tr(
        # Translators: {ways} lists "buying an annuity" and the like; it may follow a colon.
        "This is the adviser's choice. The calculation alone would choose {ways}.",
        ways=tr_list(ways(own, formatter)),
    )
    # Translators: a noun phrase, for {other}.
    yield _trade(advised.plan, own, tr("that"), formatter)
    if reason := advised.entered.override_reason.strip():
        yield tr("The adviser's reason: {reason}", reason=reason)


def cost_of(override: Override, formatter: Formatter) -> str:
    if override.cost is None:
        return tr("The difference cannot be put in savings.")
    if override.cost < 1:
        return tr("Overriding it costs nothing.")
    return tr(
        "Overriding it costs as much as {cost} in savings.", cost=formatter.money(override.cost)
    )


def on_the_legacy(advised: Advised, formatter: Formatter) -> Iterator[str]:
    plan, wished = advised.plan, advised.plan.client.legacy
    if wished is None:
        return
    if not wished:
        yield tr("No sum is set aside for the heirs, so the advice gives them no weight.")
        return
    yield tr(
        "The heirs keep the {amount} that is wished for them in {chance} of cases. It is a wish, "
        "and no promise.",
        amount=formatter.exact_money(wished),
        chance=formatter.chance(legacy_chance(plan, wished)),
    )
    age = min(round(plan.ledger.own.people[0].expected_age), plan.client.ages[-1])
    if (typical := plan.inheritance.p50[age - plan.client.age]) > _FAR_MORE * wished:
        yield tr(
            "Typically they keep more, {amount} at {age}, since the savings also guard against a "
            "long life. A smaller wish would free more income.",
            amount=formatter.money(typical),
            age=age,
        )
    if (sought := legacy_sought(plan.client)) < wished * (1 - 1e-6):
        yield tr(
            "That is more than the projected savings, so the plan aims at {amount}.",
            amount=formatter.money(sought * (1 + 1e-9)),
        )
    if (cost := advised.legacy_cost or 0) >= 1:
        yield tr(
            "The wish lowers the first year's spending by about {cost}.", cost=formatter.money(cost)
        )


def on_no_reserve(advised: Advised) -> Iterator[str]:
    client, found = advised.plan.client, advised.recommendation
    if not found or advised.entered.cash_reserve is not None or not found.basis.savings:
        return
    if (client.cash_reserve or 0) < found.basis.a_month and not client.decides_later:
        yield tr(
            "Less than a month's spending is kept in cash at first. Build up a reserve for "
            "emergencies from the income."
        )


def on_the_target(plan: LifetimePlan, formatter: Formatter) -> Iterator[str]:
    client = plan.client
    if client.has_goal and not client.chosen_income and (goal := lasting.goal_after_tax(plan)):
        yield target_lasts(plan, goal, lasting.lasting_chance(plan, goal), formatter)


def target_lasts(plan: LifetimePlan, goal: float, chance: float, formatter: Formatter) -> str:
    """`goal` is after tax, in today's money."""
    client = plan.client
    index, is_turned = float(plan.price_index[client.pension_year]), goal != plan.client.goal
    return tr(
        marked(
            "The target of {gross} before tax leaves {target}. Drawn every year, that lasts for "
            "life in {chance} of cases."
        )
        if is_turned
        else marked(
            "Drawn every year, the target of {target} after tax lasts for life in {chance} of "
            "cases."
        )
        if client.is_taxed
        else marked(
            "Drawn every year, the target of {target} lasts for life in {chance} of cases."
        ),
        gross=formatter.money(plan.client.goal * index),
        target=formatter.money(goal * index),
        chance=formatter.chance(chance),
    )
