"""Light and dark appearance."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication

import resources
from core.presentation.charts import colours
from core.presentation.charts.colours import Colour
from core.text.translation import marked

WINDOW = Colour("#f3f5f8", "#171b21")
SURFACE = Colour("#ffffff", "#20262e")
BORDER = Colour("#d5dae1", "#3a434f")
GRID = Colour("#e8ebef", "#2e3641")
STRIPE = Colour("#f6f8fa", "#252c35")
TEXT, MUTED, ACCENT = colours.INK, colours.GREY, colours.BLUE
DISABLED = Colour("#98a1ad", "#6b7583")
SELECTED = Colour("#dcebf8", "#27435c")
ERROR, ERROR_FILL = Colour("#b3261e", "#ffb4ab"), Colour("#fdecea", "#4a2422")
WARNING, WARNING_FILL = Colour("#6b4700", "#f5d38a"), Colour("#fdf3dc", "#42361a")
CHOICES = {"system": marked("Follow the system"), "light": marked("Light"), "dark": marked("Dark")}
_FONT_PIXELS = 13


@dataclass
class _State:
    dark: bool = False
    ready: bool = False


_state = _State()


def code(colour: Colour) -> str:
    return colour.on_dark if _state.dark else colour.on_light


def qt_colour(colour: Colour, opacity: float = 1.0) -> QColor:
    result = QColor(code(colour))
    result.setAlphaF(opacity)
    return result


def apply(choice: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = choice == "dark" or (choice != "light" and system_is_dark)
    if _state.ready and dark == _state.dark:
        return
    if not _state.ready:
        for path in (resources.FOLDER / "fonts").glob("*.otf"):
            QFontDatabase.addApplicationFont(str(path))
        font = QFont("Inter")
        font.setPixelSize(_FONT_PIXELS)
        application.setStyle("Fusion")
        application.setFont(font)
    _state.dark, _state.ready = dark, True
    application.setPalette(_palette())
    application.setStyleSheet(_style_sheet())


def _palette() -> QPalette:
    palette = QPalette(qt_colour(SURFACE), qt_colour(WINDOW))
    role = QPalette.ColorRole
    for part, colour in (
        (role.Base, SURFACE),
        (role.AlternateBase, STRIPE),
        (role.Highlight, ACCENT),
        (role.HighlightedText, SURFACE),
        (role.Accent, ACCENT),
        (role.PlaceholderText, MUTED),
    ):
        palette.setColor(part, qt_colour(colour))
    for part in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(part, qt_colour(TEXT))
        palette.setColor(QPalette.ColorGroup.Disabled, part, qt_colour(DISABLED))
    return palette


def _style_sheet() -> str:
    surface, border, accent, muted = (code(each) for each in (SURFACE, BORDER, ACCENT, MUTED))
    return f"""
    #question:hover, #question:focus {{ border-color: {accent}; }}
    #card, #question {{ background: {surface}; border: 1px solid {border}; border-radius: 6px; }}
    #preview, QTableView {{ border: 1px solid transparent; }}
    #preview:focus, QTableView:focus {{ border-color: {accent}; }}
    #sheet {{ border: 1px solid {border}; }}
    #headline {{ font-size: 17px; font-weight: 600; }}
    #outcome {{ font-size: 15px; }}
    #title, #figure {{ font-weight: 600; }}
    #section {{ color: {muted}; font-size: 11px; font-weight: 600; }}
    #muted {{ color: {muted}; }}
    #caption {{ color: {muted}; font-size: 11px; }}
    #remark {{ color: {code(WARNING)}; font-size: 12px; }}
    #problem, #remark[wrong="true"] {{ color: {code(ERROR)}; font-size: 12px; }}
    #error, #warning {{ border-radius: 6px; padding: 6px 10px; }}
    #error {{ color: {code(ERROR)}; background: {code(ERROR_FILL)}; }}
    #warning {{ color: {code(WARNING)}; background: {code(WARNING_FILL)}; }}
    #navigation {{ background: {surface}; border: none; border-right: 1px solid {border};
        padding: 6px; outline: none; }}
    #navigation::item {{ padding-left: 6px; border: 1px solid transparent; border-radius: 5px; }}
    #navigation::item:selected {{ background: {code(SELECTED)}; color: {code(TEXT)}; }}
    #navigation::item:focus {{ border-color: {accent}; }}
    #link {{ border: 1px solid transparent; border-radius: 4px; color: {accent};
        padding: 1px 2px; }}
    #link:disabled {{ color: {code(DISABLED)}; }}
    #link:focus, #link:hover {{ border-color: {accent}; }}
    #tab {{ border: none; border-bottom: 2px solid transparent; color: {accent}; padding: 2px 0; }}
    #tab:checked {{ color: {code(TEXT)}; border-bottom-color: {accent}; }}
    #further {{ border: none; border-bottom: 2px solid transparent; color: {muted};
        padding: 3px 16px 4px 10px; }}
    #further[open="true"] {{ color: {code(TEXT)}; border-bottom-color: {accent}; }}
    #further::menu-indicator {{ subcontrol-position: right center; right: 4px; }}
    #further:focus, #further:hover {{ background: {code(SELECTED)}; }}
    #tab:focus, #tab:hover {{ background: {code(SELECTED)}; }}
    QLineEdit, QPlainTextEdit {{ background: {surface}; border: 1px solid {border};
        border-radius: 4px; padding: 2px 4px; }}
    QLineEdit:focus, QPlainTextEdit:focus {{ border-color: {accent}; }}
    QLineEdit[wrong="true"], QPlainTextEdit[wrong="true"] {{ border-color: {code(ERROR)};
        background: {code(ERROR_FILL)}; }}
    QCheckBox:focus, QRadioButton:focus {{ color: {accent}; }}
    QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked {{ width: 12px; height: 12px;
        background: {surface}; border: 1px solid {muted}; border-radius: 2px; }}
    QRadioButton::indicator:unchecked {{ border-radius: 7px; }}
    #tick {{ padding: 0 12px 6px 0; }}
    QTableView::item {{ padding: 0 6px; }}
    QHeaderView {{ background: {surface}; }}
    QHeaderView::section {{ background: {surface}; color: {muted}; border: none;
        border-bottom: 1px solid {border}; padding: 4px 8px; font-size: 12px; }}
    QTabWidget::pane {{ border: none; }}
    QTabBar::tab {{ padding: 5px 14px; margin-bottom: 6px; color: {muted};
        border-bottom: 2px solid transparent; }}
    QTabBar::tab:selected {{ color: {code(TEXT)}; border-bottom-color: {accent}; }}
    QTabBar::tab:focus {{ background: {code(SELECTED)}; }}
    QToolTip {{ color: {code(TEXT)}; background: {surface}; border: 1px solid {border};
        padding: 4px; }}
    """
