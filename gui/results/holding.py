"""The app's choices, held during a drag and sought again after it."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from core.errors import InputError
from core.household.client import Client
from core.numerics.progress import Progress
from core.presentation.result import Presentation
from core.text.formatting import Formatter
from core.text.translation import tr
from gui.results.summary import SENTENCES_SHOWN

if TYPE_CHECKING:
    from core.recommendation.model import Recommendation

Answer = Callable[[Any, Formatter, Progress], Presentation]


class Holding:
    """One page's memory of the last advice. It answers on a job's thread, which imports numba."""

    follows_at_once = False
    """Whether the held choices are shown while the search runs."""

    def __init__(self) -> None:
        self._held: Recommendation | None = None
        self._shown = Presentation("")

    def forget(self) -> None:
        self._held, self._shown = None, Presentation("")

    def is_needed_for(self, client: Client) -> bool:
        return client.is_open

    def held_answer(
        self, work: Answer, client: Client, formatter: Formatter, progress: Progress
    ) -> Presentation:
        return self._carried(work, client, formatter, progress) or self.answer(
            work, client, formatter, progress
        )

    def answer(
        self, work: Answer, client: Client, formatter: Formatter, progress: Progress
    ) -> Presentation:
        from core.recommendation.model import is_known, recommend

        is_awaited = self.follows_at_once and client.is_open and not is_known(client)
        if is_awaited and (meanwhile := self._carried(work, client, formatter, progress)):
            progress.offer(meanwhile)
        found = recommend(client, progress) if client.is_open else None
        shown = work(client, formatter, progress)
        progress.check()
        before, was = self._held, self._shown.lead
        self._held, self._shown = found, shown
        if before and found and was not in ("", shown.lead) and before.unusual != found.unusual:
            change = tr("The advice has changed. Before: {advice}", advice=was)
            return replace(shown, explanation=[change, *shown.explanation])
        return shown

    def _carried(
        self, work: Answer, client: Client, formatter: Formatter, progress: Progress
    ) -> Presentation | None:
        held = self._held
        if client.is_open and not (held and held.can_carry_to(client)):
            return None
        try:
            settled = held.carried_to(client) if held and client.is_open else client
            return self._quickly(work, settled, formatter, progress.quiet())
        except InputError:  # Other choices may suit these inputs.
            return None

    def _quickly(
        self, work: Answer, settled: Client, formatter: Formatter, progress: Progress
    ) -> Presentation:
        return work(settled, formatter, progress)


class HoldingThePlan(Holding):
    """A drag's frames have only what is in sight. The remarks wait for its end."""

    follows_at_once = True
    _is_unfolded = False

    def show_every_sentence(self, is_unfolded: bool) -> None:
        self._is_unfolded = is_unfolded

    def is_needed_for(self, client: Client) -> bool:
        return True

    def _quickly(
        self, work: Answer, settled: Client, formatter: Formatter, progress: Progress
    ) -> Presentation:
        from core.advice.advised.presenter import glance
        from core.plan.model import compute

        if self._is_unfolded:
            return super()._quickly(work, settled, formatter, progress)
        shown, last = glance(compute(settled, progress), formatter, SENTENCES_SHOWN), self._shown
        return replace(shown, warnings=last.warnings, queries=last.queries, action=last.action)
