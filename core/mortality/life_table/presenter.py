"""What was understood of a life table, for the user to check against the original."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from core.mortality.curve import FINAL_AGE
from core.mortality.life_table.inputs import TABLE_SEXES
from core.mortality.life_table.model import LifeTable, Rates
from core.numerics.arrays import Floats
from core.presentation.charts.builders import age_axis, line_chart
from core.presentation.charts.chart import Axis, Chart
from core.presentation.result import Figure, Panel, Presentation
from core.presentation.tables import Table, column
from core.text.formatting import Formatter
from core.text.translation import tr
from core.text.units import Unit

_CHARTS, _TABLE = "Charts", "Table"
_PERSONS = {"female": "a woman", "male": "a man"}
_RADIX = 100_000
_GREAT_AGE = 90
_SHORT_BELOW_AGE = 90


def record(result: LifeTable) -> dict[str, Any]:
    table = result.table
    return {
        "ages": list(table.rates.ages),
        "q": list(table.rates.q),
        "title": table.title,
        "source": table.source.citation,
        "sex": table.sex,
        "year": table.period,
        "sheet": table.sheet or None,
        "notes": list(table.rates.notes),
        "warnings": warnings_about(result),
        "basis": result.basis.model_dump(mode="json", exclude_none=True),
    }


def present(result: LifeTable, formatter: Formatter) -> Presentation:
    table, lifetime = result.table, result.lifetime
    headline = "On {table}, {person} of {age} can expect to live to {expected}.".format(
        table="the synthetic sample" if table.is_synthetic else "this table",
        person=_PERSONS.get(table.sex or "", "a person"),
        age=lifetime.age,
        expected=formatter.number(lifetime.expected_age, 1),
    )
    return Presentation(
        headline,
        [f"{table.title.rstrip('.')}.", *table.rates.notes, *_use(result, formatter)],
        _panels(result),
        warnings_about(result),
        _charts(result),
        [_life_table(result)],
        options=table.options,
        keepable=result.basis,
    )


def warnings_about(result: LifeTable) -> list[str]:
    table = result.table
    warnings = [warning for rates in table.by_sex.values() for warning in rates.warnings]
    if result.men_outlive_women:
        warnings.append("Men outlive women in this table. Check that the sexes are not swapped.")
    if result.total_is_no_average:
        warnings.append(tr("The table for both sexes is not between those of women and men."))
    warnings += dict.fromkeys(each for rates in table.by_sex.values() for each in rates.cautions)
    if table.is_synthetic:
        warnings.append("This is a synthetic sample, not a real population. Choose a file.")
    if (last := table.rates.ages[-1]) < _SHORT_BELOW_AGE:
        warnings.append(f"The table ends at age {last}, so mortality in old age is extrapolated.")
    return warnings


def _use(result: LifeTable, formatter: Formatter) -> list[str]:
    """How the basis goes beyond the file."""
    table, sentences = result.table, []
    if {"female", "male"} <= set(table.by_sex):
        sentences.append("The basis holds the tables of both women and men.")
    rates = table.rates
    last = rates.ages[rates.sound_count - 1]
    if last < rates.ages[-1]:
        sentences.append(f"Above age {last} the rates rest on too few lives to plan with.")
    if last < FINAL_AGE - 1:
        sentences.append(f"Plans extend the table to age {FINAL_AGE} on its last years' trend.")
    if not result.improvement:
        return [*sentences, "No further fall in mortality is assumed."]
    change = "Mortality {moves} by {rate} a year from {year}.".format(
        moves="falls" if result.improvement > 0 else "rises",
        rate=formatter.show(abs(result.improvement), Unit.PERCENT),
        year=table.middle_year or "this year",
    )
    return [*sentences, change]


def _panels(result: LifeTable) -> list[Panel]:
    table, lifetime = result.table, result.lifetime
    ages, great_age = table.rates.ages, max(_GREAT_AGE, lifetime.age + 5)
    understood = [
        Figure("Sex", TABLE_SEXES.get(table.sex or "", "Not stated"), Unit.TEXT),
        Figure("Year", table.period or "Not stated", Unit.TEXT),
        Figure("Ages", f"{ages[0]} to {ages[-1]}", Unit.TEXT),
    ]
    if lifetime.age in ages:
        chance = table.rates.q[ages.index(lifetime.age)]
        understood.append(Figure(f"q at {lifetime.age}", chance, Unit.PRECISE))
    reaches = float(lifetime.survival[great_age - lifetime.age])
    outlook = [
        Figure("Years left", round(lifetime.expected_age - lifetime.age, 1), Unit.NUMBER),
        Figure(f"Reaches {great_age}", reaches, Unit.WHOLE_PERCENT),
    ]
    return [Panel("The table", understood), Panel(f"At {lifetime.age}", outlook)]


def _survival(rates: Rates) -> Floats:
    return np.cumprod([1.0, *(1 - chance for chance in rates.q[:-1])])


def _charts(result: LifeTable) -> list[Chart]:
    by_sex = result.table.by_sex
    first = min(rates.first_age for rates in by_sex.values())
    ages = np.arange(first, max(rates.ages.stop for rates in by_sex.values()), dtype=float)

    def chart(key: str, title: str, text: str, axis: Axis, values: Mapping[Any, Any]) -> Chart:
        series = {
            TABLE_SEXES.get(sex or "", title): np.interp(
                ages, rates.ages, values[sex], left=np.nan, right=np.nan
            )
            for sex, rates in by_sex.items()
        }
        return line_chart(key, title, text, age_axis(ages), axis, ages, series, _CHARTS)

    return [
        chart(
            "death_chance",
            "Chance of dying within a year",
            "The file's own rates, on a logarithmic scale. From middle age they should rise "
            "along a nearly straight line.",
            Axis("Chance", Unit.PRECISE, from_zero=False, logarithmic=True),
            {sex: rates.q for sex, rates in by_sex.items()},
        ),
        chart(
            "survival",
            "Still alive",
            "The share of those at the table's first age who reach each later age.",
            Axis("Share alive", Unit.PERCENT),
            {sex: _survival(rates) for sex, rates in by_sex.items()},
        ),
        chart(
            "expectancy",
            "Years left",
            "The life expectancy at each age, if mortality stays as in the table.",
            Axis("Years", Unit.NUMBER),
            result.expectancy,
        ),
    ]


def _life_table(result: LifeTable) -> Table:
    table = result.table
    columns = [
        column("Age", Unit.AGE, table.rates.ages),
        column("Chance of dying", Unit.PRECISE, table.rates.q),
        column("Survivors", Unit.NUMBER, np.round(_RADIX * _survival(table.rates))),
        column("Years left", Unit.NUMBER, result.expectancy[table.sex]),
    ]
    return Table("Life table", columns, f"Source: {table.source}", _TABLE)
