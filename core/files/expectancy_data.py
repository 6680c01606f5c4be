"""The death rates that the life-expectancy model's inputs name."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from core.errors import FileError, InputError
from core.files.experience_file import NotExperience, read_experience, sexes_in
from core.files.life_tables import loader as life_tables
from core.files.life_tables.periods import period_of
from core.files.named_files import located
from core.mortality.expectancy.inputs import ExpectancyInputs
from core.mortality.expectancy.populations import Population, Populations, RateTable, pooled
from core.mortality.experience import SEXES, Experience
from core.mortality.life_table.inputs import LifeTableInputs
from core.mortality.life_table.plausibility import PENSION_AGE, doubts_about_forces
from core.mortality.synthetic import synthetic_experience

MOST_FURTHER_FILES = 20
_LONGEST_TITLE = 50
# For the errors of each reader's inputs, the input of this model that gave it.
_FIRST_FIELDS = {"data": "data", "sex": "sex", "sheet": "table", "year": "last_year"}
_SECOND_FIELDS = {
    "data": "second_data",
    "sex": "second_sex",
    "sheet": "second_table",
    "year": "second_year",
}


@dataclass(frozen=True)
class _Request:
    data: str | None
    sex: str | None
    exposures: str | None
    table: str | None
    year: int | None
    """Only a life table is chosen by year as it is read."""


def load(inputs: ExpectancyInputs) -> Populations:
    request = _Request(inputs.data, inputs.sex, inputs.exposures, inputs.table, inputs.last_year)
    if inputs.death_rates:
        first: Population = _typed("Given rates", inputs.death_rates, inputs.rates_first_age)
    else:
        first = _read(request, _FIRST_FIELDS)
    second, further = _second(inputs, request), _further(inputs)
    if inputs.pool:
        return _pool([*Populations(first, second).compared, *further])
    if second or further:
        return Populations(first, second, further)
    if isinstance(first, Experience):
        return Populations(first, overlaid=_other_sexes(request, first))
    if inputs.first_year and not inputs.death_rates:
        earlier = replace(request, table=None, year=inputs.first_year)
        return Populations(_read(earlier, _FIRST_FIELDS | {"year": "first_year"}), first)
    return Populations(first)


def _second(inputs: ExpectancyInputs, first: _Request) -> Population | None:
    if inputs.second_death_rates:
        if inputs.death_rates and len(inputs.death_rates) != len(inputs.second_death_rates):
            reason = f"Give {len(inputs.death_rates)} rates, as many as the first has."
            raise InputError("second_death_rates", reason)
        return _typed("Second rates", inputs.second_death_rates, inputs.rates_first_age)
    sex, year = inputs.second_sex or first.sex, inputs.second_year or first.year
    if inputs.second_data:
        request = _Request(inputs.second_data, sex, None, inputs.second_table, year)
    else:
        request = replace(first, sex=sex, table=inputs.second_table or first.table, year=year)
        if inputs.death_rates or request == first:
            return None
    return _read(request, _SECOND_FIELDS)


def _further(inputs: ExpectancyInputs) -> list[Experience]:
    names = list(filter(None, map(str.strip, (inputs.further_data or "").split(";"))))
    if len(names) > MOST_FURTHER_FILES:
        raise InputError("further_data", f"Give at most {MOST_FURTHER_FILES} files.")
    folder = Path(inputs.data or "").parent
    with _blaming({"data": "further_data", "sex": "sex"}):
        return [read_experience(located(name, folder), inputs.sex) for name in names]


def _other_sexes(request: _Request, shown: Experience) -> list[Experience]:
    if not request.data:
        return [synthetic_experience(sex) for sex in SEXES if sex != shown.sex]
    path, exposures = Path(request.data), _path(request.exposures)
    sexes = sexes_in(path, exposures)
    return [read_experience(path, sex, exposures) for sex in sexes if sex != shown.sex]


def _pool(members: list[Population]) -> Populations:
    if len(members) < 2:
        raise InputError("pool", "Give a second file or further files to pool with the first.")
    observed = [each for each in members if isinstance(each, Experience) and not each.is_synthetic]
    if len(observed) < len(members):
        raise InputError("pool", "Only files of deaths and exposures can be pooled.")
    return Populations(pooled(observed), overlaid=observed)


def _read(request: _Request, fields: Mapping[str, str]) -> Population:
    if not request.data:
        return synthetic_experience(request.sex)
    with _blaming(fields):
        try:
            return read_experience(Path(request.data), request.sex, _path(request.exposures))
        except NotExperience:
            if request.exposures:
                raise
            return _life_table(request)


def _life_table(request: _Request) -> RateTable:
    """`table` may name a period, such as 2017-2019, which the inputs for years cannot."""
    is_period = request.table and period_of(request.table)
    which = {"year": request.table} if is_period else {"year": request.year, "sheet": request.table}
    try:
        table = life_tables.load(
            LifeTableInputs.read({"data": request.data, "sex": request.sex, **which})
        )
    except InputError as error:
        periods = error.options.get("year", ())
        if error.field == "year" and (is_period or not all(map(str.isdigit, periods))):
            raise InputError("sheet", error.reason, {"sheet": periods}) from None
        raise
    title, rates = table.title, table.rates
    if len(title) > _LONGEST_TITLE:  # Too long for a legend.
        title = ", ".join(filter(None, [Path(str(request.data)).stem, table.period]))
    warnings = (*rates.warnings, *rates.cautions)
    return RateTable.of_chances(title, rates.first_age, np.array(rates.q), table.sex, warnings)


def _typed(title: str, rates: tuple[float, ...], first_age: int) -> RateTable:
    ages, forces = range(first_age, first_age + len(rates)), np.array(rates)
    doubts = doubts_about_forces(first_age, forces) if PENSION_AGE in ages else []
    return RateTable(title, ages, forces, notes=tuple(f"{title}: {doubt}" for doubt in doubts))


def _path(name: str | None) -> Path | None:
    return Path(name) if name else None


@contextmanager
def _blaming(fields: Mapping[str, str]) -> Iterator[None]:
    try:
        yield
    except FileError as error:
        raise InputError(fields["data"], str(error)) from None
    except InputError as error:
        options = {
            fields[name]: error.options[name] for name in ("sex", "sheet") if name in error.options
        }
        raise InputError(fields.get(error.field, fields["data"]), error.reason, options) from None
