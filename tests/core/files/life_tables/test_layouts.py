"""One population in the layouts and wordings of many offices. Each must give the same table."""

import math
import random
from itertools import product

import pytest

from core.errors import InputError
from tests.core.files.life_tables.samples import AGES, SEXES, YEARS, alive, as_text, comma, q, read

ALL = list(product(SEXES, YEARS))


def german_sheet_a_sex():
    def sheet(sex, word):
        return [
            ["Sterbetafel 2017/2019"], ["Deutschland"], [word],
            ["Vollendetes", "Sterbe-", "Überlebens-", "Überlebende", "Gestorbene", "Lebens-"],
            ["Alter", "wahrscheinlichkeit", None, "im Alter x", "im Alter x", "erwartung"],
            ["x", "qx", "px", "lx", "dx", "ex"], [1, 2, 3, 4, 5, 6],
            *([x, q(x, sex), 1 - q(x, sex), round(alive(x, sex)), x + 2, 80 - x / 2] for x in AGES),
            ["© Statistisches Amt, 2021"],
        ]  # fmt: skip

    return {
        "Inhalt": [["Tafeln"]],
        "b01": sheet("male", "Männlich"),
        "b02": sheet("female", "Weiblich"),
    }


def french_sheet_a_year():
    def row(x, year):
        pairs = [(round(alive(x, sex, year)), round(1e5 * q(x, sex, year))) for sex in SEXES]
        return [f"{x} ans", *pairs[0], *pairs[1]]

    words = ["Survivants S(x)", "Quotient de mortalité pour 100 000"]
    top = [
        ["Table de mortalité"],
        ["Âge", "Sexe masculin", None, "Sexe féminin"],
        [None, *words * 2],
    ]
    return {str(year): top + [row(x, year) for x in AGES] for year in YEARS}


def ages_across():
    def sheet(sex):
        rows = [[year, *(round(1e5 * q(x, sex, year)) for x in AGES)] for year in YEARS]
        return [["Quotients de mortalité pour 100 000 survivants"], ["Année", *AGES], *rows]

    return {"Hommes": sheet("male"), "Femmes": sheet("female")}


def spanish_stacked():
    rows = [
        ["Tablas de mortalidad"],
        [None, "Tasa de mortalidad", None, "Riesgo de muerte", None, "Supervivientes"],
    ]
    rows.append([None, *YEARS * 3])
    for sex, word in zip(SEXES, ("Hombres", "Mujeres"), strict=True):
        rows.append([word])
        for x in AGES:
            rates = [comma(scale * q(x, sex, year)) for scale in (1010, 1000) for year in YEARS]
            survivors = [comma(alive(x, sex, year), 2) for year in YEARS]
            rows.append([f"{x} años" if x < 100 else "100 y más años", *rates, *survivors])
    return as_text(rows, ";")


def dutch_long():
    words = {"male": "Mannen", "female": "Vrouwen"}
    rows = [[words[s], f"{x} jaar", y, comma(q(x, s, y))] for x in AGES for s, y in ALL]
    return as_text([["Geslacht", "Leeftijd", "Perioden", "Sterftekans (kans)"], *rows], ";")


def danish_sparse_labels():
    rows = [["Dødelighedstavle efter køn, alder og tid"], [" ", " ", " ", "2017:2018", "2018:2019"]]
    for sex, word in zip(SEXES, ("Mænd", "Kvinder"), strict=True):
        rows += [[word], [" ", "Overlevende"]]
        rows += [[" ", " ", f"{x} år", *(round(alive(x, sex, y)) for y in YEARS)] for x in AGES]
        rows += [[" ", "Dødshyppighed pr. 100.000"]]
        rows += [[" ", " ", f"{x} år", *(round(1e5 * q(x, sex, y)) for y in YEARS)] for x in AGES]
    return as_text(rows, ";")


def swedish_wide():
    words = {"male": "män", "female": "kvinnor"}
    top = ["ålder", "kön", *(f"Dödsrisker (‰) {year}" for year in YEARS)]
    rows = [
        [f"{x} år", words[s], *(f"{1000 * q(x, s, y):.2f}" for y in YEARS)]
        for x in AGES
        for s in SEXES
    ]
    return [top, *rows]


def eurostat_packed():
    rows = [
        [f"A,{code},{sex[0].upper()},{f'Y{x}' if x else 'Y_LT1'},XX"]
        + [f"{value(x, sex, year)} e" for year in YEARS]
        for code, value in (("PROBDEATH", q), ("LIFEXP", lambda x, *_: 101 - x))
        for sex in SEXES
        for x in AGES
    ]
    return as_text([["freq,indic_de,sex,age,geo\\TIME_PERIOD", *YEARS], *sorted(rows)], "\t")


