"""The user guide, read from the app's own files."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from core.text import guide
from core.text.translation import ENGLISH, language, tr
from gui.toolkit import theme
from gui.toolkit.widgets import push_button, row_of

_PICTURE_WIDTH = 760
_MARGIN = 20


class GuideDialog(QDialog):
    """It stays open beside the window, so that its steps can be followed."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Pension Desk user guide"))
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setAccessibleName(tr("User guide"))
        document = self.browser.document()
        document.setDocumentMargin(_MARGIN)
        document.setMarkdown(guide.markdown())
        _add_pictures(document, self.devicePixelRatioF())
        _space_paragraphs(document)
        _rule_tables(document)
        self.browser.moveCursor(QTextCursor.MoveOperation.Start)
        layout = QVBoxLayout(self)
        layout.addWidget(self.browser)
        layout.addWidget(row_of(None, push_button(tr("Close"), self.accept)))
        self.resize(_PICTURE_WIDTH + 5 * _MARGIN, 640)


def pictures_in(code: str) -> Path:
    return guide.SOURCE.parent / ("" if code == ENGLISH else code)


def _add_pictures(document: QTextDocument, pixel_ratio: float) -> None:
    """Scaled here, because the browser would scale them without smoothing."""
    for path in pictures_in(language()).glob("*.png"):
        picture = QImage(str(path)).scaledToWidth(
            round(_PICTURE_WIDTH * pixel_ratio), Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(pixel_ratio)
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(path.name), picture)


def _space_paragraphs(document: QTextDocument) -> None:
    for number in range(1, document.blockCount()):
        cursor = QTextCursor(document.findBlockByNumber(number))
        if not cursor.currentTable():
            style = cursor.blockFormat()
            style.setTopMargin(24 if style.headingLevel() else 4 if cursor.currentList() else 10)
            cursor.setBlockFormat(style)


def _rule_tables(document: QTextDocument) -> None:
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            style = frame.format()
            style.setBorderCollapse(True)
            style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            style.setBorderBrush(theme.qt_colour(theme.BORDER))
            style.setCellPadding(5)
            style.setTopMargin(8)
            frame.setFormat(style)
