"""The app's choices, held during a drag and sought again after it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from core.errors import InputError
from core.household.client import Client
from core.model import Model
from core.numerics.progress import Progress
from core.presentation.result import Presentation
from core.text.formatting import Formatter
from core.text.translation import tr

if TYPE_CHECKING:
    from core.recommendation.model import Recommendation


class Holding:
    """One page's memory of the last advice. Its answers are worked out on a job's thread."""

    def __init__(self, model: Model, *, follows_at_once: bool) -> None:
        """With `follows_at_once`, the held choices are shown while the search runs."""
        self._model, self.follows_at_once = model, follows_at_once
        self._held: Recommendation | None = None
        self._lead = ""

    def forget(self) -> None:
        self._held, self._lead = None, ""

    def held_answer(self, client: Client, formatter: Formatter, progress: Progress) -> Presentation:
        return self._carried(client, formatter, progress) or self.answer(
            client, formatter, progress
        )

    def answer(self, client: Client, formatter: Formatter, progress: Progress) -> Presentation:
        from core.recommendation import model as search  # It brings numba.

        is_awaited = self.follows_at_once and not search.is_known(client)
        if is_awaited and (meanwhile := self._carried(client, formatter, progress)):
            progress.offer(meanwhile)
        before, found = self._held, search.recommend(client, progress)
        shown = self._model.answer(client, formatter, progress)
        progress.check()
        was, self._held, self._lead = self._lead, found, shown.lead
        if before and was not in ("", shown.lead) and before.unusual != found.unusual:
            change = tr("The advice has changed. Before: {advice}", advice=was)
            return replace(shown, explanation=[change, *shown.explanation])
        return shown

    def _carried(
        self, client: Client, formatter: Formatter, progress: Progress
    ) -> Presentation | None:
        if not (held := self._held) or not held.can_carry_to(client):
            return None
        try:
            return self._model.answer(held.carried_to(client).client, formatter, progress.quiet())
        except InputError:  # Other choices may suit these inputs.
            return None
