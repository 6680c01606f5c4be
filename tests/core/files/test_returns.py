import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.assumptions.history import built_in_history
from core.errors import FileError
from core.files.client_file import read_client
from core.files.returns.reading import read_history

SWEDEN = built_in_history("sweden")
NAMES = ("stocks", "bonds", "inflation", "cash")
RATES = np.array([getattr(SWEDEN, name) for name in NAMES]).T
FORMS = {
    "fractions": lambda rates: rates,
    "per cent": lambda rates: 100 * rates,
    "factors": lambda rates: 1 + rates,
    "levels": lambda rates: 100 * np.cumprod(1 + rates, axis=0),
}


@pytest.fixture
def read(tmp_path):
    def read(rows, headings="Year,Stocks,Bonds,Inflation,Cash", first=1875, change=str):
        lines = [",".join(map(str, [first + at, *row])) for at, row in enumerate(rows)]
        (tmp_path / "own.csv").write_text(change("\n".join([headings, *lines])), "utf-8")
        return read_history(tmp_path / "own.csv")

    return read


def rates_of(history):
    return np.array([getattr(history, name) for name in NAMES]).T


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("first", range(0, 100, 7))
def test_any_forty_years_in_any_form_are_read_rightly_or_refused(read, form, first):
    rates = RATES[first:][:40]
    try:
        history, notes = read(FORMS[form](rates))
    except FileError:
        assert form in ("factors", "levels")
        return
    assert_allclose(rates_of(history), rates[form == "levels" :], atol=1e-9)
    assert bool(notes) == (form in ("factors", "levels"))


def test_each_column_has_its_own_form(read):
    forms = ("levels", "fractions", "per cent", "levels")
    columns = [FORMS[form](RATES[70:, at]) for at, form in enumerate(forms)]
    history, notes = read(
        np.array(columns).T, "Anno,Azioni (indice),Obbligazioni,Inflazione %,Liquidità"
    )
    assert_allclose(rates_of(history), RATES[71:], atol=1e-9)
    assert len(notes) == 2


def test_a_table_as_an_office_saves_it(read):
    def saved(text):
        heading, *rows = text.replace(",", ";").replace(".", ",").splitlines()
        return "\n".join(["Markets;;;;", "", heading, *reversed(rows), "Average;5;4;3;2"])

    history, _ = read([[f"{100 * rate:.4f} %" for rate in row] for row in RATES], change=saved)
    assert_allclose(rates_of(history), RATES, atol=1e-6)
    assert history.title == "own"


def test_a_gap_is_never_filled(read):
    rows = RATES.tolist()
    rows[10][0], rows[20][2] = "", "n/a"
    history, notes = read(rows, change=lambda text: text.replace("\n1905,", "\nNotes,"))
    assert sorted(set(history.span) - set(history.years)) == [1885, 1895, 1905]
    assert "missing for 1885, 1895, 1905" in notes[0]
    levels = FORMS["levels"](RATES[70:]).tolist()
    levels[5][1] = ""
    assert sorted(set(range(1876, 1890)) - set(read(levels)[0].years)) == [1880, 1881]


@pytest.mark.parametrize(("form", "other"), [("fractions", "per cent"), ("per cent", "fractions")])
@pytest.mark.parametrize("where", [np.s_[50:51], np.s_[60:], np.s_[40:90, 0], np.s_[::2, 2]])
def test_per_cent_mixed_with_fractions_is_refused(read, form, other, where):
    rows = FORMS[form](RATES).copy()
    rows[where] = FORMS[other](RATES)[where]
    with pytest.raises(FileError, match=r"(?i)per cent.*fractions|more than one way"):
        read(rows)


def test_per_cent_signs_settle_a_mixture(read):
    rows = [[f"{100 * r}%" if at % 2 else r for r in row] for at, row in enumerate(RATES)]
    assert_allclose(rates_of(read(rows)[0]), RATES, atol=1e-9)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("Stocks", "Real stocks", "must be nominal"),
        ("Bonds", "Bond yield", "not yields"),
        ("Cash", "Equities", "Keep one"),
        ("\n1880,", "\n1879,", "Rows 6 and 7 are both for 1879"),
        ("\n1880,", "\n188,", "In row 7, .* is not a year"),
        ("\n1880,", "\n1880,up ", "In row 7: .* is not a number"),
    ],
)
def test_a_wrong_table_is_refused_with_the_cause(read, old, new, reason):
    with pytest.raises(FileError, match=reason):
        read(RATES, change=lambda text: text.replace(old, new))


def test_a_client_file_may_name_the_table(read, tmp_path):
    history, _ = read(RATES)
    (tmp_path / "client.json").write_text(json.dumps({"history": "own.csv"}))
    assert read_client(tmp_path / "client.json")[0].history == history
