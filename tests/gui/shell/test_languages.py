import datetime
import re
import string

import pytest
from babel.dates import get_month_names
from babel.messages import Catalog
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from core.advice.annuity_choice import model as annuity_choice
from core.household.attached_studies import AttachedStudy
from core.numerics.progress import Progress
from core.recommendation import model as recommendation
from core.report import client as client_report
from core.report import pdf
from core.text import translation
from core.text.translation import language, languages
from gui.shell.application import Windows
from gui.shell.one_window import OneWindow
from gui.toolkit.language import speak
from gui.toolkit.settings import Settings
from tests.core.text.test_translation import SCRIPT
from tests.gui import tour

GREEK = str.maketrans(string.ascii_letters, "αβψδεφγηιξκλμνοπάρστθωέχυζ" * 2)
HOMES = {"en": "uk", "it": "italy", "da": "denmark"}


@pytest.fixture(autouse=True)
def few_searches(monkeypatch):
    """These tests read words, and the searches are most of a tour's time."""
    monkeypatch.setattr(recommendation, "_MOST_REMEMBERED", 100)
    monkeypatch.setattr(annuity_choice, "_MOST_AGES", 2)


IN_ANY_LANGUAGE = {
    *("Pension", "Desk", "SAINT", "English", "Italiano", "Dansk", "csv"),
    *("EUR", "DKK", "GBP", "USD", "CHF", "NOK", "SEK"),
    "ldrecheck",  # What is Latin of a legal name.
    *get_month_names(locale="it").values(),
}


@pytest.fixture(scope="module")
def pseudo_catalogue(tmp_path_factory):
    """Only what the extraction finds, with no Latin letter outside its placeholders."""

    def greek(text):
        parts = re.split(r"(\{\w*\}|\(\w[\w-]*\.png\))", text)
        return "".join(part if n % 2 else part.translate(GREEK) for n, part in enumerate(parts))

    catalogue = Catalog("da")
    for message in SCRIPT["template"]():
        if message.id:
            text = tuple(map(greek, message.id)) if message.pluralizable else greek(message.id)
            catalogue.add(message.id, text, context=message.context)
    folder = tmp_path_factory.mktemp("pseudo")
    SCRIPT["write"](folder / "it.po", catalogue)
    return folder


@pytest.fixture
def speaking(request, qapp):
    """The window's language. It must be asked for before the `adviser`."""
    speak(getattr(request, "param", "it"))
    yield language()
    speak("en")


@pytest.fixture
def pseudo(pseudo_catalogue, monkeypatch, speaking):
    monkeypatch.setattr(translation, "CATALOGUES", pseudo_catalogue)
    translation._catalogue.cache_clear()
    yield
    translation._catalogue.cache_clear()


def in_latin(texts):
    words = {text: set(re.findall(r"[A-Za-z]{2,}", text)) - IN_ANY_LANGUAGE for text in texts}
    return {text: found for text, found in words.items() if found}


@pytest.mark.parametrize("example", [("italy", "One person"), ("denmark", "A couple")])
def test_no_text_of_the_consultation_bypasses_gettext(pseudo, adviser, tmp_path, example):
    adviser.window.files.load(tour.full_client(*example))
    texts = {text for _ in tour.pages(adviser) for text in tour.texts_in(adviser.window)}
    texts |= {text for _, each in tour.dialogs(adviser, tmp_path) for text in tour.texts_in(each)}
    adviser.go_to("Plan")
    for wrong in ("", "200", "1,5,", "4.5"):
        adviser.type("age", wrong)
        texts |= set(tour.texts_in(adviser.window))
    assert len(texts) > 500
    assert not (found := in_latin(texts)), "\n".join(found)


@pytest.mark.parametrize("country", HOMES.values())
@pytest.mark.parametrize("example", ["One person", "A couple"])
def test_no_text_of_a_report_bypasses_gettext(pseudo, country, example):
    def texts(data):
        if isinstance(data, str):
            yield from re.findall(r">([^<]+)</text>", data) if "<svg" in data else [data]
        elif isinstance(data, dict):
            for key in data.keys() - {"kind", "firm", "language", "page"}:
                yield from texts(data[key])
        elif isinstance(data, list):
            yield from (text for item in data for text in texts(item))

    client = tour.full_client(country, example)
    with translation.in_language("en"):
        document, _ = client_report.compose(client, "en_GB", datetime.datetime.now(), Progress())
    assert not (found := in_latin(texts(pdf._data(document)))), "\n".join(found)


