import numpy as np
import pytest

from core.numerics.progress import Progress
from core.tree.paper_cases import beside_the_paper


def test_all_ten_cases_lie_near_the_paper():
    tables = beside_the_paper(Progress())
    assert len(tables) == 10
    for table in tables:
        figures = np.array([column.values for column in table.columns[2:]]).T
        ours, paper = figures[0::2], figures[1::2]
        # The paper's later amounts lie up to 5% below the exact ones, and a floor's cost
        # depends on the trees' worst scenarios.
        assert ours[4:] == pytest.approx(paper[4:], rel=0.1), table.title
        if "(d)" not in table.title:
            assert ours[4:, 0] == pytest.approx(paper[4:, 0], rel=0.03), table.title
            assert ours[:4, 4:] == pytest.approx(paper[:4, 4:], abs=2), table.title
