"""The pieces of a document, as the plain data that the template lays out.

Text reaches the template only as JSON strings, so no user's text can act as markup.
"""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from core.presentation.charts.chart import Chart
from core.presentation.charts.flat import in_a_sentence
from core.presentation.result import Panel
from core.presentation.tables import Table
from core.report.svg import chart_svg, swatch_svg
from core.text.formatting import Formatter
from core.text.translation import ENGLISH, language, tr
from core.text.units import Unit

Block = dict[str, Any]
Account = tuple[str, str, Sequence[tuple[str, str]]]
"""Its name and value, and lines of words, each with an amount."""

_TEXT_WIDTH = 499
_FILLING_HEIGHTS = range(70, 250, 18)
_GUTTER = 14
_MOST_COLUMNS = 8
_LETTERS_ACROSS = 84


def heading(text: str, *, level: int = 1) -> Block:
    return {"kind": "heading", "text": text, "level": level}


def lead(text: str) -> Block:
    return {"kind": "lead", "text": text}


def paragraph(text: str, opening: str = "") -> Block:
    """The `opening` is bold."""
    return {"kind": "paragraph", "text": text, "opening": opening}


def note(text: str) -> Block:
    return {"kind": "note", "text": text}


def side_by_side(parts: Mapping[str, str]) -> Block:
    """Paragraphs by their headings."""
    return {"kind": "side_by_side", "items": list(parts.items())}


def glossary(parts: Mapping[str, str]) -> Block:
    """Paragraphs, each beside its term."""
    return {"kind": "glossary", "items": list(parts.items())}


def actions(headings: Sequence[str], groups: Sequence[tuple[str, str, Sequence[Account]]]) -> Block:
    """A group has its owner's name, if any is needed, words beside that, and accounts."""
    return {"kind": "actions", "headings": list(headings), "groups": list(groups)}


def small_print(text: str) -> Block:
    return {"kind": "small_print", "text": text}


def bullets(items: Sequence[str]) -> Block:
    return {"kind": "bullets", "items": list(items)}


def numbered(items: Sequence[str]) -> Block:
    return {"kind": "numbered", "items": list(items)}


def fine_print(items: Sequence[str]) -> Block:
    """Small, in two columns."""
    return {"kind": "fine_print", "items": list(items)}


def divider(text: str) -> Block:
    return {"kind": "divider", "text": text}


def in_english(section: Sequence[Block]) -> list[Block]:
    """In a report of another language, it has pages and a language tag of its own."""
    if language() == ENGLISH:
        return list(section)
    note = tr("This study is in English only.")
    return [{"kind": "english", "note": note, "blocks": list(section)}]


def warnings(items: Sequence[str]) -> Block:
    return {"kind": "warnings", "title": tr("Please note"), "items": list(items)}


def pairs(groups: Sequence[tuple[str, Sequence[tuple[str, str]]]]) -> Block:
    """Titled lists of labels and values, side by side."""
    return {"kind": "pairs", "groups": [{"title": t, "rows": rows} for t, rows in groups if rows]}


def facts(groups: Sequence[tuple[str, Sequence[tuple[str, str]]]]) -> Block:
    """The same, small and in three even columns."""
    return pairs(groups) | {"kind": "facts"}


def panels(
    items: Sequence[Panel], formatter: Formatter, inputs: Sequence[tuple[str, str]] = ()
) -> Block:
    figures = [
        (panel.title, [(f.label, formatter.show(f.value, f.unit)) for f in panel.figures])
        for panel in items
    ]
    return pairs([*figures, (tr("Based on"), inputs)])


def charts(items: Sequence[Chart], formatter: Formatter, height: float = 215) -> Block:
    """Charts side by side. One that would be flat becomes a sentence."""
    return _charts("charts", items, formatter, [height])


def filling_charts(items: Sequence[Chart], formatter: Formatter) -> Block:
    """They are as tall as their page has room for."""
    return _charts("filling_charts", items, formatter, _FILLING_HEIGHTS)


def _charts(
    kind: str, items: Sequence[Chart], formatter: Formatter, heights: Sequence[float]
) -> Block:
    flat = {chart.key: words for chart in items if (words := in_a_sentence(chart, formatter))}
    items = [chart for chart in items if chart.key not in flat]
    width = (_TEXT_WIDTH + _GUTTER) / max(len(items), 1) - _GUTTER
    drawn = [
        {
            "title": chart.title,
            "description": chart.description,
            "svgs": [chart_svg(chart, formatter, width, height) for height in heights],
            "legend": [{"label": mark.label, "svg": swatch_svg(mark)} for mark in chart.legend],
        }
        for chart in items
    ]
    return {"kind": kind, "items": drawn, "heights": list(heights), "sentences": [*flat.values()]}


def _heading_of(title: str, columns: int) -> str:
    """The more columns, the sooner it wraps, or the figures' headings would squeeze the words."""
    letters = 10 if columns > _MOST_COLUMNS else _LETTERS_ACROSS // columns
    return "\n".join(textwrap.wrap(title, letters, break_long_words=False))


def table(item: Table, formatter: Formatter, *, titled: bool = True) -> Block:
    item = item.compact(formatter)
    return {
        "kind": "table",
        "title": item.title if titled else "",
        "note": item.note,
        "headings": [_heading_of(column.title, len(item.columns)) for column in item.columns],
        "is_text": [column.unit is Unit.TEXT for column in item.columns],
        "is_prose": [
            any(isinstance(value, str) and len(value) > 25 for value in column.values)
            for column in item.columns
        ],
        "rows": [item.row_text(row, formatter) for row in range(len(item))],
    }


def captioned_table(item: Table, formatter: Formatter) -> Block:
    """For a first column of whole phrases."""
    return table(item, formatter) | {"kind": "captioned_table"}
