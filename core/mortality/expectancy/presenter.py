"""Life expectancy in words, figures and JSON."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from core.mortality.expectancy.age_groups import group_name
from core.mortality.expectancy.charts import at_first_age, charts, period_name, short_names
from core.mortality.expectancy.decomposition import TWO_TABLE, Decomposition
from core.mortality.expectancy.model import Expectancy, Period, Snapshot
from core.mortality.expectancy.populations import name_of
from core.mortality.expectancy.tables import tables
from core.numerics.nulls import with_nulls
from core.presentation.result import Figure, Panel, Presentation
from core.text.formatting import Formatter
from core.text.units import Unit

_MANY_AT_CLOSING = 0.05


def present(result: Expectancy, formatter: Formatter) -> Presentation:
    return Presentation(
        _headline(result, formatter),
        list(_explanation(result, formatter)),
        _panels(result),
        list(dict.fromkeys(_warnings(result, formatter))),
        charts(result),
        tables(result),
        _derived(result),
    )


def record(result: Expectancy) -> dict[str, Any]:
    return {
        **_split_record(result, result.decomposition),
        "age_groups": [group_name(group) for group in result.groups],
        "ages": list(result.ages),
        **_derived(result),
        **_table_record(result.subject),
        "tables": [_table_record(snapshot) for snapshot in result.snapshots],
        "median_improvement": _improvements(result.whole_run) if result.whole_run else {},
        "periods": [
            {"first_year": period.first_year, "last_year": period.last_year}
            | _split_record(result, period.decomposition)
            | {"median_improvement": _improvements(period)}
            for period in result.periods
        ],
        "by_year": [
            {
                "name": history.name,
                "years": list(history.years),
                "life_expectancy": with_nulls(history.expectancy),
            }
            for history in result.histories
        ],
        "synthetic": getattr(result.populations.first, "is_synthetic", False),
    }


def _split_record(result: Expectancy, split: Decomposition | None) -> dict[str, Any]:
    if split is None:
        return {"gain": None, "by_group": [], "by_age": [], "method": None, "factor": None}
    return {
        "gain": split.gain,
        "by_group": result.by_group(split).tolist(),
        "by_age": split.by_age.tolist(),
        "method": split.method,
        "factor": split.factor,
    }


def _table_record(snapshot: Snapshot) -> dict[str, Any]:
    return {
        "name": snapshot.name,
        "life_expectancy": snapshot.survival.expectancy,
        "kernel": snapshot.survival.kernel.tolist(),
        "point_kernel": snapshot.survival.point_kernel.tolist(),
        "adult_peak": snapshot.adult_peak,
        "first_order_gain": snapshot.first_order_gain,
        "exact_gain": snapshot.exact_gain,
        "chance_of_reaching": {str(age): p for age, p in snapshot.chances_of_reaching.items()},
        "age_at_death": snapshot.age_at_death.tolist(),
    }


def _improvements(period: Period) -> dict[str, float | None]:
    return {group_name(band): fall for band, fall in period.improvements.items()}


def _derived(result: Expectancy) -> dict[str, float]:
    names = ("first_year", "last_year") if result.whole_run else ("last_year", "second_year")
    years = {name: s.year for name, s in zip(names, result.snapshots, strict=False) if s.year}
    return {"from_age": result.ages.start, "closing_age": result.ages.stop, **years}


def _headline(result: Expectancy, formatter: Formatter) -> str:
    first, last, split = result.snapshots[0], result.snapshots[-1], result.decomposition
    gain = split.gain if split else 0.0
    if split is None:
        sentence = "{first}: life expectancy {at_age} is {start} years."
    elif not result.whole_run:
        sentence = "Life expectancy {at_age} is {start} years for {first}, and {end} for {last}."
    elif gain >= 0:
        sentence = "{who}: life expectancy {at_age} rose by {gain} years from {s} to {t}."
    else:
        sentence = "{who}: life expectancy {at_age} fell by {gain} years from {s} to {t}."
    return sentence.format(
        who=name_of(result.populations.first),
        first=first.name,
        last=last.name,
        at_age=at_first_age(result),
        start=formatter.number(first.survival.expectancy, 1),
        end=formatter.number(last.survival.expectancy, 1),
        gain=formatter.number(abs(gain), 1 if abs(gain) >= 1 else 2),
        s=first.year,
        t=last.year,
    )


def _explanation(result: Expectancy, formatter: Formatter) -> Iterator[str]:
    if (split := result.decomposition) and split.gain:
        parts = result.by_group(split)
        largest = int(np.argmax(parts * np.sign(split.gain)))
        ages = group_name(result.groups[largest])
        part, gain = formatter.number(abs(parts[largest])), formatter.number(abs(split.gain))
        yield f"The age group {ages} explains the most: {part} of the {gain} years."
    subject = result.subject
    if len(cut := np.compress(subject.cuts != 0, result.ages)):
        share = result.inputs.relative_cut[0]
        if len(result.inputs.relative_cut) > 1:
            sentence = "The chosen cuts would change life expectancy by {gain} years ({name})."
        elif share > 0:
            sentence = "Mortality {share} lower at ages {ages} would add {size} years ({name})."
        else:
            sentence = "Mortality {share} higher at ages {ages} would cost {size} years ({name})."
        yield sentence.format(
            share=formatter.percent(abs(share), 1),
            ages=group_name(range(cut[0], cut[-1] + 1)),
            gain=formatter.number(subject.exact_gain),
            size=formatter.number(abs(subject.exact_gain)),
            name=subject.year if result.whole_run else subject.name,
        )
    yield (
        f"These figures assume no further improvement and no life beyond {result.ages.stop}. "
        "They are not a client's own life expectancy, which is usually longer."
    )


def _panels(result: Expectancy) -> list[Panel]:
    names = short_names(result) if result.decomposition else ["Years left"]
    levels = [
        Figure(name, round(snapshot.survival.expectancy, 2), Unit.NUMBER)
        for name, snapshot in zip(names, result.snapshots, strict=True)
    ]
    if split := result.decomposition:
        label = "Gain" if result.whole_run else "Difference"
        levels.append(Figure(label, round(split.gain, 2), Unit.NUMBER))
        if split.factor is not None:
            levels.append(Figure("Scaling factor", split.factor, Unit.NUMBER))
    subject = result.subject
    cut = [
        Figure("First order", subject.first_order_gain, Unit.NUMBER),
        Figure("Exact", subject.exact_gain, Unit.NUMBER),
    ]
    if subject.adult_peak:
        cut.append(Figure("Most sensitive age", subject.adult_peak, Unit.AGE))
    return [
        Panel(f"Life expectancy {at_first_age(result)}", levels),
        Panel("Years gained from the cut", cut),
    ]


def _warnings(result: Expectancy, formatter: Formatter) -> Iterator[str]:
    for population in (*result.populations.compared, *result.populations.overlaid):
        yield from population.notes
    yield from result.flaws
    drawn = {history.name for history in result.histories}
    for name in map(name_of, result.populations.overlaid):
        if name not in drawn:
            yield f"{name} lacks some of the ages {group_name(result.ages)}, and is not drawn."
    if result.whole_run and result.inputs.method != TWO_TABLE:
        for period in (result.whole_run, *result.periods):
            if period.decomposition.method == TWO_TABLE:
                yield (
                    f"For {period_name(period)} the mean kernel would need a factor below a half "
                    "or above two, so the two-table method was used."
                )
    if result.populations.second and result.inputs.first_year and result.subject.year:
        yield "Two populations are compared in one year, so the first year is not used."
    if (reaching := float(result.subject.survival.alive[-1])) > _MANY_AT_CLOSING:
        yield (
            f"Life expectancy is understated: {formatter.chance(reaching)} reach the closing age "
            f"of {result.ages.stop}, and their later years are not counted."
        )
    if any(result.inputs.relative_cut) and not result.subject.cuts.any():
        yield f"The cut applies to none of the ages {group_name(result.ages)}."
