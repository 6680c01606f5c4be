"""Real files, against the values printed in them."""

import math

import pytest

from core import api
from core.errors import InputError
from core.numerics.progress import Progress
from core.registry import model_named
from core.text.formatting import Formatter

ONS = "ons-nationallifetables3yearuk.xlsx"
IPS55 = "soa-t2704-ips55-male.xml"


@pytest.mark.parametrize(
    ("name", "choice", "sex", "ages", "q65"),
    [
        ("USA.mltper_1x1.txt", {"year": 2019}, "male", (0, 110), 0.01614),
        (IPS55, {}, "male", (0, 118), 0.006339),
        ("soa-t2360-am92-select.xml", {}, "male", (19, 120), 0.014243),
        ("ssa-PerLifeTables_M_Alt2_TR2020.csv", {"year": "2020"}, "male", (0, 119), 0.015635),
        ("istat-Italia_2014_Maschi.csv", {}, "male", (0, 119), 0.01158599),
        (ONS, {"year": "2017-2019", "sex": "MALE"}, "male", (0, 100), 0.012025),
        (ONS, {"sheet": "2017-2019", "sex": "female"}, "female", (0, 100), 0.007988),
        (ONS, {"year": 2019, "sex": "female"}, "female", (0, 100), 0.007988),
    ],
)
def test_reads_the_printed_rates(shared_data, name, choice, sex, ages, q65):
    table = api.run("life-table", {"data": shared_data / "tables" / name} | choice)
    assert table["ages"] == list(range(ages[0], ages[1] + 1))
    assert table["q"][table["ages"].index(65)] == q65
    assert (table["sex"], table["warnings"]) == (sex, [])


def test_an_open_choice_lists_the_options(shared_data):
    with pytest.raises(InputError, match=r"sex \(female, male\); year \(1980-1982") as raised:
        api.run("life-table", {"data": shared_data / "tables" / ONS})
    assert list(raised.value.options) == ["sex", "year"]
    assert len(raised.value.options["year"]) == 38


def test_the_basis_has_both_sexes_and_the_printed_expectations_of_life(shared_data):
    model = model_named("life-table")
    choice = {"data": shared_data / "tables" / ONS, "year": "2017-19", "sex": "male"}
    result = model.compute(model.inputs.read(choice), Progress())
    assert result.basis.title == "National Life Tables, United Kingdom, 2017-2019"
    assert model.present(result, Formatter()).keepable is result.basis
    for sex, printed in (("male", 79.37), ("female", 83.06)):
        assert result.basis.lifetime(0, 2018, sex).expected_age == pytest.approx(printed, abs=0.02)
        assert result.expectancy[sex][0] == pytest.approx(printed, abs=0.02)


@pytest.mark.parametrize(("age", "price"), [(60, 20.9542), (65, 17.8750), (70, 14.8131)])
def test_ips55_prices_the_annuity_of_milazzo_and_vigna(shared_data, age, price):
    client = {"age": 30, "retirement_age": age, "savings": 1, "salary": 1, "safe_rate": 0.015}
    client |= {"notional_capital": 1, "gdp_growth": 0, "state_contribution_rate": 0}
    gap = api.run("pension-gap", client | {"mortality": str(shared_data / "tables" / IPS55)})
    assert 1 / gap["new_pension"] == pytest.approx(price, abs=1e-4)


def test_deaths_with_exposures_end_where_the_exposure_does(shared_data):
    def women_of_65(kind):
        lines = (shared_data / "hmd" / f"DNK.{kind}_1x1.txt").read_text().splitlines()
        return next(float(x.split()[2]) for x in lines if x.split()[:2] == ["1950", "65"])

    deaths = shared_data / "hmd" / "DNK.Deaths_1x1.txt"
    table = api.run("life-table", {"data": deaths, "year": 1950, "sex": "female"})
    rate = women_of_65("Deaths") / women_of_65("Exposures")
    assert table["q"][65] == pytest.approx(1 - math.exp(-rate))
    assert table["warnings"][0].startswith(f"Female, 1950: At age {table['ages'][-1] + 1} ")
    assert min(table["basis"]["female"]["q"][90:]) > 0.1
