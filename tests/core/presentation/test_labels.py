import numpy as np

from core.presentation.charts import colours
from core.presentation.charts.chart import Labels


def test_close_points_share_one_label():
    x, y = np.array([0.0, 50, 3, 0]), np.array([0.0, 0, 4, 11])
    labels = Labels(x, y, "ABCD", colour=colours.INK)
    assert labels.gathered(x, y, 10) == [(0, 0, "A, C"), (50, 0, "B"), (0, 11, "D")]
