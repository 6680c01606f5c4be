from core.presentation.tables import Table
from core.text.formatting import Formatter
from core.text.units import Unit
from gui.toolkit.table_view import TableCard, TableView

HEADINGS = [("Option", Unit.TEXT)] + [("Income", Unit.MONEY)] * 9
WIDE = Table.of_rows("", HEADINGS, [["A level annuity", *[46_800] * 9]])


def test_a_wide_table_fills_a_wide_window_and_scrolls_in_a_narrow_one(qtbot):
    view = TableView()
    qtbot.addWidget(view)
    view.show_table(WIDE, Formatter())
    view.resize(1200, 200)
    view.show()
    qtbot.waitUntil(lambda: view.horizontalHeader().length() == view.viewport().width())
    view.resize(400, 200)
    qtbot.waitUntil(lambda: view.horizontalScrollBar().maximum() > 0)
    assert view.columnWidth(0) > view.fontMetrics().horizontalAdvance("annuity …")


def test_eight_figures_for_each_age_fill_the_window(qtbot):
    view = TableView()
    qtbot.addWidget(view)
    headings = [("Age", Unit.AGE), *HEADINGS[1:9]]
    view.show_table(Table.of_rows("", headings, [[65, *[46_800] * 8]]), Formatter())
    view.resize(1200, 200)
    view.show()
    qtbot.waitUntil(lambda: view.horizontalHeader().length() == view.viewport().width())


def test_a_card_keeps_room_for_a_scroll_bar_only_while_it_has_one(qtbot):
    card = TableCard()
    qtbot.addWidget(card)
    card.show_table(WIDE, Formatter())
    card.show()
    table, bar = card.table, card.table.horizontalScrollBar()

    def spare_height():
        used = table.horizontalHeader().height() + table.rowHeight(0) + 2 * table.frameWidth()
        return table.minimumHeight() - used

    card.resize(400, 300)
    qtbot.waitUntil(lambda: bar.isVisible() and spare_height() == bar.height())
    card.resize(1200, 300)
    qtbot.waitUntil(lambda: not bar.isVisible() and spare_height() == 0)
