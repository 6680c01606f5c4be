"""One chosen column as rates, where its figures may say more than its heading."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from core.errors import UserError, quoted
from core.files.life_tables import plausibility
from core.files.life_tables.rates import Figures, at_exact_ages, rates_from
from core.files.life_tables.series import Series
from core.files.life_tables.survival import likeliest_measure
from core.files.life_tables.vocabulary import Measure
from core.mortality.life_table.model import Rates
from core.text.translation import marked, tr

_UNNAMED = marked(
    "Nothing says what the figures are, so they were read as chances of dying. If they are death "
    'rates or forces of mortality, say so in their heading or under "The figures are".'
)
_OVERRULED = {
    Measure.SURVIVING: marked(
        "The figures fall too slowly for survivors, and were read as chances of surviving one year."
    ),
    Measure.SURVIVORS: marked(
        "The figures are too low for chances of surviving one year, and were read as survivors."
    ),
}


@dataclass(frozen=True)
class Column:
    series: Series
    measure: Measure
    is_guessed: bool
    """Whether only the figures' shape gave the measure."""
    is_told: bool
    """Whether the user gave it."""
    beside: Sequence[Series]
    """The other columns of its table."""
    by_age_reached: bool

    def read(self) -> Rates:
        figures = self.series.figures()
        if self.is_guessed and self.measure is Measure.DYING:
            self._refuse_deaths(figures)
        measure = self.measure if self.is_told else likeliest_measure(figures, self.measure)
        rates = rates_from(figures, measure, self.series.unit, self._survivors())
        if measure is not self.measure:
            rates = replace(rates, cautions=(tr(_OVERRULED[measure]),))
        elif self.is_guessed and measure is Measure.DYING and rates.q[-1] < 1:
            rates = replace(rates, cautions=(tr(_UNNAMED),))  # Only chances end in certainty.
        rates = replace(rates, notes=(self._note(measure), *rates.notes))
        return at_exact_ages(rates, measure) if self.by_age_reached else rates

    def _survivors(self) -> Figures | None:
        """They are only a check here."""
        for series in self.beside:
            if series.measure is Measure.SURVIVORS and self.measure is not Measure.SURVIVORS:
                with suppress(UserError):
                    figures = series.figures()
                    if likeliest_measure(figures, series.measure) is Measure.SURVIVORS:
                        return figures
        return None

    def _refuse_deaths(self, figures: Figures) -> None:
        """Up to old age, numbers of deaths grow just as rates do."""
        if self.series.unit or figures.values.max() <= 1:
            return
        for other in self.beside:
            by_age = other.by_age()
            lives = np.array([by_age.get(int(age), np.nan) for age in figures.ages])
            if plausibility.are_counts(figures.ages, figures.values, lives):
                raise UserError(
                    tr(
                        "The figures look like numbers of deaths beside numbers of people. If "
                        'they are, head the columns "deaths" and "exposure". If they are rates, '
                        'say so, as in "q per 1000".'
                    )
                )

    def _note(self, measure: Measure) -> str:
        heading = self.series.heading
        place = f"The figures under {quoted(heading)}" if heading else "The figures"
        reason = ", as their shape suggests" if self.is_guessed else ""
        return f"{place} were read as {measure.value}{reason}."
