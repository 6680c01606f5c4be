import openpyxl
import pytest

from core.studies.catalogue import STUDIES
from tests.support import pdf_pages


@pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.name)
def test_each_question_leads_to_an_answer_with_a_field_for_every_input(adviser, study):
    adviser.go_to("Studies")
    assert adviser.page.buttons[study.name].isEnabled() == (study.name != "payg-mix")
    adviser.window.draft.edit(state_pension=None)
    adviser.page.buttons[study.name].click()
    adviser.page = adviser.page.currentWidget()
    assert adviser.headline
    assert adviser.page.result.board.charts
    assert all(adviser.field(name) for name in study.inputs.declarations())


def test_a_study_follows_the_client_and_keeps_what_the_adviser_set(adviser):
    adviser.study("retirement-time")
    adviser.type("work_aversion", "2")
    adviser.page.report_tick.click()
    adviser.type("work_aversion", "2.5")
    adviser.go_to("Plan")
    adviser.type("savings", "200000")
    adviser.study("retirement-time")
    inputs = adviser.page.draft.inputs
    assert (inputs.funded_wealth, inputs.work_aversion) == (200_000, 2.5)
    assert adviser.client.studies[0].inputs == {"work_aversion": 2.5}

    adviser.window.desk.current.flush()
    first = adviser.window.desk.current.id
    adviser.window.files.open_example("fast-career")
    assert (adviser.page.draft.inputs.current_age, adviser.client.studies) == (30, ())
    assert adviser.page.draft.inputs.work_aversion != 2.5
    adviser.window.files.open_from_book(first)
    assert adviser.page.draft.inputs == inputs
    assert adviser.page.report_tick.isChecked()


def test_a_broken_condition_is_marked_at_its_input(adviser):
    adviser.study("buyout")
    adviser.type("stock_return", "2")
    adviser.wait()
    assert adviser.page.form.problem("stock_return")
    adviser.press("Ctrl+Z")
    adviser.wait()
    assert adviser.page.result.is_current


def test_sweep_save_reopen_export_and_print(adviser, tmp_path):
    adviser.study("buyout")
    page, field = adviser.page, adviser.field("sweep")
    field.chooser.setCurrentIndex(field.chooser.findData("stock_volatility"))
    field.chooser.activated.emit(0)
    adviser.type_in(field.end, "45")
    headline, board = adviser.headline, page.result.board
    assert (board.tabText(board.currentIndex()), page.draft.inputs.sweep.end) == ("Sweep", 0.45)
    for button, name in (("export", "s.xlsx"), ("print", "s.pdf"), ("save", "s.json")):
        adviser.file = tmp_path / name
        page.buttons[button].click()
        adviser.wait()
    assert headline in pdf_pages(tmp_path / "s.pdf")[0]
    assert len(openpyxl.load_workbook(tmp_path / "s.xlsx").worksheets) > len(board.charts)

    saved = page.draft.inputs
    page.buttons["reset"].click()
    assert page.draft.inputs != saved
    page.back_button.click()
    adviser.window.go_to("Studies").open_button.click()
    assert page.isVisible()
    assert page.draft.inputs == saved
