import json
import subprocess
import sys
from pathlib import Path

import pytest

from core import api
from main import main
from tests.support import RETIREE, pdf_pages

ROOT = Path(__file__).parents[1]


@pytest.fixture
def command(capsys):
    def run(*arguments):
        return main([str(each) for each in arguments]), *capsys.readouterr()

    return run


@pytest.fixture
def client_path(tmp_path):
    path = tmp_path / "client.json"
    path.write_text(json.dumps(RETIREE | {"name": "Anna"}))
    return path


def test_models_lists_one_to_a_line(command):
    _, output, _ = command("models")
    assert [line.split()[0] for line in output.splitlines()] == api.model_names()


@pytest.mark.parametrize(
    ("model", "keys"),
    [
        ("lifetime-plan", {"ages", "allocation", "income", "death_sum", "savings"}),
        (
            "closed-form",
            {"ages", "allocation", "income", "death_sum", "savings", "withdrawal_rate"},
        ),
        ("pension-gap", {"old_pension", "new_pension", "required_return", "total_pension"}),
    ],
)
def test_one_client_file_serves_every_model(command, client_path, model, keys):
    status, output, errors = command("run", model, client_path)
    assert (status, errors) == (0, "")
    assert keys <= set(json.loads(output))
    assert json.loads(output) == api.run(model, RETIREE) | {"name": "Anna"}


def test_paper_tables_prints_all_ten_cases(command):
    status, output, _ = command("paper-tables")
    cases = [line[:11] for line in output.splitlines() if line.startswith("Table ")]
    assert status == 0
    assert cases == [f"Table {table} ({case})" for table in (2, 3) for case in "abcde"]


@pytest.mark.parametrize("model", api.model_names())
def test_every_model_runs_on_its_defaults(command, model):
    status, output, _ = command("run", model)
    assert status == 0
    assert json.loads(output) == api.run(model)


@pytest.mark.parametrize(("field", "value"), [("age", 7), ("savngs", 1), ("income_floor", 1e6)])
def test_bad_input_is_one_line_that_names_file_and_field(command, client_path, field, value):
    client_path.write_text(json.dumps(RETIREE | {field: value}))
    for arguments in (("run", "lifetime-plan"), ("report", "-o", client_path.with_suffix(".pdf"))):
        status, output, errors = command(*arguments, client_path)
        assert (status, output, errors.count("\n")) == (2, "", 1)
        assert f"client.json: {field}: " in errors


def test_an_unknown_model_suggests_the_nearest(command):
    status, _, errors = command("run", "pension-gapp")
    assert status == 2
    assert "Did you mean pension-gap?" in errors


def test_a_table_gives_a_list(command, tmp_path):
    (tmp_path / "two.csv").write_text("name;age;state pension\nA;30;9000\nB;50;12000\n")
    _, output, _ = command("run", "pension-gap", tmp_path / "two.csv")
    assert [(r["name"], r["new_pension"]) for r in json.loads(output)] == [
        ("A", 9000),
        ("B", 12000),
    ]


def test_one_bad_client_does_not_stop_a_folder_of_reports(command, tmp_path):
    (tmp_path / "all.csv").write_text("name,age\nRossi,30\nBad,3\nRossi,60\n")
    status, _, errors = command("report", tmp_path / "all.csv", "-o", tmp_path / "out")
    assert status == 2
    assert "row 3: age" in errors
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"Rossi.pdf", "Rossi (2).pdf"}


def test_doubtful_dates_wait_for_their_order(command, tmp_path):
    (tmp_path / "one.csv").write_text("name,DOB\nRossi,03/04/1970\n")
    status, _, errors = command("run", "closed-form", tmp_path / "one.csv")
    assert status == 2
    assert "row 2: date_of_birth" in errors
    assert "date order" in errors
    assert command("run", "closed-form", tmp_path / "one.csv", "--date-order", "day-first")[0] == 0


def test_a_report_follows_the_locale(command, client_path, tmp_path):
    command("report", client_path, "-o", tmp_path / "a.pdf", "--locale", "it_IT")
    assert "36.900 €" in pdf_pages(tmp_path / "a.pdf")[0]


def test_a_report_never_replaces_the_client_file(command, client_path):
    assert command("report", client_path, "-o", client_path)[0] == 2
    assert json.loads(client_path.read_text())["name"] == "Anna"


def modules_after(code):
    script = f"{code}; import sys; print(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()


def test_the_core_never_imports_qt():
    paths = (path.relative_to(ROOT).with_suffix("") for path in (ROOT / "core").rglob("[!_]*.py"))
    names = ", ".join(".".join(path.parts) for path in paths)
    assert not {"PySide6", "pyqtgraph", "gui"} & set(modules_after(f"import {names}"))


def test_the_window_does_not_wait_for_the_heavy_libraries():
    assert not {"numba", "scipy", "pyqtgraph", "typst"} & set(
        modules_after("import gui.shell.application")
    )


@pytest.mark.skipif(sys.platform == "win32", reason="There is no /dev/stdin.")
@pytest.mark.parametrize(
    ("values", "words"), [(RETIREE, "Your pension plan"), ({"study": "buyout"}, "Buy-out")]
)
def test_a_report_can_be_made_from_piped_json(tmp_path, values, words):
    arguments = [ROOT / "main.py", "report", "/dev/stdin", "-o", tmp_path / "report.pdf"]
    subprocess.run([sys.executable, *arguments], input=json.dumps(values), text=True, check=True)
    assert pdf_pages(tmp_path / "report.pdf")[0].startswith(words)
