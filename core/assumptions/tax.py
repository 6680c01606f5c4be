"""Tax on returns and on income."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from core.errors import UserError, quoted
from core.inputs.base import Inputs
from core.inputs.declarations import Declaration, Money, Share
from core.inputs.sources import Source
from core.text.formatting import Formatter
from core.text.translation import marked, tr

Bands = tuple[tuple[float, float], ...]
"""Each band's lowest yearly income and its rate, in rising order."""

LEFT_OUT = marked(
    "Tax on returns is charged yearly on gains before inflation, and refunded on losses. Income "
    "tax uses the bands alone, which keep pace with prices. Relief on contributions, allowances, "
    "and tax on lump sums, death sums and inside annuities are left out."
)


@dataclass(frozen=True, eq=False)
class TaxBands(Declaration):
    """As text: `0: 23%; 28000: 35%`."""

    longest: int = 8
    threshold = Money(marked("From"), marked("The yearly income at which the band starts."))
    rate = Share(marked("Tax rate"), marked("The tax on the income within the band."))

    def read(self, raw: Any, decimal_mark: str | None = None) -> Bands:
        if isinstance(raw, str):
            raw = [band.split(":") for band in re.split(r";\s*", raw.strip()) if band]
        if not isinstance(raw, list | tuple) or len(raw) > self.longest:
            raise UserError(
                tr("Give up to {most} bands, such as 0: 23%; 28000: 35%.", most=self.longest)
            )
        bands = []
        for band in raw:
            if not isinstance(band, list | tuple) or len(band) != 2:
                raise UserError(tr("{value} is not an income with its rate.", value=quoted(band)))
            start, rate = band
            bands.append(
                (self.threshold.read(start, decimal_mark), self.rate.read(rate, decimal_mark))
            )
        if len(dict(bands)) < len(bands):
            raise UserError(tr("Two bands start at the same income."))
        return tuple(sorted(bands))

    def show(self, value: Bands, formatter: Formatter) -> str:
        shown = (
            tr(
                "{rate} from {amount}",
                rate=formatter.percent(rate, 2),
                amount=formatter.exact_money(start),
            )
            for start, rate in value
        )
        return "; ".join(shown) or tr("None")


RETURN_TAX_HELP = "Charged each year on the savings' gains before inflation."
BANDS_HELP = "The rate on each slice of yearly income, in today's money."


class TaxRules(Inputs):
    return_tax: Annotated[float, Share("Tax on returns", RETURN_TAX_HELP, maximum=0.6)] = 0.0
    income_tax_bands: Annotated[Bands, TaxBands("Income tax", BANDS_HELP)] = ()
    source: Source = Source()
