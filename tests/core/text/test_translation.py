import runpy
import threading
from pathlib import Path

import pytest
from babel.messages import Catalog, pofile

from core.text import translation
from core.text.translation import in_language, languages, tr, tr_count

SCRIPT = runpy.run_path(str(Path(__file__).parents[3] / "packaging" / "messages.py"))
ITALIAN = r"""
msgid ""
msgstr "Plural-Forms: nplurals=2; plural=(n != 1);\n"

msgid "{model} has no result by age."
msgstr "Nessun risultato per età in {model}."

msgid "{count} year"
msgid_plural "{count} years"
msgstr[0] "{count} anno"
msgstr[1] "{count} anni"
"""


@pytest.fixture(scope="module")
def wanted():
    return SCRIPT["template"]()


@pytest.fixture
def italian(tmp_path, monkeypatch):
    (tmp_path / "it.po").write_text(ITALIAN, encoding="utf-8")
    monkeypatch.setattr(translation, "CATALOGUES", tmp_path)
    translation._catalogue.cache_clear()
    yield tmp_path / "it.po"
    translation._catalogue.cache_clear()


def test_sentences_and_plurals_follow_the_language_of_their_own_thread(italian):
    def years(count):
        return tr_count("{count} year", "{count} years", count)

    elsewhere = []
    with in_language("it"):
        assert (years(1), years(3)) == ("1 anno", "3 anni")
        assert tr("{model} has no result by age.", model="x") == "Nessun risultato per età in x."
        assert tr("Not translated.") == "Not translated."
        thread = threading.Thread(target=lambda: elsewhere.append(years(2)))
        thread.start()
        thread.join()
    assert (elsewhere, years(1)) == (["2 years"], "1 year")


def test_users_text_is_not_expanded():
    assert tr("For {name}.", name="{age} %s {0.__class__}") == "For {age} %s {0.__class__}."


def test_updating_a_catalogue_collects_the_text_and_keeps_what_is_translated(italian, wanted):
    SCRIPT["update"](italian, wanted)
    with italian.open("rb") as file:
        catalogue = pofile.read_po(file)
    assert catalogue["{model} has no result by age."].string.startswith("Nessun")
    assert {"Retires at", "It may be in the past."} <= {message.id for message in catalogue}


def test_an_abbreviations_point_also_ends_the_sentence():
    assert tr("It is {sum}. Or {sum}, net.", sum="5 kr.") == "It is 5 kr. Or 5 kr., net."


@pytest.mark.parametrize("code", languages()[1:])
def test_every_message_is_translated_with_its_placeholders(code, wanted):
    catalogue = SCRIPT["read"](translation.CATALOGUES / f"{code}.po")
    assert list(SCRIPT["faults"](catalogue, wanted)) == []


@pytest.mark.parametrize(
    ("translated", "fault"),
    [("", "Not translated"), ("A {eta}", "Other placeholders"), ("A {age", "Other placeholders")],
)
def test_a_missing_translation_or_a_wrong_placeholder_is_a_fault(translated, fault):
    english, catalogue = Catalog(), Catalog("it")
    english.add("At {age}")
    catalogue.add("At {age}", translated)
    (found,) = SCRIPT["faults"](catalogue, english)
    assert found.startswith(fault)
