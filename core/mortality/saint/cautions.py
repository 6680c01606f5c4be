"""What the user should know before relying on a SAINT forecast."""

from collections.abc import Iterator
from dataclasses import replace

from core.mortality.saint.inputs import SaintInputs
from core.mortality.saint.model import PEOPLE, SaintForecast
from core.mortality.saint.trend_fit import TrendFit
from core.mortality.saint.valuation import Life
from core.text.formatting import Formatter

# Denmark's period life expectancy at 65 in 2019, from the Human Mortality Database.
_RECORDED = {"female": 20.99, "male": 18.29}
_DATED_AFTER, _ENOUGH_YEARS = 10, 20
_NOTABLE_YEARS = 0.05
_OLD_AGE, _PLAUSIBLE_END = 90, 105


def cautions(result: SaintForecast, formatter: Formatter) -> list[str]:
    found = [*_on_age_of_data(result, formatter), *_on_inputs(result), *_on_files(result)]
    if result.fit and result.fit.trend_fit:
        found += _on_fit(result.fit.trend_fit, result.life_on_trend, formatter)
    if result.curve.background_trend > 0:
        found.append(
            "Deaths that do not depend on age rise every year in this trend, without end. "
            "Recent data barely shows them; fit from an earlier year if you can."
        )
    newcomer = Life(result.curve, 65, result.life.year)
    if not 70 < 65 + newcomer.cohort_life_expectancy < _PLAUSIBLE_END:
        years = formatter.number(newcomer.cohort_life_expectancy, 1)
        found.append(f"A life expectancy at 65 of {years} years is implausible. Check the inputs.")
    if result.curve.has_range:
        found.append(
            "The ranges allow only for the population straying from the trend. They leave out "
            "doubt about the trend itself, so the true uncertainty is greater."
        )
    else:
        found.append("There is no range, since doubt about the trend itself is not modelled.")
    return found


def _on_age_of_data(result: SaintForecast, formatter: Formatter) -> Iterator[str]:
    last, sex = result.curve.last_data_year, result.inputs.sex
    if result.is_published:
        forecast = formatter.number(Life(result.curve, 65, 2019).period_life_expectancy)
        yield (
            f"This basis is dated: its data ends in {last}. For {PEOPLE[sex]} of 65 in 2019 it "
            f"gives a period life expectancy of {forecast} years; Denmark recorded "
            f"{formatter.number(_RECORDED[sex])}."
        )
        return
    latest = min((file.years[-1] for file in result.files.values()), default=last)
    if latest > last and not result.inputs.last_year:
        yield f"The fit ends in {last}, but the data goes on. To use it all, fit to {latest}."
    elif result.life.year - last > _DATED_AFTER:
        yield f"This basis is dated: its data ends in {last}."


def _on_inputs(result: SaintForecast) -> Iterator[str]:
    inputs = result.inputs
    unused = [name for name in inputs.given_parameters if inputs.overriders(name, dict(inputs))]
    if not inputs.data and inputs.spread_fades_to == "mean":
        unused.append("spread_fades_to")
    if not result.fit:
        window = ("first_year", "last_year", "first_age", "last_age", "back_test_years")
        unused += [name for name in window if getattr(inputs, name)]
    if unused:
        yield f"With this choice of files, these inputs have no effect: {_labels(unused)}."


def _on_files(result: SaintForecast) -> Iterator[str]:
    for name, sample in result.samples.items():
        file = result.files[name]
        yield from (f"{file.title}: {note}" for note in file.notes)
        if file.sex is None:
            yield f"{file.title} does not name a sex. It is used for {PEOPLE[result.inputs.sex]}."
        if (empty := sample.exposures == 0).any():
            yield f"{file.title} has no exposure {sample.place_of(empty)}. The fit leaves that out."
        if sample.ages[-1] < _OLD_AGE or sample.ages[0] > result.life.age:
            yield (
                f"{file.title} is fitted at ages {sample.ages[0]} to {sample.ages[-1]} only. "
                "Death rates at other ages are extrapolated, and may be far off."
            )
    if result.fit and (count := len(result.fit.sample.years)) < _ENOUGH_YEARS:
        yield f"{count} years of data are few for a forecast. Expect it to move as more arrive."
    if missing := [str(test.last_year) for test in result.back_tests if not test.lee_carter]:
        yield f"The deaths are too sparse to fit Lee-Carter up to {', '.join(missing)}."


def _on_fit(fit: TrendFit, on_trend: Life, formatter: Formatter) -> Iterator[str]:
    rivals = [replace(on_trend, curve=on_trend.curve.changed(**t._asdict())) for t in fit.rivals]
    gaps = [rival.cohort_life_expectancy - on_trend.cohort_life_expectancy for rival in rivals]
    if abs(gap := max(gaps, key=abs, default=0.0)) >= _NOTABLE_YEARS:
        yield (
            "Another trend fits the reference about as well, and would move its life expectancy "
            f"by {formatter.number(gap)} years."
        )
    if not fit.converged:
        yield "The search for the trend did not settle, so a better fit may exist."
    if fit.at_limit:
        yield f"The fit stopped at the limit of the range for: {_labels(list(fit.at_limit))}."


def _labels(names: list[str]) -> str:
    return "; ".join(SaintInputs.declarations()[name].label for name in names)