def test_studies_and_research_tabs_are_english_as_a_whole(pseudo, adviser):
    texts = set()
    for visit, name, field in (
        (adviser.study, "payg-mix", "seed"),
        (adviser.longevity, "life-expectancy", None),
        (adviser.longevity, "mortality-law", None),
    ):
        visit(name)
        adviser.page.form.more_button.click()
        adviser.window.draft.edit(savings=adviser.client.savings + 1)
        adviser.wait()
        if field:
            adviser.type(field, "x")
        texts |= set(tour.texts_in(adviser.page))
    assert '"x" is not a number.' in texts
    assert [text for text in texts if re.search("[α-ω]{2}", text)] == []
    assert language() == "it"


def test_a_study_in_a_translated_report_is_an_english_section(pseudo):
    client = tour.full_client("italy", "One person").changed(
        report_sections=(), studies=[AttachedStudy(study="payg-mix", inputs={})]
    )
    document, _ = client_report.compose(client, "it_IT", datetime.datetime.now(), Progress())
    section = document.blocks[-1]
    assert section["kind"] == "english"
    assert not re.search("[α-ω]{2}", str(section["blocks"]))


@pytest.mark.parametrize("speaking", languages(), indirect=True)
@pytest.mark.parametrize("example", ["One person", "A couple"])
def test_nothing_is_cut_off_on_a_small_laptop(speaking, adviser, tmp_path, example):
    QLocale.setDefault(QLocale(speaking if speaking != "en" else "en_GB"))
    adviser.window.files.load(tour.full_client(HOMES.get(speaking, "uk"), example))
    is_whole = example == "A couple"  # The other pages and the dialogs have no more for one person.
    views = (tour.pages if is_whole else tour.results)(adviser)
    cut = {text: name for name in views for text in tour.cut_off_in(adviser.window)}
    for name, dialog in tour.dialogs(adviser, tmp_path) if is_whole else ():
        cut |= dict.fromkeys(tour.cut_off_in(dialog), name)
    assert cut == {}


@pytest.mark.parametrize(
    ("speaking", "word"), [("it", "Annulla"), ("da", "Annuller")], indirect=["speaking"]
)
def test_qts_own_buttons_and_the_numbers_follow(speaking, word):
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert box.buttons()[0].text().replace("&", "") == word
    assert QLocale().decimalPoint() == ","


@pytest.mark.parametrize(
    ("system", "expected"), [("da_DK", "da"), ("it_CH", "it"), ("fr_FR", "en")]
)
def test_the_language_starts_from_the_systems(monkeypatch, system, expected):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(system))
    assert Settings().language == expected


@pytest.mark.parametrize("speaking", ["en"], indirect=True)
def test_another_language_reopens_the_window_on_the_same_client(
    speaking, qtbot, tmp_path, monkeypatch
):
    monkeypatch.setattr("sys.excepthook", None)
    settings = Settings()
    settings.country, settings.language = "uk", "en"
    windows = Windows(settings, OneWindow(tmp_path), QApplication.instance())
    windows.open(None)
    first = windows.window
    qtbot.waitUntil(lambda: first.desk.keeper.book is not None)
    first.draft.edit(name="Ada", age=61)
    settings.language = "da"
    qtbot.waitUntil(lambda: windows.window is not first and bool(windows.window.desk.keeper.book))
    second = windows.window
    assert second.menuBar().actions()[0].text().replace("&", "") == "Filer"
    assert (second.draft.inputs.name, second.draft.inputs.language) == ("Ada", "en")
    second.draft.edit(age=62)
    second.desk.current.flush()
    assert [entry.name for entry in second.desk.keeper.book.entries()] == ["Ada"]
    second.close()
