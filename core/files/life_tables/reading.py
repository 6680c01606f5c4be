"""Every life table that a file offers, whatever its format."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path

from core.errors import FileError, UserError
from core.files.decoding import decode, read_bytes
from core.files.grids import MOST_MEGABYTES, Grid, is_workbook, read_grids
from core.files.life_tables import soa
from core.files.life_tables.offers import Offer
from core.files.life_tables.pages import aligned_rows, rectangle
from core.files.life_tables.published import offers_in, stated_measure
from core.files.life_tables.series import series_in
from core.files.life_tables.sex_letters import with_lettered_sexes
from core.files.life_tables.vocabulary import USABLE, Measure, sex_in

_FOOT_ROWS = 20
_HMD_COUNTS = re.compile(r".{0,100}, (Deaths|Exposure to risk) \(period ")


@dataclass(frozen=True)
class Contents:
    offers: list[Offer] = field(default_factory=list)
    measures: set[Measure | None] = field(default_factory=set)
    """Everything that the file gives by age, usable or not."""
    notes: list[str] = field(default_factory=list)

    @property
    def is_counted(self) -> bool:
        return Measure.EXPOSURE in self.measures and not self.measures & set(USABLE)


def read_contents(path: Path, encoding: str | None, told: Measure | None) -> Contents:
    """`told` is what the user says that the figures are."""
    content = read_bytes(path, MOST_MEGABYTES)
    try:
        return _contents(path, content, encoding, told)
    except FileError:
        raise
    except UserError as error:
        raise FileError(path, str(error)) from None


@lru_cache(maxsize=1)  # Choosing another year of a large workbook need not parse it again.
def _contents(path: Path, content: bytes, encoding: str | None, told: Measure | None) -> Contents:
    if is_workbook(content):
        sheets = [_grid_contents(grid, told) for grid in read_grids(path)[0]]
        offers = [offer for sheet in sheets for offer in sheet.offers]
        found = Contents(offers, {measure for sheet in sheets for measure in sheet.measures})
    else:
        text, notes = decode(path, content, encoding)
        if text.lstrip().startswith("<") and not text.lstrip().startswith(("<1", "< 1")):
            return Contents(soa.xtbml_offers(text.lstrip()), notes=notes)
        if _HMD_COUNTS.match(text):  # Long files that another reader takes: spare reading twice.
            return Contents()
        found = replace(_text_contents(path, text, encoding, told), notes=notes)
    found = replace(found, offers=with_lettered_sexes(found.offers))
    if (sex := sex_in(path.stem)) and not any(offer.sex for offer in found.offers):
        note = f"The sex, {sex}, is taken from the file's name."
        offers = [replace(offer, sex=sex) for offer in found.offers]
        return replace(found, offers=offers, notes=[*found.notes, note])
    return found


def _text_contents(path: Path, text: str, encoding: str | None, told: Measure | None) -> Contents:
    """Commas and blanks also occur within numbers, so they are the last separators tried."""
    comma, *others = read_grids(path, encoding)[0]
    failure, unusable = None, Contents()
    for grid in [*others, comma, Grid("", None, partial(aligned_rows, path, text))]:
        try:
            found = _grid_contents(grid, told)
        except FileError as error:
            failure = failure or error
            continue
        if found.offers or found.measures - {None}:
            return found
        unusable = found if found.measures else unusable
    if failure:
        raise failure
    return unusable


def _grid_contents(grid: Grid, told: Measure | None) -> Contents:
    rows = rectangle(grid)
    if soa.is_export(rows):
        return Contents(soa.export_offers(rows))
    found = series_in(rows, grid.sheet)
    margins = [row[0] for row in rows[:_FOOT_ROWS] + rows[-_FOOT_ROWS:] if isinstance(row[0], str)]
    return Contents(
        list(offers_in(found, grid.sheet, margins, told)),
        {stated_measure(series, grid.sheet) for series in found},
    )
