"""The tables of life expectancy."""

from core.mortality.expectancy.age_groups import group_name
from core.mortality.expectancy.charts import GAINS, SENSITIVITY, SURVIVAL, period_name, table_names
from core.mortality.expectancy.inputs import METHODS
from core.mortality.expectancy.model import Expectancy, Period
from core.presentation.tables import Table, column
from core.text.units import Unit


def tables(result: Expectancy) -> list[Table]:
    periods = [*result.periods, result.whole_run] if result.whole_run else []
    found = [_gains(periods), _improvements(periods)] if periods else []
    found.append(_cuts(result))
    return [*found, _milestones(result)] if result.subject.chances_of_reaching else found


def _gains(periods: list[Period]) -> Table:
    headings = [
        ("Period", Unit.TEXT),
        ("Method", Unit.TEXT),
        ("Years gained", Unit.NUMBER),
        ("Factor", Unit.NUMBER),
    ]
    rows = [
        (period_name(period), METHODS[split.method], split.gain, split.factor)
        for period in periods
        for split in [period.decomposition]
    ]
    note = "The factor scales the mean kernel's terms to the gain. Near 1, they needed little."
    return Table.of_rows("Gain by period", headings, rows, note, GAINS)


def _improvements(periods: list[Period]) -> Table:
    columns = [
        column("Ages", Unit.TEXT, map(group_name, periods[0].improvements)),
        *(column(period_name(p), Unit.PERCENT, p.improvements.values()) for p in periods),
    ]
    note = "The median over the ages in each band. A negative figure is a rise."
    return Table("Yearly fall in mortality", columns, note, GAINS)


def _cuts(result: Expectancy) -> Table:
    headings = [
        ("Table", Unit.TEXT),
        ("Life expectancy", Unit.NUMBER),
        ("First-order gain", Unit.NUMBER),
        ("Exact gain", Unit.NUMBER),
        ("Adult peak", Unit.AGE),
        (f"Years lost at {result.ages[0]}", Unit.NUMBER),
    ]
    rows = [
        (
            name,
            snapshot.survival.expectancy,
            snapshot.first_order_gain,
            snapshot.exact_gain,
            snapshot.adult_peak,
            float(snapshot.survival.kernel[0]),
        )
        for name, snapshot in zip(table_names(result), result.snapshots, strict=True)
    ]
    return Table.of_rows("The cut in mortality", headings, rows, group=SENSITIVITY)


def _milestones(result: Expectancy) -> Table:
    columns = [column("Age", Unit.AGE, result.subject.chances_of_reaching)]
    columns += [
        column(name, Unit.PERCENT, snapshot.chances_of_reaching.values())
        for name, snapshot in zip(table_names(result), result.snapshots, strict=True)
    ]
    return Table(f"Chance of reaching each age, from {result.ages[0]}", columns, group=SURVIVAL)
