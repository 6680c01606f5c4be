import json

import numpy as np
import pytest

from core.errors import InputError
from core.files.experience_file import read_experience
from core.mortality.expectancy.survival import Survival
from core.numerics.progress import Progress
from core.registry import model_named
from core.report.model_section import model_section
from core.text.formatting import Formatter

MODEL = model_named("life-expectancy")


def run(**values):
    record = MODEL.run(MODEL.inputs.read(values))
    return json.loads(json.dumps(record, allow_nan=False))


@pytest.fixture
def denmark(shared_data):
    return shared_data / "hmd" / "DNK.Deaths_1x1.txt"


def small_file(folder, name="small.csv", years=(2000, 2001, 2002), deaths=10, without=()):
    rows = [
        f"{year},{age},{deaths * (age + 1) - (year - 2000)},100"
        for year in years
        for age in range(3)
        if (year, age) not in without
    ]
    (folder / name).write_text("\n".join(["year,age,deaths,exposure", *rows]))
    return folder / name


@pytest.mark.parametrize(
    ("sex", "expectancies", "infant_kernels", "improvements", "reaching_80"),
    [
        ("female", [53.4, 71.5, 77.2, 77.8, 80.5], [6.9, 4.6, 0.8], [3.1, 4.4, 4, 1.8, 0.5], 0.6),
        ("male", [50.1, 69.1, 71.2, 72.7, 75.9], [8, 5.7, 1.1], [2.9, 3.8, 3, 1.8, 0.7], 0.46),
    ],
)
def test_published_figures(denmark, sex, expectancies, infant_kernels, improvements, reaching_80):
    result = run(data=denmark, sex=sex)
    by_year = np.array(result["by_year"][0]["life_expectancy"])
    years = np.array([1900, 1950, 1980, 1995, 2006])
    assert by_year[years - 1835].tolist() == pytest.approx(expectancies, abs=0.05)
    assert result["chance_of_reaching"]["80"] == pytest.approx(reaching_80, abs=0.005)
    early = run(data=denmark, sex=sex, first_year=1900, last_year=1950)["median_improvement"]
    assert [100 * fall for fall in early.values()] == pytest.approx(improvements, abs=0.06)
    experience = read_experience(denmark, sex)
    means = [
        np.nanmean(Survival(experience.window(0, 99, *span).rates).point_kernel[0])
        for span in ((1835, 1899), (1900, 1949), (1950, 2006))
    ]
    assert means == pytest.approx(infant_kernels, abs=0.07)


def test_danish_women_in_2006(denmark):
    result = run(data=denmark, sex="female")
    found = [
        result["life_expectancy"],
        result["age_at_death"][65] - 65,
        sum(result["kernel"]),
        result["kernel"][80],
        result["first_order_gain"],
        result["exact_gain"],
        result["gain"],
        result["factor"],
    ]
    expected = [80.478, 18.999, 9.872, 0.2545, 0.733, 0.772, 8.968, 0.977]
    assert found == pytest.approx(expected, abs=0.002)
    assert result["adult_peak"] == 79
    assert [history["name"] for history in result["by_year"]] == ["Denmark, women", "Denmark, men"]


@pytest.mark.parametrize(
    ("values", "by_group"),
    [
        ({}, [1.615, 0.485, 0.203, 0.308, 0.459, 0.673, 0.716, 1.349, 1.813, 1.195, 0.153]),
        (
            {"method": "two-table"},
            [1.705, 0.420, 0.193, 0.305, 0.423, 0.646, 0.684, 1.366, 1.896, 1.186, 0.144],
        ),
        ({"from_age": 65, "age_groups": "65-74; 75-84; 85-99"}, [1.905, 2.184, 0.847]),
    ],
)
def test_danish_womens_gain(denmark, values, by_group):
    result = run(data=denmark, sex="female", **values)
    assert result["by_group"] == pytest.approx(by_group, abs=0.002)
    assert sum(result["by_group"]) == pytest.approx(result["gain"])
    assert sum(period["gain"] for period in result["periods"]) == pytest.approx(result["gain"])


def test_two_countries(denmark):
    italy = denmark.with_name("ITA.Deaths_1x1.txt")
    result = run(data=denmark, second_data=italy, sex="female")
    alone = run(data=italy, sex="female")["life_expectancy"]
    assert result["gain"] == pytest.approx(alone - 80.478, abs=0.002)
    assert result["method"] == "two-table"


def test_the_sample_says_that_it_is_synthetic_and_compares_the_sexes():
    result = run(sex="male", second_sex="female")
    assert result["synthetic"]
    assert "synthetic" in result["warnings"][0]
    assert result["gain"] == run(sex="female")["life_expectancy"] - result["life_expectancy"]


def test_given_rates():
    result = run(
        death_rates=[0.1, 0.2, 0.4], second_death_rates=[0.05, 0.2, 0.3], age_groups=[0, 1, 2]
    )
    assert result["life_expectancy"] == pytest.approx(2.382304, abs=1e-6)
    assert result["by_group"] == pytest.approx([0.097891, 0, 0.030196], abs=1e-6)


def test_earlier_rates_do_not_matter():
    assert run(death_rates=[9, 0.2, 0.4], from_age=1) == run(
        death_rates=[0.2, 0.4], rates_first_age=1
    )


