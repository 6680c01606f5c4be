from core.presentation.tables import Table
from core.text.formatting import Formatter
from core.text.units import Unit
from gui.toolkit.table_view import TableView


def test_a_wide_table_fills_a_wide_window_and_scrolls_in_a_narrow_one(qtbot):
    headings = [("Option", Unit.TEXT)] + [("Income", Unit.MONEY)] * 9
    view = TableView()
    qtbot.addWidget(view)
    view.show_table(Table.of_rows("", headings, [["A level annuity", *[46_800] * 9]]), Formatter())
    view.resize(1200, 200)
    view.show()
    qtbot.waitUntil(lambda: view.horizontalHeader().length() == view.viewport().width())
    view.resize(400, 200)
    qtbot.waitUntil(lambda: view.horizontalScrollBar().maximum() > 0)
    assert view.columnWidth(0) > view.fontMetrics().horizontalAdvance("annuity …")