def canadian_long():
    rows = [
        ["REF_DATE", "GEO", "Age group", "Sex", "Element", "UOM_ID", "VECTOR", "VALUE", "DECIMALS"]
    ]
    for (sex, year), x in product(ALL, AGES):
        elements = {
            "Number of survivors at age x (lx)": round(alive(x, sex, year)),
            "Death probability between age x and x+1 (qx)": q(x, sex, year),
            "Margin of error of the death probability (m.e.(qx))": 0.0001 + x / 1e6,
        }
        for number, (name, value) in enumerate(elements.items()):
            code = f"v{x}{number}{len(sex)}"
            rows.append([year, "Canada", f"{x} years", f"{sex}s", name, 223, code, value, number])
    return rows


def american_intervals():
    top = [
        ["Table 3. Life table for females: United States, 2019"],
        [None, "Probability of dying between ages x and x + 1", "Number surviving to age x"],
        ["Age (years)", "qx", "lx"],
    ]
    rows = [[f"{x}–{x + 1}", q(x, "female"), f"{alive(x, 'female'):,.0f}"] for x in AGES]
    rows[-1][0] = "100 and over"
    return [*top, *rows, ["SOURCE: National statistics."]]


def centred_sexes():
    top = [["Life tables, 2019"], [None, None, "Males", None, None, "Females"]]
    top += [["Age", *["qx", "lx", "Lx"] * 2], ["years", *["rate", "no.", "no."] * 2]]
    return top + [[x, *(v for s in SEXES for v in (q(x, s), alive(x, s), 9 + x))] for x in AGES]


def own_age_columns():
    top = [["Males", None, None, "Females"], ["Age", "q", None, "Age", "q"]]
    return top + [[x, q(x), None, x, q(x, "female")] for x in AGES]


def sexes_in_suffixes():
    return [["", "age", "qx_m", "qx_f"], *([x + 1, x, q(x), q(x, "female")] for x in AGES)]


def german_with_flags():
    measures = ["Sterbewahrscheinlichkeit [q(x)]", None, "Überlebende [l(x)]", None]
    rows = [["Tabelle: 12621-0001"], [None, "Geschlecht"]]
    rows += [[None, "männlich", None, None, None, "weiblich"], [None, *measures * 2]]
    rows.append([None, *["Ziffer", "Ziffer", "Anzahl", "Anzahl"] * 2])
    for year in YEARS:
        rows.append([f"{year - 2}/{year % 100}"])
        for x in AGES:
            flag = "p" if x > 90 else None
            cells = [(comma(q(x, s, year)), flag, round(alive(x, s, year)), "e") for s in SEXES]
            rows.append([f"{x} Jahre", *cells[0], *cells[1]])
    return as_text([*rows, ["Stand: 09.12.2025"]], ";")


def x_for_men_and_y_for_women():
    return [["Alter", "qx", "qy"], *([f"{x:.2E}", q(x), q(x, "female")] for x in AGES)]


def central_rates_under_a_title():
    def line(x, year):
        rates = [-math.log(1 - q(x, sex, year)) for sex in ("female", "male", "male")]
        return f"  {year}  {x:6}  " + "  ".join(f"{rate:.15f}" for rate in rates)

    top = ["Utopia, Death rates (period 1x1), \tLast modified: 22 Mar 2022", ""]
    top.append("  Year   Age   Female   Male   Total")
    return "\n".join(top + [line(x, year) for year in YEARS for x in AGES])


def rows_of_sexes():
    return [
        ["Chances of dying"],
        ["Age", *AGES],
        *([sex, *(q(x, sex) for x in AGES)] for sex in SEXES),
    ]


