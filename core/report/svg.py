"""Charts as vector drawings, written straight from their numbers. Lengths are in points."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from xml.sax.saxutils import escape

import numpy as np

from core.numerics.arrays import Floats
from core.presentation.charts import colours, scales
from core.presentation.charts.chart import Area, Bars, Chart, Labels, Line, Mark, Points, Rule
from core.presentation.charts.scales import Limits
from core.text.formatting import Formatter

_FONT_SIZE = 8
_LETTER_WIDTH = 0.58 * _FONT_SIZE
_GRID, _TEXT = "#e1e5ea", colours.GREY.on_light
_STROKE_SCALE = 0.7
_LABEL_GAP = 3.5
_LOGO_FRAME = (130, 44)


@dataclass(frozen=True)
class _Frame:
    """The plot's place on the drawing, and the values at its edges."""

    left: float
    top: float
    right: float
    bottom: float
    x_limits: Limits = (0, 1)
    y_limits: Limits = (0, 1)

    def x(self, values: Floats | float) -> Floats:
        low, high = self.x_limits
        return self.left + (np.asarray(values) - low) / (high - low) * (self.right - self.left)

    def y(self, values: Floats | float) -> Floats:
        low, high = self.y_limits
        return self.bottom - (np.asarray(values) - low) / (high - low) * (self.bottom - self.top)


def chart_svg(chart: Chart, formatter: Formatter, width: float, height: float) -> str:
    x_limits, y_limits = (scales.limits(chart, horizontal=side) for side in (True, False))
    y_ticks = scales.ticks(chart.y, y_limits, int(height / 22), formatter)
    widest = max(4, *(len(label) for _, label in y_ticks)) * _LETTER_WIDTH
    frame = _Frame(18 + widest, 6, width - 12, height - 27, x_limits, y_limits)
    x_ticks = scales.ticks(chart.x, x_limits, int(width / 40), formatter)
    if chart.x.named_ticks is None:
        x_ticks = _thinned(x_ticks, frame)

    parts = []
    for value, label in y_ticks:
        y = float(frame.y(value))
        parts.append(_hairline(f"M{frame.left} {y:.2f}H{frame.right}", _GRID))
        parts.append(_text(frame.left - 4, y + 2.8, label, "end"))
    for value, label in x_ticks:
        x = float(frame.x(value))
        parts.append(_hairline(f"M{x:.2f} {frame.bottom}v3", _TEXT))
        parts.append(_text(x, frame.bottom + 12, label))
    parts += [
        f'<clipPath id="plot"><rect x="{frame.left - 3}" y="0" '
        f'width="{frame.right - frame.left + 6}" height="{frame.bottom + 3}"/></clipPath>',
        '<g clip-path="url(#plot)">',
        *(_mark(mark, frame) for mark in chart.marks),
        "</g>",
        _hairline(f"M{frame.left} {frame.bottom}H{frame.right}", _TEXT),
        _text((frame.left + frame.right) / 2, height - 3, scales.axis_title(chart.x, formatter)),
        f'<g transform="translate(8 {(frame.top + frame.bottom) / 2}) rotate(-90)">',
        _text(0, 0, _upright_title(chart, formatter, frame.bottom + frame.top)),
        "</g>",
    ]
    return _drawing(width, height, parts)


def _upright_title(chart: Chart, formatter: Formatter, room: float) -> str:
    """A low chart has room for the currency alone."""
    title = scales.axis_title(chart.y, formatter)
    is_too_long = chart.y.unit.is_money and len(title) * _LETTER_WIDTH * 0.9 > room
    return formatter.currency_symbol if is_too_long else title


def swatch_svg(mark: Mark) -> str:
    """The sample of a mark that stands in a legend."""
    return _drawing(15, 8, [_mark(mark.sample(), _Frame(0, 0, 15, 8))])


