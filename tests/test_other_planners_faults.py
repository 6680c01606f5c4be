"""Faults that planners are known for. Markup in a name is tested wherever names appear."""

import re

import pytest

from core import api
from core.errors import FileError
from core.files import atomic
from core.files.assumption_file import write_assumptions
from core.files.client_export import write_clients
from core.files.client_file import write_client
from core.household.client import Client
from core.numerics.progress import Progress
from core.registry import MODELS, model_named
from core.report.workbook import write_result
from core.text.formatting import Formatter
from tests.support import RETIREE, SAVER, pdf_pages, present

CLIENT = SAVER | {"paths": 200, "trees": 1, "stage_years": [10, 10], "current_fee": 0.01}
CLIENT |= {"bequest_threshold": None}
CLIENT_MODELS = [model.name for model in MODELS if model.inputs is Client]


def numbers_in(value, path=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers_in(item, (*path, key))
    elif isinstance(value, float):
        yield path, value


@pytest.mark.parametrize("model", CLIENT_MODELS)
def test_every_amount_in_future_money_is_todays_times_a_price_index(model):
    """An amount is whatever doubles when all the client's money does."""
    doubled = {name: 2 * CLIENT[name] for name in ("savings", "salary", "state_pension")}
    today, richer, future = (
        dict(numbers_in(api.run(model, CLIENT | change)))
        for change in ({}, doubled, {"money_terms": "future"})
    )
    due_today = re.compile(
        r"gain.*|guarantee_price|savings|worth|heirs_now|forfeit|contribution_cost"
    )
    for path, value in today.items():
        if "next_year" in path:  # The card is always in next year's money.
            assert future[path] == pytest.approx(value), path
        elif abs(value) > 1e-9 and richer[path] == pytest.approx(2 * value, rel=0.01):
            years = round(
                next((n for n in range(75) if future[path] == pytest.approx(value * 1.02**n)), -1)
            )
            is_todays = 0 in path[1:] or due_today.fullmatch(str(path[-1]))
            assert years > 0 or (years == 0 and is_todays), path
        elif "price_index" not in path:
            assert future[path] == pytest.approx(value), path


@pytest.mark.parametrize("terms", ["today", "future"])
@pytest.mark.parametrize(("client", "year"), [(SAVER, 20), (RETIREE, 0)])
def test_the_first_income_is_one_figure_everywhere(client, year, terms, tmp_path):
    client = client | {"money_terms": terms}
    income, shown = (
        api.run("lifetime-plan", client)["income"]["p50"][year],
        present("lifetime-plan", client),
    )
    text, chart = Formatter().money(income), shown.charts[0]
    assert text in shown.headline
    assert next(mark for mark in chart.marks if mark.label == "Median").y[0] == income
    assert text in chart.table.row_text(0, Formatter())
    assert shown.tables[0].row_text(year, Formatter())[:2] == ["65", text]
    api.write_report(client, tmp_path / "report.pdf")
    summary, years_ahead, *_ = pdf_pages(tmp_path / "report.pdf")
    assert shown.headline in summary
    assert f"65 {text} " in years_ahead


def test_ten_per_cent_of_a_gross_salary_of_40000_adds_4000():
    flat = {"assets": [{"name": name, "expected_return": 0, "volatility": 0} for name in "AB"]}
    market = flat | {"correlations": [[1, 0], [0, 1]], "safe_rate": 0}
    client = {
        "salary": 40_000,
        "contribution_rate": 0.1,
        "death_sum": "savings",
        "assumptions": market,
    }
    assert api.run("lifetime-plan", client)["savings"]["p50"][1] == pytest.approx(4000)
    assert Client.declarations()["salary"].label == "Gross salary"


def result(path):
    answer = model_named("objectives").answer(
        model_named("objectives").inputs(), Formatter(), Progress()
    )
    write_result(path, answer, [], Formatter())


EXPORTS = {
    "report.pdf": lambda path: api.write_report(CLIENT, path),
    "client.json": lambda path: write_client(path, Client()),
    "set.json": lambda path: write_assumptions(path, Client().assumptions),
    "book.csv": lambda path: write_clients(path, [Client()], "en_GB", Progress()),
    "book.xlsx": lambda path: write_clients(path, [Client()], "en_GB", Progress()),
    "result.csv": result,
    "result.xlsx": result,
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_that_cannot_be_written_says_so_and_spoils_nothing(name, tmp_path, monkeypatch):
    with pytest.raises(FileError, match="No such file"):
        EXPORTS[name](tmp_path / "missing" / name)

    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(atomic.os, "fsync", full)
    with pytest.raises(FileError, match="No space left"):
        EXPORTS[name](tmp_path / name)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(name, "earlier")]
