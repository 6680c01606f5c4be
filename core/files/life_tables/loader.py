"""From the inputs of `life-table` to the table that they name."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from core.errors import FileError, InputError, UserError
from core.files.experience_file import NotExperience, read_experience, sexes_in
from core.files.life_tables.counted import experience_offers
from core.files.life_tables.library import library_options, library_path
from core.files.life_tables.offers import Choice, Offer, choose
from core.files.life_tables.periods import period_of
from core.files.life_tables.reading import read_contents
from core.files.life_tables.vocabulary import Measure
from core.inputs.sources import Source
from core.mortality import synthetic
from core.mortality.experience import SEXES
from core.mortality.life_table.inputs import LifeTableInputs
from core.mortality.life_table.model import ImportedTable, Rates
from core.text.translation import tr

_LONGEST_TITLE, _LONGEST_CITATION = 150, 300
_MEASURES = {
    "dying": Measure.DYING,
    "surviving": Measure.SURVIVING,
    "survivors": Measure.SURVIVORS,
    "central": Measure.CENTRAL_RATE,
    "force": Measure.FORCE,
}


def load(inputs: LifeTableInputs) -> ImportedTable:
    if inputs.library_table:
        path = library_path(inputs.library_table)
        inputs = inputs.model_copy(update={"exposures": None})
    elif inputs.data:
        path = Path(inputs.data)
    else:
        return _sample(inputs)
    offers, notes = _offers(path, inputs)
    return _imported(choose(offers, inputs), inputs, path, notes)


def _sample(inputs: LifeTableInputs) -> ImportedTable:
    if inputs.exposures:
        raise InputError("data", "Choose the file of deaths that goes with the exposures.")
    sexes = [*SEXES, None] if inputs.sex in (None, "total") else [*SEXES]
    experiences = [synthetic.synthetic_experience(sex) for sex in sexes]
    offers = [replace(each, sex=each.sex or "total") for each in experience_offers(experiences)]
    inputs = inputs.changed(sex=inputs.sex or "total", year=inputs.year or synthetic.YEARS[-1])
    table = _imported(choose(offers, inputs), inputs, Path(), [])
    return replace(table, is_synthetic=True)


def _offers(path: Path, inputs: LifeTableInputs) -> tuple[list[Offer], list[str]]:
    if inputs.exposures:
        return _counted_offers(path, Path(inputs.exposures), inputs.sex), []
    contents = read_contents(path, inputs.encoding, _MEASURES.get(inputs.figures or ""))
    if contents.offers and not contents.is_counted:
        return contents.offers, contents.notes
    if Measure.IMPROVEMENT in contents.measures:
        raise FileError(path, "Is an improvement scale, not a mortality table.")
    try:
        return _counted_offers(path, None, inputs.sex), []
    except FileError as error:
        if contents.offers:  # That reader needs a column of years, which a single table lacks.
            return contents.offers, contents.notes
        if not isinstance(error, NotExperience):
            raise
    missing = (
        "Has ages, but no chances of dying, death rates or survivors beside them."
        if contents.measures
        else "Has no row or column of ages with figures beside it."
    )
    advice = tr('A plain table has the headings "age" and "q", or "age", "deaths" and "exposure".')
    raise FileError(path, f"{missing} {advice}")


def _counted_offers(path: Path, exposures: Path | None, wanted: str | None) -> list[Offer]:
    sexes: list[str | None] = [*sexes_in(path, exposures)]
    offers = list(
        experience_offers(read_experience(path, sex, exposures) for sex in sexes or [None])
    )
    if wanted == "total" and len(sexes) > 1:
        together = experience_offers([read_experience(path, wanted, exposures)])
        offers += [replace(offer, sex=wanted) for offer in together]
    return offers


def _imported(
    choice: Choice, inputs: LifeTableInputs, path: Path, notes: Sequence[str]
) -> ImportedTable:
    offer, notes = choice.offer, list(notes)
    wanted = period_of(inputs.year) if inputs.year else None
    if inputs.sex and not offer.sex:
        notes.append(f"The file names no sex; the table is taken to be {inputs.sex}.")
    if wanted and offer.period != wanted:
        notes.append(
            f"The table of {offer.period} is the one that includes {wanted}."
            if offer.period
            else f"The file names no year; the table is taken to be of {wanted}."
        )
    offer = replace(offer, sex=offer.sex or inputs.sex, period=offer.period or wanted)
    try:
        rates = _read(offer)
    except UserError as error:
        raise FileError(path, str(error)) from None
    others, left_out = _other_sexes(choice)
    return ImportedTable(
        _title(offer, path),
        _source(offer, path),
        offer.sex,
        replace(rates, notes=(*rates.notes, *notes), warnings=(*rates.warnings, *left_out)),
        others,
        str(offer.period) if offer.period else None,
        offer.period.middle if offer.period else None,
        offer.name,
        choice.options | library_options(),
    )


def _read(offer: Offer) -> Rates:
    """Its faults and warnings name an age; this adds which table they are in."""
    labels = dict.fromkeys(map(str, filter(None, [offer.name, offer.sex, offer.period])))
    place = f"{', '.join(labels)}: " if labels else ""
    try:
        rates = offer.read()
    except UserError as error:
        raise UserError(f"{place}{error}") from None
    place = place[:1].upper() + place[1:]
    warnings = (*rates.warnings, *rates.doubts)
    return replace(rates, warnings=tuple(place + warning for warning in warnings))


def _other_sexes(choice: Choice) -> tuple[dict[str, Rates], list[str]]:
    others, warnings = {}, []
    for offer in choice.others:
        try:
            others[str(offer.sex)] = _read(offer)
        except UserError as error:
            warnings.append(f"The basis leaves out a faulty table. {error}")
    return others, warnings


def _title(offer: Offer, path: Path) -> str:
    is_named = offer.part and not re.search(r"\d", offer.part)  # "Lazio", but not "column 3".
    title = _one_line(offer.title or ("" if is_named else path.stem), _LONGEST_TITLE)
    years = re.findall(r"\d{4}", str(offer.period))
    is_dated = all(year in title for year in years)
    labels = [title, offer.part, "" if is_dated else str(offer.period)]
    return _one_line(", ".join(filter(None, labels)), _LONGEST_TITLE + 40)


def _source(offer: Offer, path: Path) -> Source:
    parts = [_one_line(offer.citation, _LONGEST_CITATION).rstrip("."), _one_line(path.name, 90)]
    return Source(citation="; ".join(filter(None, parts)))


def _one_line(text: str, longest: int) -> str:
    text = " ".join("".join(each if each.isprintable() else " " for each in text).split())
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
