import runpy
import threading
from pathlib import Path

import pytest
from babel.messages import pofile

from core.text import translation
from core.text.translation import in_language, tr, tr_count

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


def test_updating_a_catalogue_collects_the_text_and_keeps_what_is_translated(italian):
    SCRIPT["update"](italian)
    with italian.open("rb") as file:
        catalogue = pofile.read_po(file)
    assert catalogue["{model} has no result by age."].string.startswith("Nessun")
    assert {"Retires at", "It may be in the past."} <= {message.id for message in catalogue}
