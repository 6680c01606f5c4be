"""The aim is 100 reports in 12 s on two cores, and no more memory for 1,000.

REPORTS=1000 sets the number. `--benchmark-json` records the peak memory after each tenth.
"""

import os
import sys

import pytest

from core.household.client import Client
from core.numerics.progress import Progress
from core.report.batch import write_reports

COUNT = int(os.environ.get("REPORTS", "100"))


def client_number(number):
    return Client(
        name=f"Client {number}",
        age=25 + number * 7 % 50,
        savings=20_000 + 1_000 * number,
        salary=30_000 + 100 * number,
        risk_aversion=2 + number % 7,
    )


def test_a_yearly_review(benchmark, tmp_path):
    resource = pytest.importorskip("resource")
    megabyte = 2**20 if sys.platform == "darwin" else 2**10
    peaks = benchmark.extra_info["peak_megabytes"] = []

    def note_memory(number, _path, _report):
        if (number + 1) % max(COUNT // 10, 1) == 0:
            peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // megabyte)

    def write(count, on_written=None):
        return write_reports(
            range(count), client_number, tmp_path, "en_GB", Progress(), on_written=on_written
        )

    write(1)  # Loads the kernels.
    assert benchmark.pedantic(write, (COUNT, note_memory), rounds=1) == []
    assert len(list(tmp_path.glob("*.pdf"))) == COUNT + 1
    print("Peak memory in MB after each tenth:", *peaks)
