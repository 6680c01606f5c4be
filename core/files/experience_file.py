"""Deaths and exposures from one table, or from a pair such as the Human Mortality Database's."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from core.errors import FileError, InputError
from core.files.decoding import decode, read_bytes
from core.files.experience_counts import Counts, read_counts
from core.files.experience_headings import MEASURES, TOTAL, Layout, Meaning, layouts, sex_named
from core.files.grids import Grid, IsMarkup, Row, filled_rows, read_grids
from core.mortality.experience import SEXES, Experience
from core.mortality.life_table.plausibility import doubts_about_experience
from core.numerics.arrays import Floats

MOST_MEGABYTES = 20
_MEASURE = re.compile("(death)|exposure", re.IGNORECASE)
_OTHER_MEASURE = re.compile(r"\b(rates?|probabilit|population size|expectanc)", re.IGNORECASE)
_HMD_TITLE = re.compile(r"(.+?),?\s+(?:Deaths|Exposures?(?: to risk)?)\s+\((\w+)", re.IGNORECASE)


class NotExperience(FileError):
    """The file is of another kind, which another reader may know."""


def read_experience(
    path: Path, sex: str | None = None, exposures: Path | None = None
) -> Experience:
    """One sex, or with `sex="total"` both together. The arrays are shared, and read-only.

    A pair is named by its deaths file; `exposures` is needed only if it is not found beside it.
    """
    counts = _both_measures(path, exposures)
    held = _sexes(counts)
    single = [each for each in SEXES if each in held]
    if sex is None and len(single) > 1:
        raise InputError("sex", f"{path.name} has both sexes. Choose one.", {"sex": single})
    if sex == TOTAL and len(single) > 1:
        chosen: list[str | None] = [TOTAL] if TOTAL in held else [*single]
    elif sex in held:
        chosen = [sex]
    elif single and sex:
        raise InputError("sex", f"{path.name} has only: {', '.join(single)}.", {"sex": single})
    else:
        chosen = [single[0] if single else held[0]]
    values = np.sum([[counts.values[kind, each] for kind in MEASURES] for each in chosen], axis=0)
    values.flags.writeable = False
    experience = Experience(
        _country(counts) or path.stem,
        counts.ages,
        counts.years,
        deaths=values[0],
        exposures=values[1],
        sex=chosen[0] if len(chosen) == 1 and chosen[0] in SEXES else None,
    )
    return replace(experience, notes=(*counts.notes, *doubts_about_experience(experience)))


def sexes_in(path: Path, exposures: Path | None = None) -> list[str]:
    """Which of female and male the file tells apart."""
    held = _sexes(_both_measures(path, exposures))
    return [sex for sex in SEXES if sex in held]


def _sexes(counts: Counts) -> list[str | None]:
    return [
        sex
        for kind, sex in counts.values
        if kind == "deaths" and ("exposures", sex) in counts.values
    ]


def _measures(counts: Counts) -> set[str]:
    return {kind for kind, _ in counts.values}


def _both_measures(path: Path, exposures: Path | None) -> Counts:
    counts = _read(path, "deaths" if exposures else None)
    if "deaths" not in _measures(counts):
        raise FileError(path, "Holds exposures but no deaths. Choose the file of deaths.")
    if exposures or "exposures" not in _measures(counts):
        exposures = exposures or _exposures_beside(path)
        other = _read(exposures, "exposures")
        if "exposures" not in _measures(other):
            raise FileError(exposures, "Holds deaths but no exposures.")
        counts = _paired(path, counts, exposures.name, other)
    if not _sexes(counts):
        raise FileError(path, "The deaths and the exposures are not of the same sex.")
    return counts


def _exposures_beside(path: Path) -> Path:
    name = re.sub("deaths?", "Exposures", path.name, flags=re.IGNORECASE)
    wanted = {name.casefold(), name.casefold().replace("exposures", "exposure")}
    try:
        beside = [file for file in sorted(path.parent.iterdir()) if file.name.casefold() in wanted]
    except OSError:
        beside = []
    if name == path.name:
        raise FileError(path, "Has deaths but no column of exposure. Add one, or give its file.")
    if not beside:
        raise FileError(path, f"Has deaths but no exposure. Put {name} beside it.")
    return beside[0]


def _paired(path: Path, deaths: Counts, other_name: str, exposures: Counts) -> Counts:
    """The deaths of one table with the exposures of another, which must match it."""
    mismatch = f"Does not match {other_name}"
    countries = _country(deaths), _country(exposures)
    if all(countries) and countries[0].casefold() != countries[1].casefold():
        reason = "the deaths are for {} and the exposures for {}".format(*countries)
        raise FileError(path, f"{mismatch}: {reason}.")
    for what, own, other in (
        ("years", deaths.years, exposures.years),
        ("ages", deaths.ages, exposures.ages),
    ):
        if own != other:
            raise FileError(
                path,
                f"{mismatch}: the deaths have the {what} {own[0]} to {own[-1]}, "
                f"and the exposures {other[0]} to {other[-1]}.",
            )
    values = {
        key: value
        for kind, counts in zip(MEASURES, (deaths, exposures), strict=True)
        for key, value in counts.values.items()
        if key[0] == kind
    }
    return replace(
        deaths, values=values, notes=tuple(dict.fromkeys(deaths.notes + exposures.notes))
    )


def _country(counts: Counts) -> str:
    match = _HMD_TITLE.match(counts.title)
    return " ".join(match[1].strip('"').split()) if match else ""


def _read(path: Path, expected: str | None) -> Counts:
    """`expected` is what the file is taken to hold if it does not say."""
    try:
        status = path.stat()
    except OSError as error:
        raise FileError(path, f"Cannot be read: {error.strerror}.") from None
    if status.st_size > MOST_MEGABYTES * 2**20:
        raise FileError(path, f"Is larger than the limit of {MOST_MEGABYTES} MB.")
    version = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns
    if counts := _read_version(path, version, expected):
        return counts
    raise NotExperience(path, "Has no row of headings with year, age, deaths and exposure.")


@lru_cache(maxsize=16)
def _read_version(path: Path, version: tuple[int, ...], expected: str | None) -> Counts | None:
    """`version` only keys the cache, so that a changed file is read again."""
    try:
        grids, notes = read_grids(path)
    except IsMarkup as error:
        raise NotExperience(path, error.reason) from None
    if not any(grid.sheet for grid in grids):
        grids.append(Grid("", ".", partial(_rows_split_at_blanks, path)))
    found = layouts(path, grids)
    values: dict[Meaning, Floats] = {}
    first = None
    for layout in found:
        sheet = layout.grid.sheet
        counts = _labelled(path, layout, expected)
        first = first or counts
        if values.keys() & counts.values.keys() or (
            (counts.ages, counts.years) != (first.ages, first.years)
        ):
            raise FileError(
                path,
                f"The sheets {found[0].grid.sheet} and {sheet} hold different tables of deaths "
                "or exposures. Save the one to use as a file of its own.",
            )
        values |= counts.values
        notes += counts.notes
    return replace(first, values=values, notes=tuple(dict.fromkeys(notes))) if first else None


def _labelled(path: Path, layout: Layout, expected: str | None) -> Counts:
    """What the headings leave out, the title, the sheet's name or the file's name may say."""
    sheet = layout.grid.sheet
    if (title := _HMD_TITLE.match(layout.title)) and title[2].casefold() == "cohort":
        raise FileError(path, "Is by year of birth. Choose the period file, by calendar year.")
    is_unnamed = any(kind == "count" for kind, _ in layout.counts)
    measure = _measure_named(path, layout, expected) if is_unnamed else None
    counts = read_counts(path, layout)
    values = {
        (measure or kind, sex or sex_named(sheet)): value
        for (kind, sex), value in counts.values.items()
    }
    return replace(counts, values=values)


def _measure_named(path: Path, layout: Layout, expected: str | None) -> str:
    if _OTHER_MEASURE.search(layout.title):
        raise NotExperience(path, "Holds rates or population sizes, not deaths or exposures.")
    for text in (layout.title, layout.grid.sheet, path.name):
        if named := _MEASURE.search(text):
            return "deaths" if named[1] else "exposures"
    if not expected:
        raise NotExperience(path, "Does not say whether its numbers are deaths or exposures.")
    return expected


def _rows_split_at_blanks(path: Path) -> Iterator[Row]:
    lines = decode(path, read_bytes(path, MOST_MEGABYTES))[0].splitlines()
    return filled_rows(path, map(str.split, lines))
