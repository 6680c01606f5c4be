"""The Society of Actuaries' two formats, XTbML and its CSV export, which hold the same things."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree  # type: ignore[import-untyped]

from core.errors import UserError, quoted
from core.files.life_tables.cells import AgeLabel, age_of, numbers_of
from core.files.life_tables.offers import Offer
from core.files.life_tables.pages import Cells, shortened
from core.files.life_tables.periods import period_of
from core.files.life_tables.plausibility import is_possible
from core.files.life_tables.rates import Figures, rates_from
from core.files.life_tables.vocabulary import Measure, plain, sex_in
from core.mortality.life_table.model import Rates

MOST_XML_MEGABYTES = 10
_MOST_XML_LEVELS = 12
_MORTALITY = re.compile(r"mortality|life table|group life|cso", re.IGNORECASE)
_NOT_RATES = re.compile(r"improvement|projection|scale|factor", re.IGNORECASE)


@dataclass
class _Table:
    description: str = ""
    axes: list[str] = field(default_factory=list)
    scaling: str = "0"
    columns: dict[str, list[tuple[str, str | None]]] = field(default_factory=dict)
    """Ages with their values, for each duration or year."""


def is_mortality(content_type: str) -> bool:
    return bool(_MORTALITY.search(content_type)) and not _NOT_RATES.search(content_type)


def is_export(rows: Cells) -> bool:
    labels = {plain(str(row[0])) for row in rows}
    return {"table name", "row column"} <= labels and len(rows[0]) > 1


def xtbml_offers(content: bytes | str) -> list[Offer]:
    if len(content) > MOST_XML_MEGABYTES * 2**20:
        raise UserError(f"Is larger than the limit of {MOST_XML_MEGABYTES} MB for XML.")
    try:
        root = ElementTree.fromstring(content, forbid_dtd=True)
    except DefusedXmlException:
        raise UserError("Declares a document type or entities, which XTbML never does.") from None
    except ParseError as error:
        raise UserError(f"Is damaged XML: {error}.") from None
    _check_depth(root)
    about = root.find(".//{*}ContentClassification")
    tables = [_xml_table(table) for table in root.iterfind(".//{*}Table")]
    if about is None or not tables:
        raise UserError("Is XML, but not a table in the XTbML format.")
    name, kind, source = (_text(about, t) for t in ("TableName", "ContentType", "TableReference"))
    return _offers(name, kind, source, _text(about, "TableDescription"), tables)


def export_offers(rows: Cells) -> list[Offer]:
    about: dict[str, str] = {}
    tables: list[_Table] = []
    headings: list[str] = []
    for first, *others in rows:
        label, texts = plain(str(first)), [str(cell) for cell in others if cell is not None]
        if label == "table" or (label == "row column" and not tables):
            tables.append(_Table())
            headings = []
        if not tables:
            about[label] = " ".join(texts)
        elif label == "table description":
            tables[-1].description = " ".join(texts)
        elif label == "scaling factor" and texts:
            tables[-1].scaling = texts[0]
        elif label.endswith("axisname"):
            tables[-1].axes = texts
        elif label == "row column":
            headings = texts
        else:
            for heading, cell in zip(headings, others, strict=False):
                tables[-1].columns.setdefault(heading, []).append((str(first), cell))
    labels = ("table name", "content type", "table reference", "table description")
    name, kind, source, description = (about.get(label, "") for label in labels)
    return _offers(name, kind, source, description, tables)


def _check_depth(root: Element) -> None:
    """Searching tables within tables would take the square of their depth."""
    level = [root]
    for _ in range(_MOST_XML_LEVELS):
        level = [child for element in level for child in element]
    if level:
        raise UserError("Is nested too deeply to be XTbML.")


def _text(element: Element, tag: str) -> str:
    return shortened((element.findtext(f".//{{*}}{tag}") or "").strip())


def _xml_table(element: Element) -> _Table:
    axes = [_text(axis, "AxisName") for axis in element.iterfind(".//{*}AxisDef")]
    table = _Table(_text(element, "TableDescription"), axes, _text(element, "ScalingFactor") or "0")
    for axis in element.iterfind("{*}Values/{*}Axis"):
        outer = shortened(axis.get("t"))
        for value in axis.iterfind(".//{*}Y"):
            inner, text = shortened(value.get("t", "")), shortened((value.text or "").strip())
            age, column = (inner, "") if outer is None else (outer, inner)
            if period_of(age):
                age, column = column, age
            table.columns.setdefault(column, []).append((age, text))
    return table


def _offers(
    name: str, kind: str, source: str, description: str, tables: Sequence[_Table]
) -> list[Offer]:
    if kind and not is_mortality(kind):
        what = "an improvement scale" if "scale" in kind.lower() else f"of the kind {quoted(kind)}"
        raise UserError(f"Is {what}, not a mortality table.")
    by_age = [table for table in tables if not table.axes or "age" in map(plain, table.axes)]
    usable = [table for table in by_age if not _is_select(table)]
    if not usable:
        held = "only select rates, and no ultimate table" if by_age else "no rates by age"
        raise UserError(f"Holds {held}.")
    select = "The file has select and ultimate rates. This is its ultimate table."
    notes = (select,) if len(usable) < len(by_age) else ()
    offers = []
    for number, table in enumerate(usable, start=1):
        sex = sex_in(table.description) or sex_in(name) or sex_in(description)
        sheet = f"{number}. {table.description[:150]}".strip() if len(usable) > 1 else ""
        offers += [
            Offer(name, partial(_read, cells, table, notes), sex, period_of(key), sheet, "", source)
            for key, cells in table.columns.items()
        ]
    return offers


def _is_select(table: _Table) -> bool:
    return len(table.columns) > 1 and not all(map(period_of, table.columns))


def _read(cells: list[tuple[str, str | None]], table: _Table, notes: tuple[str, ...]) -> Rates:
    figures = Figures.checked(_entries(cells))
    if not re.fullmatch(r"-?[0-6]([.,]0+)?", table.scaling):
        raise UserError(f"The scaling factor {quoted(table.scaling)} is not a power from 0 to 6.")
    power = int(table.scaling.lstrip("-")[0])
    values = figures.values
    if values[0] == values.max() >= 1000:  # Some old tables are filed as survivors.
        rates = rates_from(figures, Measure.SURVIVORS)
    elif is_possible(figures.ages, values / 10**power) or is_possible(figures.ages, values):
        rates = rates_from(figures, Measure.DYING, 10**power if power else None)
    else:
        raise UserError("Its figures are too far from human mortality to be chances of dying.")
    return replace(rates, notes=notes + rates.notes)


def _entries(cells: list[tuple[str, str | None]]) -> Iterator[tuple[AgeLabel, float]]:
    values = numbers_of([value for _, value in cells], None)
    for (label, _), value in zip(cells, values, strict=True):
        if age := age_of(label):
            yield age, value
