import pytest
from PySide6.QtWidgets import QInputDialog, QMessageBox

from gui.practice import tasks


def test_sex_and_basis_change_the_clients_chances(adviser):
    adviser.longevity("longevity")
    headlines = {adviser.headline}
    adviser.field("mortality").editor.activated.emit(3)
    for sex in ("Female", "Male"):
        adviser.choose("sex", sex)
        headlines.add(adviser.headline)
    assert len(headlines) == 3


@pytest.mark.parametrize(
    "tool", ["life-table", "mortality-fitting", "saint", "life-expectancy", "mortality-law"]
)
def test_every_tool_opens_on_a_result_and_has_a_field_for_every_input(adviser, tool):
    adviser.longevity(tool)
    assert adviser.headline
    assert all(adviser.field(name) for name in type(adviser.page.form.draft.inputs).declarations())


def test_from_a_file_of_many_tables_to_the_clients_plan(adviser, tmp_path, monkeypatch):
    before = adviser.headline
    adviser.file = tmp_path / "tables.csv"
    rows = (
        f"{year},{age},{level * 1.1 ** (age - 60):.6f}"
        for year, level in ((2000, 0.012), (2020, 0.006))
        for age in range(60, 101)
    )
    adviser.file.write_text("\n".join(["Year,Age,qx", *rows]))
    adviser.longevity("life-table")
    adviser.field("data").browse_button.click()
    adviser.wait()
    assert adviser.page.form.problem("year")
    assert not adviser.page.save_button.isEnabled()
    year = adviser.field("year").editor
    assert sorted(year.options) == ["2000", "2020"]
    year.pick("2000")
    adviser.wait()
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Our table", True))
    adviser.page.save_button.click()

    offered = []
    adviser.in_dialog = lambda dialog: offered.append(
        dialog.editor.mortality.chooser.findText("Our table")
    )
    tasks.edit_assumptions(adviser.window.desk)
    assert offered[0] > 0
    adviser.go_to("Plan")
    adviser.choose("mortality", "Our table")
    assert adviser.headline != before
    assert adviser.client.basis_lifetime.death_chance[15] == pytest.approx(0.012)


def test_an_implausible_table_is_kept_only_after_a_question(adviser, tmp_path):
    adviser.file = tmp_path / "table.csv"
    rows = (f"{age},{0.0006 * 1.1 ** (age - 60):.6f}" for age in range(60, 101))
    adviser.file.write_text("\n".join(["Age,qx", *rows]))
    adviser.longevity("life-table")
    adviser.field("data").browse_button.click()
    adviser.wait()
    adviser.answer = QMessageBox.StandardButton.No
    adviser.page.use_button.click()
    adviser.page.save_button.click()
    assert ["not plausible" in message for message in adviser.messages] == [True, True]
    assert (adviser.client.mortality, list(adviser.window.desk.saved_bases)) == (None, [])
    adviser.answer = QMessageBox.StandardButton.Yes
    adviser.page.use_button.click()
    assert adviser.client.mortality.title == "table"