@pytest.mark.parametrize(
    ("layout", "year"),
    [
        (german_sheet_a_sex, "2017-2019"), (french_sheet_a_year, 2019), (ages_across, 2019),
        (spanish_stacked, 2019), (dutch_long, 2019), (danish_sparse_labels, "2018-2019"),
        (swedish_wide, 2019), (eurostat_packed, 2019), (canadian_long, 2019),
        (american_intervals, 2019), (centred_sexes, 2019), (own_age_columns, None),
        (sexes_in_suffixes, None), (rows_of_sexes, None), (german_with_flags, "2017-2019"),
        (x_for_men_and_y_for_women, None), (central_rates_under_a_title, 2019),
    ],
)  # fmt: skip
def test_every_layout_gives_the_same_table(tmp_path, layout, year):
    table = read(tmp_path, layout(), sex="female", year=year)
    assert table["ages"] == list(AGES)
    assert table["q"] == pytest.approx([q(x, "female") for x in AGES], abs=1e-12)
    assert table["warnings"] == []
    assert not any("names no" in note for note in table["notes"])
    if layout is not american_intervals:
        assert table["basis"]["male"]["q"] == pytest.approx([q(x) for x in AGES], abs=1e-12)


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("q", q), ("Q(X)", q), ("anything", q), (None, q), ("Mortality rate", q),
        ("1000 qx", lambda x: round(1000 * q(x), 2)), ("q (%)", lambda x: round(100 * q(x), 3)),
        ("q", lambda x: f"{100 * q(x):.3f}%"), ("q per 100,000", lambda x: f"{1e5 * q(x):,.0f}"),
        ("px", lambda x: round(1 - q(x), 5)), (None, lambda x: round(1 - q(x), 5)),
        ("mx", lambda x: -math.log(1 - q(x))), ("lx", alive), ("LX", alive), (None, alive),
        ("Sopravviventi", lambda x: comma(alive(x), 6)), ("lx", lambda x: alive(x) / 1e5),
    ],
)  # fmt: skip
@pytest.mark.parametrize("separator", [",", ";", "\t", "   "])
def test_every_measure_gives_the_same_table(tmp_path, heading, value, separator):
    rows = [["age", heading]] * bool(heading) + [[x, value(x)] for x in AGES]
    table = read(tmp_path, as_text(rows, separator))
    assert table["q"][:100] == pytest.approx([q(x) for x in range(100)], abs=1e-8)
    could_be_rates = value is q and heading in ("anything", None)
    assert [text[:12] for text in table["warnings"]] == ["Nothing says"] * could_be_rates


def test_grouped_survivors_keep_their_thousands(tmp_path):
    table = read(
        tmp_path, as_text([["Alter", "lx"], *([x, comma(alive(x), 0)] for x in AGES)], ";")
    )
    assert table["q"] == pytest.approx([q(x) for x in range(100)], rel=0.04)


def test_an_unstated_unit_is_inferred_with_a_warning(tmp_path):
    table = read(tmp_path, [["age", "q"], *([x, round(1000 * q(x), 2)] for x in AGES)])
    assert table["q"][65] == q(65)
    assert "per 1,000" in table["warnings"][0]


def test_a_table_goes_on_below_repeated_headings_and_in_a_second_strip(tmp_path):
    rows = [[x, q(x)] for x in range(100)]
    paged = [["Age", "qx"], *rows[:50], ["Continued"], ["Age", "qx"], *rows[50:]]
    folded = [["Age", "qx"] * 2, *(a + b for a, b in zip(rows[:50], rows[50:], strict=True))]
    for layout in (paged, folded):
        assert read(tmp_path, layout)["q"] == [q(x) for x in range(100)]


@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_rows_and_columns_does_not_matter(tmp_path, seed):
    generator = random.Random(seed)
    rows = [[year, sex, x, q(x, sex, year)] for sex, year in ALL for x in AGES]
    generator.shuffle(rows)
    order = generator.sample(range(4), 4)
    rows = [[row[place] for place in order] for row in [["year", "sex", "age", "q"], *rows]]
    assert read(tmp_path, rows, sex="male", year=2018)["q"] == [q(x, "male", 2018) for x in AGES]


def test_regions_are_chosen_as_sheets(tmp_path):
    regions = {"North": 2018, "South": 2019}
    tables = {name: [[x, q(x, year=year)] for x in AGES] for name, year in regions.items()}
    long = [["age", "q", "region"], *([*row, name] for name in tables for row in tables[name])]
    sheets = {name: [["age", "q"], *rows] for name, rows in tables.items()}
    stacked = [row for name, rows in sheets.items() for row in [[name], *rows]]
    wide = [["age", *regions], *([x, q(x, year=2018), q(x)] for x in AGES)]
    for layout in (long, sheets, stacked, wide):
        with pytest.raises(InputError) as raised:
            read(tmp_path, layout)
        assert raised.value.options == {"sheet": ["North", "South"]}
        assert read(tmp_path, layout, sheet="south")["q"][65] == q(65)


@pytest.mark.parametrize("mark", ".,")
def test_one_column_shows_how_the_next_groups_its_thousands(tmp_path, mark):
    counts = [(x, round(alive(x)), round(q(x) * alive(x))) for x in range(55, 96)]
    rows = [[f"{count:,}".replace(",", mark) for count in row] for row in counts]
    table = read(tmp_path, as_text([["age", "exposure", "deaths"], *rows], "\t"))
    assert table["q"] == pytest.approx([1 - math.exp(-dead / lives) for _, lives, dead in counts])


def test_full_width_digits_are_digits(tmp_path):
    rows = [["age", "q"], ["５５", "０．００４８"], *([x, q(x)] for x in range(56, 100))]
    table = read(tmp_path, rows)
    assert (table["ages"][0], table["q"][0]) == (55, 0.0048)
