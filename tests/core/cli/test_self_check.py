import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from core import api
from core.cli import self_check
from core.cli.check_values import CHECK_VALUES

MAIN = Path(__file__).parents[3] / "main.py"


def test_the_self_check_passes_and_covers_every_model():
    done = subprocess.run([sys.executable, MAIN, "check"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    for part in (*api.model_names(), "the window", "a PDF", "an encrypted book"):
        assert f"ok      {part}" in done.stdout


def test_a_wrong_figure_fails_it_without_stopping_the_rest(capsys):
    right = CHECK_VALUES["objectives"]
    checks = [
        (name, partial(each.check, "objectives"))
        for name, each in (("a", replace(right, expected=0.5)), ("b", right))
    ]
    assert self_check.run(checks) == 1
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()][:2] == [
        "FAILED",
        "ok",
    ]
