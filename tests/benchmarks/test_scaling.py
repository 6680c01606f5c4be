"""Ten times the flows, rows, years or paths, and input past a limit. Run it with `-s`."""

import numpy as np
import pytest

from core import api
from core.errors import UserError
from core.files.client_table import Reading
from core.files.clients import read_clients
from core.files.returns.reading import read_history
from tests.benchmarks.clients import CLIENTS
from tests.benchmarks.test_peers import seconds

COUPLE = dict(CLIENTS["couple"])


def with_flows(count, _):
    flows = [
        {"kind": ("income", "windfall", "expense")[n % 3], "amount": 500, "from_age": 66 + n % 20}
        for n in range(count)
    ]
    return lambda: api.run("lifetime-plan", COUPLE | {"flows": flows})


def with_paths(count, _):
    return lambda: api.run("lifetime-plan", dict(CLIENTS["given shape"]) | {"paths": count})


def with_rows(count, folder):
    path = folder / f"{count}.csv"
    rows = (f"Client {n},{25 + n % 50},{1000 + n}" for n in range(count))
    path.write_text("\n".join(["name,age,savings", *rows]))
    return lambda: read_clients(path, Reading())


def with_years(count, folder):
    path, random = folder / f"{count}.csv", np.random.default_rng(1)
    returns = random.normal([0.07, 0.03, 0.02], [0.15, 0.06, 0.01], (count, 3))
    rows = (f"{1601 + n},{a:.4f},{b:.4f},{c:.4f}" for n, (a, b, c) in enumerate(returns))
    path.write_text("\n".join(["year,stocks,bonds,inflation", *rows]))
    retiree = {"age": 65, "savings": 300_000, "history_years": 20}
    return lambda: api.run("history", retiree | {"history": read_history(path)[0]})


@pytest.mark.parametrize(
    ("work", "usual", "too_many"),
    [
        (with_flows, 5, 100_000),
        (with_paths, 10_000, 10**9),
        (with_rows, 1000, 500_000),
        (with_years, 40, 100_000),
    ],
)
def test_ten_times_as_much(tmp_path, work, usual, too_many):
    few, many = (seconds(work(count, tmp_path), 3) for count in (usual, 10 * usual))
    too_much = work(too_many, tmp_path)

    def refused():
        with pytest.raises(UserError):
            too_much()

    print(
        f"\n{work.__name__}: {1000 * few:.0f} ms, ten times {1000 * many:.0f} ms "
        f"({many / few:.1f}); {too_many:,} refused in {1000 * seconds(refused, 1):.0f} ms"
    )
