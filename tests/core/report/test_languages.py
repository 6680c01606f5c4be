import datetime

import pytest
from pypdf import PdfReader

import main
from core import api
from core.errors import InputError
from core.household.client import Client
from core.household.new_clients import new_client
from core.numerics.progress import Progress
from core.report.client import compose
from core.text.dates import in_words
from core.text.translation import in_language

RETIREE = {"age": 67, "savings": 1_234_000, "paths": 200}
SIGNS = {
    "en": ("Page 1 of", "€1,234,000"),
    "it": ("Pagina 1 di", "1.234.000 €"),
    "da": ("Side 1 af", "1.234.000 €"),
}


def check(path, language):
    reader = PdfReader(path)
    text = " ".join(" ".join(page.extract_text() for page in reader.pages).split())
    assert reader.trailer["/Root"]["/Lang"] == language
    assert [sign for sign in SIGNS[language] if sign not in text] == []


@pytest.mark.parametrize("language", SIGNS)
def test_the_api_writes_in_the_clients_language_unless_given_another(tmp_path, language):
    api.write_report(RETIREE | {"language": language}, tmp_path / "own.pdf")
    api.write_report(RETIREE | {"language": "da"}, tmp_path / "given.pdf", language=language)
    check(tmp_path / "own.pdf", language)
    check(tmp_path / "given.pdf", language)


def test_a_table_of_clients_gets_each_report_in_its_own_language(tmp_path, monkeypatch):
    monkeypatch.setenv("LC_ALL", "en_GB.UTF-8")
    table = tmp_path / "clients.csv"
    rows = ["name,age,savings,language", "A,67,1234000,Italiano", "B,67,1234000,dansk"]
    table.write_text("\n".join(rows))
    assert main.main(["report", str(table), "-o", str(tmp_path / "own")]) == 0
    check(tmp_path / "own" / "A.pdf", "it")
    check(tmp_path / "own" / "B.pdf", "da")
    assert main.main(["report", str(table), "-o", str(tmp_path / "it"), "--language", "IT"]) == 0
    check(tmp_path / "it" / "B.pdf", "it")


def test_an_unknown_language_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r'language: "sv" is not one of: en, da, it'):
        api.write_report(RETIREE, tmp_path / "report.pdf", language="sv")


def test_results_do_not_depend_on_the_language():
    assert api.run("lifetime-plan", RETIREE | {"language": "it"}) == api.run(
        "lifetime-plan", RETIREE
    )


def test_a_new_client_takes_the_windows_language_and_an_older_file_stays_english():
    with in_language("da"):
        assert (new_client().language, Client.read({}).language) == ("da", "en")


def test_a_refusal_is_in_the_advisers_language_not_the_clients():
    reasons = set()
    for language in SIGNS:
        client = Client.read(RETIREE | {"income_floor": 1e6, "language": language})
        with pytest.raises(InputError) as refusal:
            compose(client, "en_GB", datetime.datetime.now(), Progress())
        reasons.add(refusal.value.reason)
    assert len(reasons) == 1


@pytest.mark.parametrize(
    ("language", "words"), [("en", "3 May 2027"), ("it", "3 maggio 2027"), ("da", "3. maj 2027")]
)
def test_dates_follow_the_language(language, words):
    with in_language(language):
        assert in_words(datetime.date(2027, 5, 3)) == words
