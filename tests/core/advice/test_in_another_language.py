"""The consultation under a catalogue that brackets every text it is asked for."""

import gettext
import importlib

import pytest

from core.assumptions.countries.catalogue import country_in
from core.numerics.progress import Progress
from core.text import translation
from core.text.formatting import Formatter
from tests.support import typed_client

MODELS = [
    *("plan", "gap", "tree", "advice.options", "advice.longevity", "advice.sensitivity"),
    *("advice.stress_tests", "advice.what_ifs", "advice.goal_seek", "advice.history"),
]


class Bracketing(gettext.NullTranslations):
    def gettext(self, message):
        return f"«{message}»"

    def ngettext(self, one, many, count):
        return self.gettext(one if count == 1 else many)

    def pgettext(self, context, message):
        return self.gettext(message)


@pytest.fixture(autouse=True)
def catalogue(monkeypatch):
    catalogues = {"en": gettext.NullTranslations(), "xx": Bracketing()}
    monkeypatch.setattr(translation, "_catalogue", catalogues.__getitem__)
    monkeypatch.setattr(translation, "languages", lambda: list(catalogues))


def texts_of(shown):
    yield from (shown.headline, *shown.explanation, *shown.warnings)
    for panel in shown.panels:
        yield from (panel.title, *(figure.label for figure in panel.figures))
    for chart in shown.charts:
        yield from (chart.title, chart.description, chart.group)
        yield from (mark.label for mark in chart.marks)
    for table in (*shown.tables, *(chart.table for chart in shown.charts)):
        yield from (table.title, table.note, table.group, *(each.title for each in table.columns))


@pytest.mark.parametrize("name", MODELS)
def test_the_words_follow_the_language_and_the_record_does_not(name):
    model = importlib.import_module(f"core.{name}.model")
    presenter = importlib.import_module(f"core.{'plan_view' if name == 'plan' else name}.presenter")
    client = typed_client("italy", age=62, savings=150_000, paths=200, trees=1, stage_years=[5])
    in_english = presenter.record(model.compute(client, Progress()))
    with translation.in_language("xx"):
        result = model.compute(client, Progress())
        shown = presenter.present(result, Formatter())
        assert presenter.record(result) == in_english
    assert [text for text in texts_of(shown) if text and not text.startswith("«")] == []


def test_a_country_named_in_another_language_brings_its_currency(monkeypatch):
    monkeypatch.setattr(Bracketing, "gettext", lambda _, text: text.replace("Denmark", "Danimarca"))
    assert country_in("Danimarca") == "denmark"
    assert type(typed_client()).read({"country": "Danimarca"}).currency == "DKK"


@pytest.mark.parametrize(
    ("country", "years", "name"),
    [
        (None, 1, "Over 1 year"),
        ("denmark", 10, "Ratepension, 10 years"),
        ("italy", 1, "Durata definita, 1 year"),
    ],
)
def test_a_term_is_named_with_the_right_number(country, years, name):
    assert typed_client(country).rules.term_name(years) == name
