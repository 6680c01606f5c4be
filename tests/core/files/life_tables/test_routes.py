"""A table on which people of 65 live implausibly long, or briefly, by every way in."""

import json
import math

import pytest

from core import api
from core.errors import FileError, InputError
from core.files.assumption_file import read_assumptions, write_assumptions
from core.files.client_file import example, read_client
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.mortality.basis import BUILT_IN_BASES, built_in_basis
from core.mortality.life_table.plausibility import doubts_about_basis
from tests.core.files.life_tables.samples import AGES, as_text, q

DOUBT = "Life expectancy at 65 comes to"


def force(age):
    return -math.log(1 - q(age))


def written(path, rows):
    path.write_text(as_text(rows))
    return str(path)


@pytest.fixture(params=[0.1, 9])
def table(request, tmp_path):
    rows = [[x, round(-math.expm1(-request.param * force(x)), 6)] for x in AGES]
    return written(tmp_path / "table.csv", [["age", "qx"], *rows])


def set_naming(table, path):
    write_assumptions(path, example("saver").assumptions)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"mortality": table}))
    return path


@pytest.mark.parametrize("model", ["life-table", "life-expectancy"])
def test_the_models_that_show_a_table_warn(table, model):
    assert DOUBT in " ".join(api.run(model, {"data": table})["warnings"])


def test_a_client_or_a_set_that_names_it_is_refused(table, tmp_path):
    for mortality in (table, {"data": table}):
        with pytest.raises(InputError, match=f"mortality: .*table.csv: {DOUBT}"):
            api.run("longevity", {"mortality": mortality})
    with pytest.raises(FileError, match=DOUBT):
        read_assumptions(set_naming(table, tmp_path / "set.json"))


def test_the_other_sex_is_checked_too(tmp_path):
    rows = [["age", "qx men", "qx women"], *([x, q(x), q(x) / 10] for x in AGES)]
    choice = {"data": written(tmp_path / "table.csv", rows), "sex": "male"}
    assert f"female: {DOUBT}".lower() in " ".join(api.run("life-table", choice)["warnings"]).lower()
    with pytest.raises(InputError, match=DOUBT):
        api.run("longevity", {"mortality": choice})


def test_a_named_tables_other_warnings_reach_whoever_opens_the_file(tmp_path):
    rows = [["age", "q"], *([x, 1000 * q(x)] for x in AGES)]
    table, client = written(tmp_path / "table.csv", rows), tmp_path / "client.json"
    client.write_text(json.dumps({"mortality": "table.csv"}))
    expected = ["table.csv: The file states no unit. By their size, the rates are per 1,000."]
    assert read_client(client)[1] == read_clients(client, Reading()).notes == expected
    assert read_assumptions(set_naming(table, tmp_path / "set.json"))[1] == expected


@pytest.mark.parametrize(
    ("model", "choice"),
    [("life-expectancy", {}), ("mortality-fitting", {"model": "lee-carter"})],
)
def test_deaths_and_exposures_out_of_scale_get_the_warning(tmp_path, model, choice):
    rows = [
        [y, x, 1e5 * force(x) * 0.99 ** (y - 2000), 1e6] for y in range(2000, 2020) for x in AGES
    ]
    data = written(tmp_path / "counts.csv", [["year", "age", "deaths", "exposure"], *rows])
    assert f"2019: {DOUBT}" in " ".join(api.run(model, {"data": data} | choice)["warnings"])


def test_typed_rates_get_it_too():
    rates = [force(x) / 10 for x in AGES]
    assert DOUBT in " ".join(api.run("life-expectancy", {"death_rates": rates})["warnings"])


@pytest.mark.parametrize("name", BUILT_IN_BASES)
def test_the_built_in_bases_are_plausible(name):
    assert doubts_about_basis(built_in_basis(name)) == []
