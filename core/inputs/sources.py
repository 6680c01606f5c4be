"""Where an assumed value comes from."""

import datetime
from typing import Annotated

from core.inputs.base import Inputs
from core.inputs.declarations import Date, Text
from core.text.dates import in_words
from core.text.translation import tr, tr_shipped


class Source(Inputs):
    citation: Annotated[str, Text("Source", "Who published the value, and where.", 400)] = ""
    date: Annotated[str, Text("Date", "When it was published.", 40)] = ""
    review_date: Annotated[
        datetime.date | None,
        Date("Review by", "After this day, results carry a warning.", blank="Not set"),
    ] = None

    def is_overdue(self, day: datetime.date) -> bool:
        return self.review_date is not None and self.review_date < day

    @property
    def in_full(self) -> str:
        if self.review_date is None:
            return str(self)
        return tr("{source}; review by {date}", source=self, date=in_words(self.review_date))

    def __str__(self) -> str:
        if not self.citation:
            return tr("No source given")
        citation, date = tr_shipped(self.citation), tr_shipped(self.date)
        return f"{citation} ({date})" if date else citation
