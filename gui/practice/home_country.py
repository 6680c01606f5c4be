"""The practice's country and language, which the first start asks for."""

from babel import Locale
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from core.assumptions.countries.catalogue import COUNTRIES
from core.text.translation import languages, tr
from gui.toolkit.settings import Settings
from gui.toolkit.widgets import label


class HomeCountryDialog(QDialog):
    def __init__(self, parent: QWidget, settings: Settings) -> None:
        super().__init__(parent)
        self._settings = settings
        self.setWindowTitle(tr("Country and language"))
        self.setMinimumWidth(440)
        self.country, self.language = QComboBox(), QComboBox()
        for name, country in COUNTRIES.items():
            self.country.addItem(tr(country.title), name)
        self.country.addItem(tr("Another country"), "")
        for code in languages():
            self.language.addItem(str(Locale(code).display_name).capitalize(), code)
        country_name = settings.country if settings.knows_country else likely_country()
        self.country.setCurrentIndex(self.country.findData(country_name or ""))
        self.language.setCurrentIndex(self.language.findData(settings.language))

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        self.accepted.connect(self.remember)
        meaning = tr(
            "New clients start with this country's tax, state pension and products. In another "
            "country, you enter the tax yourself. You can change this in the Practice menu."
        )
        layout = QFormLayout(self)
        layout.setSpacing(10)
        layout.addRow(label(meaning, wrap=True))
        layout.addRow(tr("Your clients live in"), self.country)
        layout.addRow(tr("Language"), self.language)
        layout.addRow(buttons)

    def remember(self) -> None:
        self._settings.country = self.country.currentData()
        self._settings.language = self.language.currentData()


def likely_country() -> str | None:
    """From the computer's own region."""
    territory = QLocale.territoryToString(QLocale().territory())
    return next((name for name, each in COUNTRIES.items() if each.title == territory), None)
