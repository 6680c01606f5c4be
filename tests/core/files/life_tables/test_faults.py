"""Files and choices that must be refused or queried, with the cause."""

import math

import pytest

from core.errors import FileError, InputError
from tests.core.files.life_tables.samples import AGES, alive, q, read


def table_with(**changed):
    return [["year", "age", "q"], *([2019, x, changed.get(f"at_{x}", q(x))] for x in AGES)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (table_with(at_70=1.2), "2019: At age 70 the chance of dying is 1.2"),
        (table_with(at_70=-0.01), "2019: At age 70 the chance of dying is -0.01"),
        (table_with(at_70=1), "2019: At age 70 the chance of dying is 1, yet"),
        (table_with(at_70="1e999"), "2019: There is no number for age 70"),
        (table_with(at_70=None), "2019: There is no number for age 70"),
        (table_with(at_70="..", at_71="n/a"), "2019: There is no number for ages 70 to 71"),
        ([row for row in table_with() if row[1] != 70], "2019: There is no number for age 70"),
        ([*table_with(), [2019, 70, 0.5]], "2019: Age 70 appears twice"),
        ([["age", "lx"], *([x, alive(x) + 9000 * (x == 70)] for x in AGES)], "At age 70 the surv"),
        ([["age", "nqx"], *([f"{x}-{x + 4}", 5 * q(x)] for x in range(0, 90, 5))], "abridged"),
        ([["age", "improvement"], *([x, 0.02 - x / 9000] for x in AGES)], "improvement scale"),
        ([[x, 0.02 - x / 9000] for x in AGES], "no chances of dying"),
        ([["age", "ex"], *([x, 82 - 0.8 * x] for x in AGES)], "no chances of dying"),
        ([["age", "q per 100"], *([x, 1e5 * q(x)] for x in AGES)], "unit is unclear"),
        ([["name", "salary"], ["Anna", 50000]], "no row or column of ages"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, rows, message):
    with pytest.raises(FileError, match=message):
        read(tmp_path, rows)


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (table_with(at_70=10 * q(70)), "2019: The rate at age 70 is far from its neighbours"),
        (table_with(at_70=0), "2019: Nobody dies at age 70"),
        (table_with(at_99=":", at_100=":"), "2019: There is no number for age 99"),
        (table_with(at_0="#N/A"), "2019: There is no number for age 0"),
        ([*table_with(), [2019, "1O1", 0.5]], '2019: A row was left out: "1O1" is not an age'),
        (table_with()[:70], "The table ends at age 68"),
        (
            [["age", "q", "lx"], *([x, q(x) * (1 + (x == 70)), alive(x)] for x in AGES)],
            "At age 70 the chance of dying is",
        ),
    ],
)
def test_a_doubtful_table_gets_a_warning(tmp_path, rows, warning):
    assert read(tmp_path, rows)["warnings"][0].startswith(warning)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"year": 1999}, "year: The file has no table for 1999. It has 2019"),
        ({"year": "soon"}, "is not a year"),
        ({"sex": "female"}, "sex: The file has no female table here, only male"),
        ({"sheet": "Wales"}, "sheet: The file has no life table called"),
    ],
)
def test_a_choice_that_the_file_lacks_is_refused(tmp_path, choice, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, [["Life table for men"], *table_with()], **choice)


def test_figures_that_could_be_fractions_are_never_rescaled(tmp_path):
    table = read(tmp_path, [["age", "q"], [40, 0.1], [41, 0.2], [42, 0.3]])
    assert table["q"] == [0.1, 0.2, 0.3]
    assert "times those of a typical population" in table["warnings"][0]


def test_swapped_sexes_get_a_warning(tmp_path):
    rows = [["age", "women", "men"], *([x, q(x), q(x, "female")] for x in AGES)]
    assert "swapped" in read(tmp_path, rows, sex="male")["warnings"][0]


def test_sexes_coded_0_and_1_are_not_guessed(tmp_path):
    rows = [[code, x, q(x, sex)] for code, sex in enumerate(("male", "female")) for x in AGES]
    with pytest.raises(InputError) as raised:
        read(tmp_path, [["sex", "age", "q"], *rows], sex="male")
    assert raised.value.options == {"sheet": ["0", "1"]}


def counts(exposure_at_70=1e5):
    rows = [[x, -1e5 * math.log(1 - q(x)), exposure_at_70 if x == 70 else 1e5] for x in AGES]
    return [["age", "deaths", "exposure"], *rows]


def with_years(rows):
    return [["year", *rows[0]], *([2019, *row] for row in rows[1:])]


@pytest.mark.parametrize("layout", [list, with_years])
def test_deaths_with_exposures(tmp_path, layout):
    assert read(tmp_path, layout(counts()))["q"] == pytest.approx([q(x) for x in AGES])


@pytest.mark.parametrize(("exposure", "cause"), [(0, "zero"), (5, "impossible"), (None, "missing")])
def test_a_flaw_in_the_counts_names_its_year_and_age(tmp_path, exposure, cause):
    with pytest.raises(FileError, match=f"2019: At age 70 .*{cause}"):
        read(tmp_path, with_years(counts(exposure)))


@pytest.mark.parametrize("headings", [["lx"], ["exposure", "deaths"]])
def test_a_mistyped_first_age_is_named_among_whole_numbers_too(tmp_path, headings):
    rows = [[x or "O", round(alive(x)), round(q(x) * alive(x))][: len(headings) + 1] for x in AGES]
    table = read(tmp_path, [["age", *headings], *rows, ["Total", *[123456] * len(headings)]])
    assert table["warnings"] == ['A row was left out: "O" is not an age.']


def test_an_unknown_sex_is_not_taken_for_both(tmp_path):
    words = {"Muži": "male", "female": "female"}
    rows = [[word, x, q(x, sex)] for word, sex in words.items() for x in AGES]
    with pytest.raises(InputError) as raised:
        read(tmp_path, [["sex", "age", "q"], *rows], sex="female")
    assert raised.value.options == {"sheet": list(words)}


def test_rates_that_were_added_up_get_a_warning(tmp_path):
    rows = [[x, q(x), q(x, "female"), q(x) + q(x, "female")] for x in AGES]
    table = read(tmp_path, [["age", "qx men", "qx women", "qx total"], *rows], sex="male")
    assert table["warnings"] == ["The table for both sexes is not between those of women and men."]
