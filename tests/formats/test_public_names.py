"""What scripts may rely on. A release can add names, but cannot take one away."""

import inspect
import tomllib
from pathlib import Path

import pytest

import main
from core import api
from core.household.client import Client
from core.registry import model_named

NAMES = tomllib.loads((Path(__file__).parent / "public_names.toml").read_text("utf-8"))
_READING = "--encoding --decimal-mark --date-order"
_QUICK_CLIENT = {"age": 60, "savings": 50_000, "paths": 100, "trees": 1, "stage_years": [2]}


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ([], "models run report check paper-tables --version"),
        (["run"], f"MODEL [FILE] {_READING}"),
        (["report"], f"FILE -o --output --locale --paper --firm --language {_READING}"),
    ],
)
def test_commands_and_flags(command, words, capsys):
    with pytest.raises(SystemExit):
        main.main([*command, "--help"])
    assert set(words.split()) <= set(capsys.readouterr().out.replace(",", " ").split())


def test_the_python_api():
    names = {"FileError", "InputError", "UserError", "model_names", "run", "write_report"}
    assert names | {"table", "run_table"} <= set(api.__all__)
    assert set(NAMES["models"]) <= set(api.model_names())
    assert list(inspect.signature(api.run).parameters)[:2] == ["model", "inputs"]
    assert list(inspect.signature(api.write_report).parameters)[:3] == ["inputs", "path", "locale"]
    assert {"firm", "language"} <= set(inspect.signature(api.write_report).parameters)
    with pytest.raises(api.UserError) as caught:
        api.run("lifetime-plan", {"savings": -1})
    assert (caught.value.field, caught.value.reason) == ("savings", "Cannot be negative.")


@pytest.mark.parametrize("model", NAMES["models"])
def test_inputs_and_result_keys(model):
    pinned, inputs = NAMES["models"][model], model_named(model).inputs
    assert set(pinned.get("inputs", NAMES["client"]).split()) <= set(inputs.model_fields)
    result = api.run(model, _QUICK_CLIENT if inputs is Client else {})
    assert set(pinned["keys"].split()) <= set(result)
