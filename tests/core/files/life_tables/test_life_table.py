"""The model and its presentation."""

import numpy as np
import pytest

from core.numerics.progress import Progress
from core.registry import model_named
from core.text.formatting import Formatter
from tests.core.files.life_tables.samples import AGES, as_text, q

MODEL = model_named("life-table")


def computed(**values):
    return MODEL.compute(MODEL.inputs.read(values), Progress())


def test_without_a_file_it_shows_the_synthetic_sample_and_says_so():
    shown = MODEL.present(computed(), Formatter())
    assert "synthetic sample" in shown.headline
    assert "not a real population" in shown.warnings[-1]
    assert shown.keepable.male.year == shown.keepable.female.year == int(shown.options["year"][-1])
    assert all(each.group for each in (*shown.charts, *shown.tables))


def test_improvement_runs_from_the_middle_of_the_period(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(as_text([["Life table 2017-2019"], ["age", "q"], *([x, q(x)] for x in AGES)]))
    lifetime = computed(data=path, improvement=0.02).basis.lifetime(65, 2028, None)
    assert lifetime.hazard[0] == pytest.approx(-np.log(1 - q(65)) * 0.98**10)


def test_a_constant_force_leaves_its_inverse_in_years(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(as_text([["age", "mx"], *([x, 0.25] for x in range(120))]))
    assert computed(data=path).expectancy[None][:40] == pytest.approx(4)


def test_a_new_file_clears_the_choices_made_in_the_last():
    cleared = MODEL.inputs.consequences({"data": "other.csv"}, {})
    stale = ("library_table", "sex", "year", "sheet", "figures", "exposures")
    assert cleared == dict.fromkeys(stale)