def test_a_cut_for_each_age():
    result = run(death_rates=[0.1, 0.2, 0.4], relative_cut=[0.5, 0, 0.25])
    assert result["exact_gain"] == pytest.approx(2.510391 - 2.382304, abs=1e-6)


def test_a_pool_adds_up_those_with_data(tmp_path):
    first = small_file(tmp_path)
    small_file(tmp_path, "other.csv", years=(2001, 2002), deaths=20)
    start, end = run(data=first, further_data=["other.csv"], pool=True)["tables"]
    assert start["kernel"] == pytest.approx(Survival(np.array([0.1, 0.2, 0.3])).kernel)
    assert end["kernel"] == pytest.approx(Survival(np.array([0.13, 0.28, 0.43])).kernel)


def test_a_gap_is_named(tmp_path):
    data = small_file(tmp_path, without=[(2001, 1)])
    result = run(data=data)
    assert result["by_year"][0]["life_expectancy"][1] is None
    assert "missing in 2001 at age 1" in result["warnings"][0]
    assert sum(result["by_group"]) == pytest.approx(result["gain"])
    with pytest.raises(InputError, match=r"last_year: .*2001 at age 1"):
        run(data=data, last_year=2001)


def test_no_change_falls_back_to_two_tables(tmp_path):
    data = tmp_path / "flat.csv"
    data.write_text("year,age,deaths,exposure\n2000,0,1,10\n2001,0,2,20")
    result = run(data=data)
    assert (result["method"], result["by_group"]) == ("two-table", [0])
    assert "two-table method was used" in result["warnings"][0]


@pytest.mark.parametrize(
    "groups", [[65, 75, 85], [65, 75, 85, 100], [[65, 74], [75, 84], [85, 99]], "65–74, 75-84, 85+"]
)
def test_ways_to_write_groups(groups):
    assert run(from_age=65, age_groups=groups)["age_groups"] == ["65–74", "75–84", "85–99"]


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"first_year": 1900}, "first_year"),
        ({"first_year": 2019}, "first_year"),
        ({"first_year": 2000, "last_year": 2000}, "last_year"),
        ({"from_age": 100}, "from_age"),
        ({"closing_age": 121}, "closing_age"),
        ({"age_groups": "0-10; 12-99"}, "age_groups"),
        ({"age_groups": "0-10; 11-98"}, "age_groups"),
        ({"relative_cut": [0.1, 0.2]}, "relative_cut"),
        ({"period_breaks": [1940]}, "period_breaks"),
        ({"pool": True}, "pool"),
        ({"data": "nowhere.csv"}, "data"),
        ({"second_data": "nowhere.csv"}, "second_data"),
        ({"death_rates": [-0.1]}, "death_rates"),
        ({"death_rates": [0.1], "second_death_rates": [0.1, 0.2]}, "second_death_rates"),
        ({"second_sex": "male", "method": "mean-kernel"}, "method"),
    ],
)
def test_a_wrong_input_is_named(values, field):
    with pytest.raises(InputError) as raised:
        run(**values)
    assert raised.value.field == field


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"from_age": 99},
        {"second_year": 2019, "relative_cut": -0.2},
        {"age_groups": list(range(100))},
        {"death_rates": [0]},
        {"death_rates": [1000] * 121, "second_death_rates": [0] * 121},
    ],
)
def test_every_kind_of_answer_can_be_drawn(values):
    answer = MODEL.answer(MODEL.inputs.read(values), Formatter(), Progress())
    assert model_section("Life expectancy", answer, [], Formatter())
    assert all(item.group for item in (*answer.charts, *answer.tables))
    assert run(**values)["life_expectancy"] > 0


def test_a_life_table_closes_where_everyone_dies(tmp_path):
    chances = [*(-np.expm1(-0.01 * np.exp(0.1 * np.arange(45)))), 1]
    rows = [f"{age},{q:.12f}" for age, q in enumerate(chances, start=60)]
    (tmp_path / "table.csv").write_text("\n".join(["age,q", *rows]))
    result = run(data=tmp_path / "table.csv")
    assert (result["from_age"], result["closing_age"], result["gain"]) == (60, 105, None)
    assert result["chance_of_reaching"]["70"] == pytest.approx(np.prod(1 - np.array(chances[:10])))


def test_two_years_of_life_tables_agree_with_the_counts_behind_them(shared_data):
    years = {"sex": "male", "first_year": 1980, "last_year": 2010, "closing_age": 100}
    tables = run(data=shared_data / "tables" / "USA.mltper_1x1.txt", **years)
    counts = run(data=shared_data / "hmd" / "USA.Deaths_1x1.txt", method="two-table", **years)
    assert tables["by_group"] == pytest.approx(counts["by_group"], abs=0.02)


def test_a_new_file_clears_what_belonged_to_the_old():
    assert MODEL.inputs.consequences({"data": "new.csv"}, {}) == {"exposures": None, "table": None}


def test_an_annuitants_table_outlives_the_population(shared_data):
    population = shared_data / "tables" / "istat-Italia_2014_Maschi.csv"
    annuitants = shared_data / "tables" / "soa-t2704-ips55-male.xml"
    result = run(data=population, second_data=annuitants, from_age=65, age_groups=[65, 66])
    first_rates = [
        table["point_kernel"][0] / table["life_expectancy"] for table in result["tables"]
    ]
    assert first_rates == pytest.approx(-np.log1p([-0.01158599, -0.006339]))
    assert min(result["by_group"]) > 0
