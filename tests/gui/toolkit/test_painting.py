import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from core.presentation.charts import colours
from core.presentation.charts.chart import DASH_PATTERNS, Line
from gui.charts.painting import mapping, paint_mark

X = np.linspace(0, 1, 40)


def ink(line, *, hasty):
    image, frame = (
        QImage(300, 150, QImage.Format.Format_ARGB32_Premultiplied),
        QRectF(0, 0, 300, 150),
    )
    image.fill(0)
    with QPainter(image) as painter:
        paint_mark(painter, line, mapping((0, 1), (0, 1), frame), frame, hasty=hasty)
    return np.array(image.constBits()).reshape(150, 300, 4)[..., 3] / 255


@pytest.mark.parametrize("dashes", DASH_PATTERNS)
@pytest.mark.parametrize("y", [0.1 + X**2 / 2, np.where(abs(X - 0.5) < 0.1, np.nan, X), 1e9 * X**9])
def test_a_line_looks_the_same_during_a_drag(qapp, dashes, y):
    line = Line(X, y, colour=colours.BLUE, dashes=dashes)
    careful, hasty = ink(line, hasty=False), ink(line, hasty=True)
    assert careful.any()
    assert np.abs(hasty - careful).sum() < 0.1 * careful.sum()
