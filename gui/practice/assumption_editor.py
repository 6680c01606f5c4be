"""Every part of one assumption set, a tab for each topic."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFrame,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.assumptions import tax
from core.assumptions.sets import AssumptionSet
from core.errors import InputError, UserError
from core.mortality.basis import MortalityBasis
from core.text.translation import marked, tr
from gui.practice.assumption_assets import AssetList
from gui.practice.assumption_mortality import BasisChoice
from gui.practice.assumption_parts import FieldRow, Part, SourceRow, card, column
from gui.practice.assumption_rules import RuleCards
from gui.toolkit.widgets import label

_LAYOUT_MS = 50
_OVERRIDDEN = marked("A client's own figures, where given, replace these.")
_WITHOUT_A_COUNTRY = marked(
    "For clients without a country. To edit a country's rules, copy its set."
)
_PRUDENCE = marked(
    "Where the app recommends. The ceilings are for a risk aversion of 2, 3, 5, 7 and 10; the "
    "reserve is a share of a year's spending."
)
_RATES = marked("One coefficient for each age from the first, with semicolons between them.")


class AssumptionEditor(QWidget):
    def __init__(self, chosen: AssumptionSet, bases: Sequence[MortalityBasis]) -> None:
        super().__init__()
        self.original = chosen
        self.heading = FieldRow(chosen, name=1, description=3)
        self.assets = AssetList(chosen)
        self.mortality = BasisChoice(chosen.mortality, bases)
        self.pricing = FieldRow(chosen, unisex_pricing=1)
        self.figures = {
            "safe_rate": FieldRow(chosen, safe_rate=1),
            "inflation": FieldRow(chosen, inflation=1, priced_inflation=1),
            "insurer_margin": FieldRow(chosen, insurer_margin=1),
        }
        self.groups = {
            "tax": FieldRow(chosen.tax, return_tax=1, income_tax_bands=3),
            "state_pension_rules": FieldRow(
                chosen.state_pension_rules, state_contribution_rate=1, gdp_growth=1, accrual_rate=1
            ),
            "state_pension_coefficients": FieldRow(
                chosen.state_pension_coefficients, first_age=1, valid_until=1, ceiling=1
            ),
        }
        self.prudence = FieldRow(chosen.prudence, stock_ceilings=2, ceiling_rise=1, reserve_share=1)
        self.rates = FieldRow(chosen.state_pension_coefficients, rates=1)
        self.next_rates = FieldRow(chosen.state_pension_coefficients, next_rates=1)
        self.rules = RuleCards(chosen.rules, self) if chosen.rules else None
        self.sources = {
            name: SourceRow(getattr(chosen, f"{name}_source"))
            for name in (*self.figures, "correlations")
        } | {name: SourceRow(getattr(chosen, name).source) for name in self.groups}
        self.tabs = QTabWidget()
        self._lay_out()
        self.assets.added.connect(self._reveal_when_laid_out)

    def make_read_only(self) -> None:
        """Text stays legible and can be copied, as it could not in a disabled box."""
        for editor in self.findChildren(QLineEdit):
            editor.setReadOnly(True)
            editor.blockSignals(True)  # The arrow keys would still step a number.
        for chooser in (*self.findChildren(QComboBox), *self.findChildren(QCheckBox)):
            chooser.setEnabled(False)
        for button in self.findChildren(QPushButton):
            button.hide()

    @property
    def is_modified(self) -> bool:
        try:
            return bool(self._wrong_parts()) or AssumptionSet.read(self._values()) != self.original
        except InputError:
            return True

    def read(self) -> AssumptionSet:
        """The set as edited. A wrong part is brought into view, and raised as a `UserError`."""
        if wrong := self._wrong_parts():
            self._reveal(wrong[0])
            raise UserError(wrong[0].problem.text())
        return AssumptionSet.read(self._values())

    def show_error(self, error: InputError) -> str:
        """Mark a fault that no part can see alone, such as a name that is taken, and word it."""
        row, name = self.heading, error.field
        if name.startswith("assets."):
            _, index, name = name.split(".", 2)
            row = self.assets.cards[int(index)].figures
        row.show_errors({name: error.reason})
        self._reveal(row)
        return row.problem.text()

    def _wrong_parts(self) -> list[Part]:
        parts = list(self.findChildren(Part))
        for part in parts:
            part.settle()
        return [part for part in parts if part.problem.text()]

    def _values(self) -> dict[str, Any]:
        values = (
            self.heading.values
            | self.pricing.values
            | {
                "name": self.heading.values["name"].strip(),
                "assets": self.assets.values,
                "correlations": self.assets.correlations.matrix,
                "correlations_source": self.sources["correlations"].values,
                "mortality": self.mortality.value,
                "prudence": self.prudence.values,
            }
        )
        for name, row in self.figures.items():
            values |= row.values | {f"{name}_source": self.sources[name].values}
        for name, row in self.groups.items():
            values[name] = row.values | {"source": self.sources[name].values}
        values["state_pension_coefficients"] |= self.rates.values | self.next_rates.values
        return values | {"rules": self.rules and self.rules.values}

    def _lay_out(self) -> None:
        groups, sources, table = self.groups, self.sources, "state_pension_coefficients"
        pages: dict[str, list[QWidget]] = {
            tr("Assets"): [self.assets, card(self.prudence, note=tr(_PRUDENCE))],
            tr("Correlations"): [card(self.assets.correlations, sources["correlations"])],
            tr("Safe rate and inflation"): [self._figure("safe_rate"), self._figure("inflation")],
            tr("Mortality and margin"): [
                card(self.mortality, self.pricing),
                self._figure("insurer_margin"),
            ],
            tr("Tax"): [
                card(
                    groups["tax"],
                    sources["tax"],
                    note=f"{tr(_WITHOUT_A_COUNTRY)} {tr(tax.LEFT_OUT)} {tr(_OVERRIDDEN)}",
                )
            ],
            tr("State pension"): [
                card(
                    groups["state_pension_rules"],
                    sources["state_pension_rules"],
                    note=tr(_OVERRIDDEN),
                ),
                card(self.rates, self.next_rates, groups[table], sources[table], note=tr(_RATES)),
            ],
        }
        if self.rules:
            pages[tr("Country's rules")] = self.rules.cards
        for title, cards in pages.items():
            page = QScrollArea(widgetResizable=True)
            page.setFrameShape(QFrame.Shape.NoFrame)
            page.setWidget(column(*cards))
            self.tabs.addTab(page, title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.heading)
        layout.addWidget(self.tabs, 1)

    def _figure(self, name: str) -> QWidget:
        row = self.figures[name]
        row.append(label(tr(row.fields[name].declaration.help), "muted", wrap=True), width=6)
        return card(row, self.sources[name])

    def _reveal_when_laid_out(self, part: QWidget) -> None:
        QTimer.singleShot(_LAYOUT_MS, part, lambda: self._reveal(part))

    def _reveal(self, part: QWidget) -> None:
        for page in self.tabs.findChildren(QScrollArea):
            if page.isAncestorOf(part):
                self.tabs.setCurrentWidget(page)
                page.ensureWidgetVisible(part)