def logo_svg(png_in_base64: str) -> str:
    """A frame of fixed size, so that the logo's resolution cannot move anything on the page."""
    width, height = _LOGO_FRAME
    image = (
        f'<image width="{width}" height="{height}" preserveAspectRatio="xMaxYMid" '
        f'href="data:image/png;base64,{png_in_base64}"/>'
    )
    return _drawing(width, height, [image])


def _thinned(ticks: list[tuple[float, str]], frame: _Frame) -> list[tuple[float, str]]:
    """Every second or third tick, where long names at the side leave no room for all."""
    if len(ticks) < 2:
        return ticks
    room = float(np.diff(frame.x(np.array([value for value, _ in ticks]))).min())
    needed = max(len(label) for _, label in ticks) * _LETTER_WIDTH
    return ticks[:: math.ceil(needed / room)]


def _drawing(width: float, height: float, parts: Iterable[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" font-family="Inter" font-size="{_FONT_SIZE}">'
        f"{''.join(parts)}</svg>"
    )


def _hairline(path: str, colour: str) -> str:
    return f'<path d="{path}" stroke="{colour}" stroke-width=".5"/>'


def _text(x: float, y: float, text: str, anchor: str = "middle", colour: str = _TEXT) -> str:
    place = f'x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(text)}</text>'


def _label(x: float, y: float, text: str, colour: str, frame: _Frame) -> str:
    fits_left = x - _LABEL_GAP - len(text) * _LETTER_WIDTH >= frame.left
    fits_above = y - _LABEL_GAP - _FONT_SIZE >= 0
    x, anchor = (x - _LABEL_GAP, "end") if fits_left else (x + _LABEL_GAP, "start")
    return _text(
        x, y - _LABEL_GAP if fits_above else y + _LABEL_GAP + _FONT_SIZE, text, anchor, colour
    )


def _mark(mark: Mark, frame: _Frame) -> str:
    colour = mark.colour.on_light
    fill = f'fill="{colour}" fill-opacity="{mark.opacity}"'
    width = mark.width * _STROKE_SCALE
    dashes = " ".join(f"{length * width:.2f}" for length in mark.dashes) or "none"
    stroke = (
        f'fill="none" stroke="{colour}" stroke-opacity="{mark.opacity}" stroke-width="{width:.2f}" '
        f'stroke-dasharray="{dashes}" stroke-linejoin="round"'
    )
    match mark:
        case Line():
            return f'<path d="{_path(frame.x(mark.x), frame.y(mark.y))}" {stroke}/>'
        case Area():
            x, y = mark.outline()
            return f'<path d="{_path(frame.x(x), frame.y(y))}Z" {fill}/>'
        case Bars():
            corners = frame.x(mark.left), frame.x(mark.right), frame.y(mark.low), frame.y(mark.high)
            outline = "".join(
                f"M{left:.2f} {low:.2f}H{right:.2f}V{high:.2f}H{left:.2f}Z"
                for left, right, low, high in zip(*corners, strict=True)
            )
            return f'<path d="{outline}" {fill}/>'
        case Points():
            paint = f'fill="white" stroke="{colour}" stroke-width="1.4"' if mark.hollow else fill
            centres = zip(frame.x(mark.x), frame.y(mark.y), strict=True)
            return "".join(
                f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{mark.radius * _STROKE_SCALE:.2f}" {paint}/>'
                for x, y in centres
            )
        case Labels():
            places = mark.gathered(frame.x(mark.x), frame.y(mark.y), _FONT_SIZE)
            return "".join(_label(x, y, text, colour, frame) for x, y, text in places)
        case Rule(vertical=True):
            return f'<path d="M{frame.x(mark.at):.2f} {frame.top}V{frame.bottom}" {stroke}/>'
        case Rule():
            return f'<path d="M{frame.left} {frame.y(mark.at):.2f}H{frame.right}" {stroke}/>'


def _path(xs: Floats, ys: Floats) -> str:
    steps, command = [], "M"
    for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
        if math.isnan(x + y):
            command = "M"
        else:
            steps.append(f"{command}{x:.2f} {y:.2f}")
            command = "L"
    return "".join(steps)
