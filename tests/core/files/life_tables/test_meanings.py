"""Figures that are not what their heading, or their lack of one, suggests."""

import math

import pytest

from core.errors import FileError, InputError
from tests.core.files.life_tables.samples import AGES, SEXES, alive, as_text, q, read

ADULTS = range(55, 100)


def chances(table, ages=range(55, 99)):
    return [table["q"][table["ages"].index(age)] for age in ages]


def true_chances(sex="male", ages=range(55, 99), rel=1e-6):
    return pytest.approx([q(age, sex) for age in ages], rel=rel)


def force(age):
    """At an exact age. Its integral over a year of age is the samples' own force."""
    return 0.0003 + math.exp(0.1 * age - 10.9) * 0.1 / math.expm1(0.1)


@pytest.mark.parametrize("ages", [ADULTS, AGES])
@pytest.mark.parametrize("unit", [1, 100, 1000])
@pytest.mark.parametrize("heading", ["Survival", "Survival rate", "lx", "Sopravvivenza"])
def test_yearly_survival_is_not_read_as_survivors(tmp_path, heading, unit, ages):
    table = read(tmp_path, [["Age", heading], *([x, round(unit * (1 - q(x)), 5)] for x in ages)])
    assert chances(table) == true_chances()
    assert "read as chances of surviving one year" in table["warnings"][0]


@pytest.mark.parametrize("ages", [ADULTS, AGES])
@pytest.mark.parametrize("sex", SEXES)
@pytest.mark.parametrize("heading", ["Survival", "Chance of surviving"])
def test_survival_from_birth_is_read_as_survivors(tmp_path, heading, sex, ages):
    table = read(tmp_path, [["Age", heading], *([x, alive(x, sex) / 1e5] for x in ages)])
    assert chances(table) == true_chances(sex)
    assert bool(table["warnings"]) == (heading != "Survival")


def test_yearly_survival_does_not_prove_the_unit_of_the_rates_beside_it(tmp_path):
    rows = [[x, round(100 * q(x), 3), 1 - q(x)] for x in ADULTS]
    table = read(tmp_path, [["Age", "q (%)", "Survival"], *rows])
    assert (chances(table), table["warnings"]) == (true_chances(), [])


@pytest.mark.parametrize(
    "names",
    [
        ("qxA62I_m", "qxA62I_f"), ("SIM2002 qx", "SIF2002 qx"), ("q IPS55M", "q IPS55F"),
        ("qx DAV (M)", "qx DAV (W)"), ("qx GAM.u", "qx GAM.d"), ("qx H", "qx M"),
    ],
)  # fmt: skip
def test_a_letter_tells_the_sexes_apart(tmp_path, names):
    pairs = list(zip(names, SEXES, strict=True))
    wide = [["age", *names], *([x, q(x), q(x, "female")] for x in AGES)]
    long = [
        ["set", "age", "q"],
        *([n.replace("q", ""), x, q(x, s)] for n, s in pairs for x in AGES),
    ]
    sheets = {name: [["age", "q"], *([x, q(x, sex)] for x in AGES)] for name, sex in pairs}
    for layout in (wide, long, sheets):
        table = read(tmp_path, layout, sex="female")
        assert (chances(table), table["warnings"]) == (true_chances("female"), [])
        assert table["basis"]["male"]["q"][65] == q(65)
    assert read(tmp_path, wide, sheet=names[1])["sex"] == "female"


@pytest.mark.parametrize("letters", ["HM", "UD", "MK"])
def test_a_column_of_sexes_is_read_as_a_pair(tmp_path, letters):
    rows = [[code, x, q(x, sex)] for code, sex in zip(letters, SEXES, strict=True) for x in AGES]
    table = read(tmp_path, [["Sex", "Age", "q"], *rows], sex="female")
    assert chances(table) == true_chances("female")


@pytest.mark.parametrize("names", [("NM", "NV"), ("Zone A", "Zone F")])
def test_other_letters_are_no_sexes(tmp_path, names):
    with pytest.raises(InputError) as raised:
        read(tmp_path, [["age", *names], *([x, q(x), q(x, year=2018)] for x in AGES)])
    assert raised.value.options == {"sheet": list(names)}


