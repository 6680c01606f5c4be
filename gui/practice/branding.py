"""Choosing the firm's logo and colour."""

import base64
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize, Qt
from PySide6.QtGui import QColor, QImageReader, QImageWriter
from PySide6.QtWidgets import QColorDialog, QVBoxLayout, QWidget

from core.advice.firm import Firm
from core.errors import FileError
from core.files.decoding import read_bytes
from core.text.translation import tr
from gui.toolkit import widgets
from gui.toolkit.draft import Draft
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.widgets import push_button, row_of

_MOST_MEGABYTES = 20
_SHARP_IN_PRINT = QSize(1080, 360)


class Branding(QWidget):
    def __init__(self, draft: Draft[Firm], dialogs: FileDialogs) -> None:
        super().__init__()
        self._draft, self._dialogs = draft, dialogs
        self.logo_button = push_button(tr("Choose a logo…"), self._choose_logo)
        self.remove_button = push_button(tr("Remove the logo"), lambda: draft.edit(logo=""))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(row_of(self.logo_button, self.remove_button))
        layout.addWidget(push_button(tr("Pick the colour…"), self._choose_colour))
        draft.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.remove_button.setEnabled(bool(self._draft.inputs.logo))

    def _choose_colour(self) -> None:
        colour = QColorDialog.getColor(
            QColor(self._draft.inputs.colour), self, tr("Pick the colour")
        )
        if colour.isValid():
            self._draft.edit(colour=colour.name())

    def _choose_logo(self) -> None:
        kinds = tr("Images ({patterns})", patterns="*.png *.jpg *.jpeg *.svg")
        if path := self._dialogs.to_open(tr("Choose a logo"), kinds):
            try:
                self._draft.edit(logo=read_logo(path))
            except FileError as error:
                widgets.complain(self, str(error))


def read_logo(path: Path) -> str:
    """Any image as a PNG in base 64, no larger than print needs."""
    source = QBuffer()
    source.setData(read_bytes(path, _MOST_MEGABYTES))
    reader = QImageReader(source)
    reader.setAutoTransform(True)
    fitted = reader.size().scaled(_SHARP_IN_PRINT, Qt.AspectRatioMode.KeepAspectRatio)
    if reader.format() == b"svg" or reader.size().width() > fitted.width():
        reader.setScaledSize(fitted.expandedTo(QSize(1, 1)))
    image, target = reader.read(), QBuffer()
    if image.isNull() or not QImageWriter(target, b"png").write(image):
        raise FileError(path, tr("Is not a PNG, JPEG or SVG image, or has too many pixels."))
    return base64.b64encode(target.data().data()).decode()
