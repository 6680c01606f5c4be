import numpy as np
import pytest

from core.errors import UserError
from core.household.client import Client
from core.text.formatting import Formatter
from core.text.numbers import read_number


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("0,75", ".", 0.75),
        ("0.75", ",", 0.75),
        ("100.000", ",", 100_000),
        ("100,000", ".", 100_000),
        ("1.234,5", ".", 1234.5),
        ("1,234.5", ",", 1234.5),
        ("1.234.567", ".", 1_234_567),
        ("1\u202f234,50 €", None, 1234.5),
        ("CHF 1'234.50", None, 1234.5),
        ("kr. 12.500,00", None, 12_500),
        ("-$1,200.00", None, -1200),
        ("−0,015", None, -0.015),
        ("1.300E+05", None, 130_000),
        ("12,34,567", None, 1_234_567),
        (".5", None, 0.5),
    ],
)
def test_numbers_as_people_type_them(text, mark, value):
    assert float(read_number(text, mark, money=True).value) == value


@pytest.mark.parametrize(("text", "mark"), [("100.000", "."), ("100,000", ","), ("1.234", None)])
def test_a_doubtful_amount_is_queried(text, mark):
    with pytest.raises(UserError, match="two ways"):
        read_number(text, mark, money=True)


@pytest.mark.parametrize(
    "text", ["", "abc", "12abc", "50k", "1,2,3", "1.5.2,", "1 2", "nan", "1-2"]
)
def test_nothing_is_truncated(text):
    with pytest.raises(UserError, match="not a number"):
        read_number(text, ".")


@pytest.mark.parametrize("locale", ["en_GB", "it_IT", "fr_FR", "de_CH", "sv_SE", "hi_IN", "ar_EG"])
def test_a_field_reads_back_what_it_shows(locale):
    formatter = Formatter(locale=locale)
    for name, value in (("savings", 1_234_567.125), ("savings", 5.716), ("salary_growth", -0.0125)):
        declaration = Client.declarations()[name]
        typed = declaration.as_typed(value, formatter)
        assert declaration.read_typed(typed, formatter.decimal_mark) == value


@pytest.mark.parametrize(
    ("amount", "text"),
    [(39_699, "€39,600"), (3999.9999999999995, "€4,000"), (4.489, "€4.48"), (-0.0, "€0")],
)
def test_projections_are_rounded_down(amount, text):
    assert Formatter().money(np.float64(amount)) == text


def test_money_follows_the_locale_and_the_currency():
    assert Formatter("EUR", "it_IT").money(39_699) == "39.600\xa0€"
    assert Formatter("DKK", "C").exact_money(1234.5) == "DKK\xa01,234.50"


def test_a_chance_is_never_rounded_to_certainty():
    assert [Formatter().chance(p) for p in (0.001, 0.5, 0.999)] == ["under 1%", "50%", "over 99%"]


def test_a_number_too_long_to_read_is_shown_as_a_power_of_ten():
    formatter = Formatter()
    shown = formatter.money(1e40), formatter.number(-2e300), formatter.percent(1e24)
    assert shown == ("1.0000e+40 EUR", "-2.0000e+300", "1.0000e+26%")


@pytest.mark.parametrize("text", ["123²", "12½", "①"])
def test_a_footnotes_mark_is_no_digit(text):
    with pytest.raises(UserError):
        read_number(text, ".")
