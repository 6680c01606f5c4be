import json

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QLabel

from core import api
from core.files.client_file import stored_client
from core.text.formatting import Formatter
from gui.toolkit.widgets import Button
from tests.support import pdf_pages


def expected_headline(adviser):
    result = api.run("lifetime-plan", stored_client(adviser.client))
    median = result["income"]["p50"][adviser.client.working_years]
    return f"From {adviser.client.retirement_age}, about {Formatter().money(median)} a year."


def test_the_whole_consultation(adviser, tmp_path):
    assert adviser.headline.startswith("From 65, about €39,700 a year.")

    adviser.press("Ctrl+N")
    entries = {"name": "Anna Rossi", "age": "52", "savings": "180,000", "salary": "40000"}
    for name, text in (entries | {"state_pension": "14000", "expected_age": "84"}).items():
        adviser.type(name, text)
    adviser.choose("payout_shape", "Rising")
    before = adviser.headline
    assert adviser.page.result.summary.panels[0].figures["Pension"] == "€4,000"

    cards = adviser.page.result.board.charts
    pictures = {key: card.plot.grab().toImage() for key, card in cards.items()}
    adviser.drag("risk_aversion", range(50, 120, 5))
    assert adviser.headline != before
    assert expected_headline(adviser) in adviser.headline
    assert len(cards) == 4
    assert all(card.plot.grab().toImage() != pictures[key] for key, card in cards.items())
    headline = adviser.headline

    adviser.gap("goal-seek")
    assert "a year lasts for life in 75% of cases" in adviser.headline
    adviser.gap("pension-gap")
    assert "a year short of the target" in adviser.headline
    assert adviser.page.result.summary.panels[0].figures["State pension"] == "€14,000"

    adviser.file = tmp_path / "anna"
    adviser.press("Ctrl+S")
    assert json.loads((tmp_path / "anna.json").read_text())["risk_aversion"] == 11.5
    adviser.press("Ctrl+E")
    adviser.wait()
    summary = pdf_pages(tmp_path / "anna.pdf")[0]
    assert "Anna Rossi" in summary
    assert all(sentence in summary for sentence in headline.split(". "))

    adviser.window.files.open_example("retiree")
    adviser.go_to("Plan")
    assert adviser.headline.startswith("This year, €36,900.")
    adviser.window.menus.recent.aboutToShow.emit()
    adviser.window.menus.recent.actions()[0].trigger()
    assert adviser.headline == headline
    assert adviser.messages == []


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("age", "7", "between 18 and 100"),
        ("savings", "", "Needs a value"),
        ("savings", "100.000", "two ways"),
        ("voluntary_rate", "95", "exceed the salary"),
        ("income_floor", "90000", "highest floor"),
    ],
)
def test_a_wrong_input_is_marked_and_the_last_result_dimmed(adviser, name, text, words):
    before, result = adviser.headline, adviser.page.result
    adviser.type(name, text)
    assert adviser.headline == before
    assert words in adviser.page.form.problem(name)
    assert result.is_dimmed
    adviser.press("Ctrl+Z")
    assert adviser.headline == before
    assert (adviser.page.form.problem(name), result.is_dimmed) == ("", False)


def test_an_implausible_input_gets_a_warning_that_clears(adviser):
    warnings = adviser.page.result.warnings
    for pension, warned in (("60000", True), ("6000", False)):
        adviser.type("state_pension", pension)
        adviser.wait()
        assert (warnings.isVisible() and "above the salary" in warnings.text()) == warned


@pytest.mark.parametrize(
    ("locale", "name", "text", "value"),
    [("en_GB", "fee", "0,75", 0.0075), ("it_IT", "savings", "100.000", 100_000)],
)
def test_the_other_decimal_mark_is_read_rightly(adviser, locale, name, text, value):
    QLocale.setDefault(QLocale(locale))
    adviser.type(name, text)
    assert getattr(adviser.client, name) == value


def test_a_drag_is_one_step_to_undo_and_redo(adviser):
    adviser.drag("retirement_age", [66, 67, 68])
    adviser.press("Ctrl+Z")
    assert adviser.field("retirement_age").editor.text() == "65"
    assert not adviser.window.isWindowModified()
    adviser.press("Ctrl+Y")
    assert adviser.client.retirement_age == 68


def test_axes_do_not_shrink_during_a_drag(adviser):
    plot, slider = (
        adviser.page.result.board.charts["income"].plot,
        adviser.field("risk_aversion").slider,
    )
    before = plot.limits
    slider.setSliderDown(True)
    slider.setSliderPosition(200)
    adviser.wait()
    assert plot.limits == before
    slider.setSliderDown(False)
    adviser.wait()
    assert plot.limits[1][1] < before[1][1]


def test_passing_the_retirement_age_and_back_loses_nothing(adviser):
    before = adviser.client
    adviser.type("age", "70")
    assert adviser.headline.startswith("This year")
    adviser.type("age", "45")
    assert adviser.client == before


def test_limits_are_typed_for_each_asset(adviser):
    adviser.type_in(adviser.field("max_weights").editors[2], "10")
    adviser.wait()
    assert adviser.client.max_weights == (1, 1, 0.1, 1)
    assert adviser.page.result.summary.panels[1].figures["Domestic stocks"] == "€13,400"


def test_saving_takes_what_is_still_being_typed(adviser, tmp_path):
    adviser.file = tmp_path / "client.json"
    adviser.type("savings", "222000", enter=False)
    adviser.press("Ctrl+S")
    assert json.loads(adviser.file.read_text())["savings"] == 222_000


def test_unsaved_work_is_never_dropped_unasked(adviser):
    adviser.type("savings", "lots", enter=False)
    adviser.answer = Button.No
    assert not adviser.window.close()
    assert "Savings" in adviser.messages[-1]
    assert adviser.field("savings").editor.text() == "lots"


def test_a_file_from_a_newer_version_is_refused(adviser, tmp_path):
    adviser.file = tmp_path / "new.json"
    adviser.file.write_text('{"format_version": 99}')
    adviser.press("Ctrl+O")
    assert "newer version" in adviser.messages[0]
    assert adviser.client.name == "Example saver"


def test_an_export_to_a_missing_folder_fails_loudly(adviser, tmp_path):
    adviser.file = tmp_path / "missing" / "report.pdf"
    adviser.press("Ctrl+E")
    adviser.wait()
    assert "No report was written" in adviser.messages[0]


def test_a_chart_has_a_read_out_and_a_table(adviser):
    card = adviser.page.result.board.charts["income"]
    assert "€39,700" in card.plot.read_out(65.2, 0)
    card.table_button.click()
    assert card.table.model().index(0, 3).data() == "€39,700"


def test_no_label_takes_text_for_markup(adviser):
    adviser.type("name", "<b>A&B</b>")
    assert adviser.window.windowTitle().startswith("<b>A&B</b>")
    formats = {label.textFormat() for label in adviser.window.findChildren(QLabel)}
    assert formats == {Qt.TextFormat.PlainText}


def test_the_plan_page_fits_a_small_laptop(adviser):
    assert adviser.window.size().toTuple() == (1366, 700)
    assert adviser.page.form.verticalScrollBar().maximum() == 0


def test_the_whole_explanation_is_a_click_away(adviser):
    summary = adviser.page.result.summary
    assert "go to the insurer" not in summary.explanation.text()
    summary.more_button.click()
    assert summary.explanation.text() == " ".join(adviser.page.result.presentation.explanation)
