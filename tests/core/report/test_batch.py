import threading

import pytest

from core.errors import FileError
from core.household.client import Client
from core.numerics.progress import Cancelled, Progress
from core.report import batch
from tests.support import RETIREE, pdf_pages

PATIENCE_SECONDS = 300


def client_named(name):
    floor = 1e6 if name == "Poor" else 0
    age = 3 if name == "Child" else 65
    changes = {"name": name, "age": age, "income_floor": floor, "report_sections": (), "paths": 201}
    return Client.read(RETIREE | changes)


def write(names, folder, progress=None, on_written=None):
    return batch.write_reports(
        names, client_named, folder, "en_GB", progress or Progress(), on_written=on_written
    )


def test_bad_clients_do_not_stop_the_rest_and_nothing_is_replaced(tmp_path, monkeypatch):
    def write_or_break(path, client, *others, write_report=batch.write_report):
        return 1 / 0 if client.name == "Odd" else write_report(path, client, *others)

    monkeypatch.setattr(batch, "write_report", write_or_break)
    (tmp_path / "Rossi.pdf").write_text("last year's")
    written = []
    failures = write(
        ["Rossi", "Poor", "Child", "Odd", "ROSSI"],
        tmp_path,
        on_written=lambda _, path, report: written.append((path, report.pdf)),
    )
    assert [name for name, _ in failures] == ["Poor", "Child", "Odd"]
    for (_, reason), cause in zip(failures, ["income_floor", "age", "ZeroDivision"], strict=True):
        assert cause in reason
    assert [path.name for path, _ in written] == ["Rossi (2).pdf", "ROSSI (3).pdf"]
    assert all(path.read_bytes() == pdf for path, pdf in written)
    assert "ROSSI" in pdf_pages(written[1][0])[0]
    assert (tmp_path / "Rossi.pdf").read_text() == "last year's"


@pytest.fixture
def interruption(monkeypatch):
    """Fixes the threads' order: B is written, then A; the rest wait until this event is set."""
    b_written, interrupted = threading.Event(), threading.Event()

    def write_in_turn(path, client, *others, write_report=batch.write_report):
        if client.name != "B":
            assert (b_written if client.name == "A" else interrupted).wait(PATIENCE_SECONDS)
        report = write_report(path, client, *others)
        b_written.set()
        return report

    monkeypatch.setattr(batch, "write_report", write_in_turn)
    return interrupted


@pytest.mark.parametrize("names", ["ABCD", "ABCDEFGHIJ"])
def test_after_a_cancel_every_written_report_has_been_told(tmp_path, interruption, names):
    progress, told = Progress(), []

    def cancel(_name, path, _report):
        told.append(path.name)
        progress.cancel()
        interruption.set()

    with pytest.raises(Cancelled):
        write(list(names), tmp_path, progress, cancel)
    assert told == sorted(path.name for path in tmp_path.iterdir()) == ["A.pdf", "B.pdf"]


def test_a_folder_that_goes_missing_stops_the_batch(tmp_path, interruption):
    folder, told = tmp_path / "reports", []
    with pytest.raises(FileError, match="Cannot be used as a folder"):
        write(["A"], folder)

    def move_the_folder(name, _path, _report):
        told.append(name)
        if name == "A":
            folder.rename(tmp_path / "moved")
            interruption.set()

    folder.mkdir()
    with pytest.raises(FileError, match="Cannot be written"):
        write(list("ABCD"), folder, on_written=move_the_folder)
    assert told == ["A", "B"]
