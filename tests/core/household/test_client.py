from datetime import date

import pytest

from core.errors import InputError
from core.household.client import Client
from core.household.plausibility import input_warnings
from core.text.formatting import Formatter


@pytest.mark.parametrize(
    ("born", "day", "age"),
    [
        ("1970-03-24", date(2030, 3, 23), 59),
        ("24/3/1970", date(2030, 3, 24), 60),
        ("1972-02-29", date(2031, 2, 28), 58),
        ("1920-01-01", date(2030, 1, 1), 100),
    ],
)
def test_the_age_follows_the_date_of_birth(born, day, age):
    assert Client(date_of_birth=born).on(day).age == age


@pytest.mark.parametrize(
    ("born", "words"), [("03/04/1970", "two ways"), (date.today(), "at least 18")]
)
def test_a_doubtful_date_of_birth_is_refused(born, words):
    with pytest.raises(InputError, match=words):
        Client.read({"date_of_birth": born})


def test_a_balance_is_flagged_once_it_is_over_a_year_old():
    client = Client(age=25, salary=1, savings_date="2025-05-01")
    assert input_warnings(client, Formatter(), date(2026, 5, 1)) == []
    assert "1 May 2025, over a year" in input_warnings(client, Formatter(), date(2026, 5, 2))[0]
