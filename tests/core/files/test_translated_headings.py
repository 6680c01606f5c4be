import errno
import os
from collections import defaultdict

import pytest

from core.files.client_columns import labels
from core.files.client_columns.headings import headings_of
from core.files.client_table import Reading, read_client_table
from core.files.system_errors import system_reason
from core.household.client import Client
from core.numerics.progress import Progress
from core.text import translation
from core.text.letters import words_in
from core.text.translation import in_every_language, in_language, languages, tr

DECLARED = Client.declarations()
MADE_UP = {
    DECLARED["salary"].label: "Paga mensilmente sommata",
    DECLARED["savings"].label: "Gruzzolo",
    DECLARED["risk_aversion"].label: "Timore",
    DECLARED["bequest_threshold"].label: "Soglia",
    DECLARED["bequest_threshold"].blank: "Da calcolare",
    DECLARED["income_floor"].label: "Minimo",
    DECLARED["essential_spending"].label: "Minimo",
    DECLARED["notes"].label: "Nominativo",
    "Permission denied": "Permesso negato",
}


@pytest.fixture
def made_up_italian(tmp_path, monkeypatch):
    entries = {"": "Content-Type: text/plain; charset=utf-8\\n"} | MADE_UP
    text = "".join(f'msgid "{english}"\nmsgstr "{own}"\n\n' for english, own in entries.items())
    (tmp_path / "it.po").write_text(text, "utf-8")
    monkeypatch.setattr(translation, "CATALOGUES", tmp_path)
    caches = (translation._catalogue, labels._inputs_by_label)
    for cache in caches:
        cache.cache_clear()
    yield
    for cache in caches:
        cache.cache_clear()


def table_of(tmp_path, text):
    (tmp_path / "clients.csv").write_text(text, "utf-8")
    return read_client_table(tmp_path / "clients.csv", Reading())


@pytest.mark.parametrize("language", languages())
def test_a_label_in_any_language_heads_its_own_input(language):
    owners = defaultdict(set)
    for name, declaration in DECLARED.items():
        for label in in_every_language(declaration.label):
            owners["".join(words_in(label))].add(name)
    with in_language(language):
        shown = {name: tr(declaration.label) for name, declaration in DECLARED.items()}
    misread = {}
    for name, label in shown.items():
        [heading] = headings_of([label])
        if len(owners["".join(words_in(label))]) == 1 and heading.name != name:
            misread[name] = label, heading.name
    assert not misread


@pytest.mark.parametrize("language", ["en", "it"])
def test_a_table_of_translated_labels_is_read_in_any_window(made_up_italian, tmp_path, language):
    headings = "GRUZZOLO (GBP);Paga mensilmente sommata;Timore;Soglia"
    text = f"Cliente\n{headings}\n9000;30000;4;da calcolare\n"
    with in_language(language):
        [record] = table_of(tmp_path, text).records(Progress())
    assert record.error is None
    assert record.values == {
        "savings": 9000,
        "currency": "GBP",
        "salary": 30_000,
        "risk_aversion": 4,
        "bequest_threshold": None,
    }


def test_a_column_of_languages_is_read_only_if_reports_come_in_them(tmp_path):
    for heading in ("Language", "Lingua", "Sprog"):
        assert table_of(tmp_path, f"name;{heading}\nRossi;en\n").headings[1].name == "language"
        assert table_of(tmp_path, f"name;{heading}\nRossi;Welsh\n").ignored == [heading]


def test_a_shared_label_is_not_guessed_and_the_vocabulary_comes_first(made_up_italian):
    headings = headings_of(["Minimo", "Nominativo", "Gruzzolo del coniuge"])
    assert [heading.name for heading in headings] == [None, "name", "partner_savings"]


def test_known_headings_need_no_catalogue(made_up_italian, tmp_path):
    table = table_of(tmp_path, "Clienti di marzo\nNominativo;Età;RAL\nRossi;50;30000\n")
    assert table.records(Progress())[0].values == {"name": "Rossi", "age": 50, "salary": 30_000}
    assert labels._inputs_by_label.cache_info().currsize == 0


@pytest.mark.parametrize(
    "heading", ["Salary (weekly)", "Stipendio (settimanale)", "Løn (ugentlig)"]
)
def test_a_weeks_pay_is_known_in_each_language(tmp_path, heading):
    [record] = table_of(tmp_path, f"name;{heading}\nRossi;600\n").records(Progress())
    assert record.values["salary"] == 31_200


def test_the_systems_common_reasons_are_translated(made_up_italian):
    denied, rare = (OSError(code, os.strerror(code)) for code in (errno.EACCES, errno.EMLINK))
    assert system_reason(denied) == "Permission denied"
    with in_language("it"):
        assert (system_reason(denied), system_reason(rare)) == ("Permesso negato", rare.strerror)