@pytest.mark.parametrize(
    ("heading", "choice"),
    [
        ("Force of mortality", {}),
        ("μx", {}),
        ("Dødelighedsintensitet", {}),
        ("Mænd", {"figures": "force"}),
        ("Mortality rate", {"figures": "force"}),
    ],
)
def test_forces_hold_at_exact_ages(tmp_path, heading, choice):
    table = read(tmp_path, [["Alder", heading], *([x, force(x)] for x in ADULTS)], **choice)
    assert (chances(table), table["warnings"]) == (true_chances(rel=2e-3), [])


def test_unnamed_figures_get_one_caution_until_the_user_names_them(tmp_path):
    rows = [["Alder", "Kvinder", "Mænd"], *([x, q(x, "female"), q(x)] for x in AGES)]
    [caution] = read(tmp_path, rows, sex="male")["warnings"]
    assert "forces of mortality" in caution
    assert read(tmp_path, rows, sex="male", figures="dying")["warnings"] == []


def regions(count):
    names = [f"Region {chr(65 + n // 26)}{chr(97 + n % 26)}" for n in range(count)]
    rows = [[n, name, x, q(x) * (1 + n / 99)] for n, name in enumerate(names) for x in ADULTS]
    return names, [["Region code", "Region", "Age", "q"], *rows]


def test_every_region_is_listed_and_gives_its_name_to_the_table(tmp_path):
    names, rows = regions(21)
    with pytest.raises(InputError, match=", ".join(names)):
        read(tmp_path, rows)
    assert read(tmp_path, rows, sheet=names[7])["title"] == names[7]


def test_among_very_many_regions_the_nearest_come_first(tmp_path):
    with pytest.raises(InputError, match=r"It has Region Bx, .* and 10 more"):
        read(tmp_path, regions(50)[1], sheet="Regin Bx")


def by_age_reached(age):
    return round(-1e5 * math.expm1(-0.0003 - math.exp(0.1 * (age - 0.5) - 10.9)), 2)


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Quotients de mortalité pour 100 000"], [None, "Âge atteint dans l'année"],
            ["Année", *(f"{x} ans" for x in ADULTS)], [2019, *map(by_age_reached, ADULTS)],
        ],
        [["Age at 31 December", "q per 100,000"], *([x, by_age_reached(x)] for x in ADULTS)],
    ],
)  # fmt: skip
def test_ages_reached_in_the_year_are_moved_to_exact_ages(tmp_path, rows):
    table = read(tmp_path, as_text(rows, ";"))
    assert chances(table) == true_chances(rel=2e-3)
    assert "moved by half a year" in table["warnings"][0]


def test_survivors_by_age_reached_get_a_warning(tmp_path):
    table = read(tmp_path, [["Age reached in the year", "lx"], *([x, alive(x)] for x in AGES)])
    assert "were taken as exact" in table["warnings"][0]


def counts(*headings):
    """They end before the numbers of deaths fall, so that these grow as rates would."""
    lives = {x: alive(x) / 3 for x in range(50, 86)}
    return [["age", *headings], *([x, n, -n * math.log(1 - q(x))] for x, n in lives.items())]


@pytest.mark.parametrize(
    "headings",
    [("pop", "dths"), ("Mid-year population", "Deaths"), ("Popolazione", "Morti"), ("ETR", "dth")],
)
def test_abbreviated_counts_are_deaths_over_exposure(tmp_path, headings):
    ages = range(50, 86)
    assert chances(read(tmp_path, counts(*headings)), ages) == true_chances(ages=ages)


@pytest.mark.parametrize(
    "headings", [("members", "exits"), ("pop", "exits"), ("members", "dths"), (None, None)]
)
def test_unknown_counts_are_never_read_as_rates(tmp_path, headings):
    with pytest.raises(FileError, match='"deaths" and "exposure"'):
        read(tmp_path, counts(*headings))
