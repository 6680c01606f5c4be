import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from core import api
from tests.support import RETIREE, SAVER


def test_a_table_holds_the_results_series_by_age():
    record, table = api.run("lifetime-plan", RETIREE), api.table("lifetime-plan", RETIREE)
    assert (table.index.name, table.index.tolist()) == ("age", record["ages"])
    assert table["income.p5"].tolist() == record["income"]["p5"]
    assert table.loc[65, "income.mean"] == pytest.approx(36_910, abs=50)
    assert table.loc[65, "allocation.Bonds"] == record["allocation"][0][1]
    assert set(table.dtypes.map(str)) == {"float64"}


def test_parts_with_their_own_ages_are_joined():
    variants = [{"name": "Older", "inputs": {"age": 70}}]
    table = api.table("what-ifs", RETIREE | {"variants": variants})
    assert table["plan.income.p50"].first_valid_index() == 65
    assert table["variants.Older.income.p50"].first_valid_index() == 70


@pytest.mark.parametrize(
    ("model", "column"),
    [
        ("closed-form", "withdrawal_rate"),
        ("pension-gap", "fund.p50"),
        ("longevity", "survival"),
        ("mortality-law", "q"),
        ("retirement-time", "by_age.consumption"),
    ],
)
def test_other_models_by_age(model, column):
    assert api.table(model)[column].notna().any()


def test_a_model_with_nothing_by_age_says_so():
    with pytest.raises(api.InputError, match="buyout has no result by age"):
        api.table("buyout")


def test_a_frame_of_clients_gives_each_ones_key_figures():
    clients = [RETIREE | {"name": "Ann"}, SAVER | {"date_of_birth": pd.NaT, "sex": None}]
    found = api.run_table("lifetime-plan", pd.DataFrame(clients, index=["k7", "k2"]))
    assert (found.index.tolist(), found["name"].tolist()) == (["k7", "k2"], ["Ann", ""])
    saver = api.run("lifetime-plan", SAVER)
    assert found["payout_age"].tolist() == [65, 65]
    assert found.loc["k2", "income.p5"] == saver["income"]["p5"][20]
    assert found.loc["k2", "expected_age"] == saver["expected_age"]


def test_a_frame_of_a_studys_inputs_and_an_empty_one():
    found = api.run_table("buyout", pd.DataFrame({"funding_level": [0.7, 0.9]}))
    assert found["stock_weight"][1] == api.run("buyout", {"funding_level": 0.9})["stock_weight"]
    assert api.run_table("lifetime-plan", pd.DataFrame({"age": []})).empty


def test_a_wrong_row_or_a_repeated_column_is_named():
    with pytest.raises(api.InputError, match="savings: In row b: Cannot be negative"):
        api.run_table("closed-form", pd.DataFrame({"savings": [1, -1]}, index=["a", "b"]))
    with pytest.raises(api.InputError, match="age: Is given twice"):
        api.run_table("closed-form", pd.DataFrame([[50, 60]], columns=["age", "age"]))


def test_the_first_plan_reaches_the_screen_without_pandas(tmp_path):
    program = """
import sys
from pathlib import Path
from gui.shell.self_check import check_window

for step in check_window(Path(sys.argv[1])):
    if step == "the first plan":
        print("pandas" in sys.modules)
        break
"""
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", program, tmp_path], cwd=root, capture_output=True)
    assert done.stdout.strip() == b"False", done.stderr
