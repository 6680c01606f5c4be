import datetime
import json

import pytest

from core.assumptions.sets import built_in
from core.errors import FileError
from core.files.assumption_file import read_assumptions, write_assumptions
from core.files.client_file import write_client
from core.household.client import Client

HOUSE = built_in("prudent").changed(
    name="Società",
    insurer_margin=0.1,
    inflation_source={"citation": "Committee", "review_date": "2027-03-01"},
    tax={"return_tax": 0.2, "income_tax_bands": "0: 23%; 28000: 35%"},
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "house.json"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_set_comes_back_whole(path, encoding):
    write_assumptions(path, HOUSE)
    path.write_text(path.read_text("utf-8"), encoding)
    assert read_assumptions(path) == (HOUSE, [])


def test_a_part_is_overdue_from_the_day_after_its_review_date():
    assert HOUSE.overdue(datetime.date(2027, 3, 1)) == []
    assert HOUSE.overdue(datetime.date(2027, 3, 2)) == ["Inflation"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"format_version": 4}, "newer version"),
        ({"insurer_margin": 10}, "insurer_margin: Must be between 0% and 50%"),
        ({"correlations": [[1, 30, 0], [30, 1, 0], [0, 0, 1]]}, "between -1 and 1"),
        ({"correlations": [1, 0.3]}, "a row of numbers"),
        ({"assets": [HOUSE.assets[0].model_dump()] * 3}, "its own name"),
        ({"inflation_source": {"review_date": "01/02/2027"}}, "two ways"),
    ],
)
def test_a_wrong_file_is_refused_with_the_cause(path, change, reason):
    path.write_text(json.dumps(HOUSE.model_dump(mode="json") | change))
    with pytest.raises(FileError, match=reason):
        read_assumptions(path)


def test_a_client_file_is_recognised(path):
    write_client(path, Client())
    with pytest.raises(FileError, match="Holds a client"):
        read_assumptions(path)
