"""The asset classes of a set. The grid of correlations is kept in step with them."""

from functools import partial
from itertools import count
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from core.assumptions.sets import FEWEST_ASSETS, MOST_ASSETS, Asset, AssumptionSet
from core.text.translation import marked, tr
from gui.practice.assumption_correlations import CorrelationGrid
from gui.practice.assumption_parts import FieldRow, SourceRow, card
from gui.toolkit.widgets import label, push_button, row_of

_HINT = marked("Returns are yearly, above inflation. Put the safest class first.")


class AssetCard(QWidget):
    def __init__(self, asset: Asset) -> None:
        super().__init__()
        self.figures = FieldRow(
            asset, name=3, kind=2, expected_return=2, quoted_as=2, volatility=2, cautious_return=2
        )
        self.source = SourceRow(asset.source)
        self.remove_button = QPushButton(tr("Remove"), autoDefault=False)
        self.figures.append(self.remove_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(card(self.figures, self.source))


class AssetList(QWidget):
    added = Signal(QWidget)

    def __init__(self, chosen: AssumptionSet) -> None:
        super().__init__()
        self.cards: list[AssetCard] = []
        self.correlations = CorrelationGrid(chosen.asset_names, chosen.correlations)
        self.add_button = push_button(tr("Add an asset class"), self._add)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(row_of(label(tr(_HINT), "muted"), None, self.add_button))
        for asset in chosen.assets:
            self._append(asset)

    @property
    def values(self) -> list[dict[str, Any]]:
        return [each.figures.values | {"source": each.source.values} for each in self.cards]

    @property
    def _names(self) -> list[str]:
        return [asset["name"] for asset in self.values]

    def _add(self) -> None:
        numbered = (tr("Asset {number}", number=number) for number in count(len(self.cards) + 1))
        name = next(each for each in numbered if each not in self._names)
        self.correlations.add_asset(name)
        self._append(Asset(name=name, expected_return=0.0, volatility=0.1))
        self.cards[-1].show()
        self.cards[-1].figures.fields["name"].setFocus()
        self.added.emit(self.cards[-1])

    def _append(self, asset: Asset) -> None:
        added = AssetCard(asset)
        added.figures.changed.connect(self._rename)
        added.remove_button.clicked.connect(partial(self._remove, added))
        self.cards.append(added)
        self._layout.addWidget(added)
        self._enable_buttons()

    def _remove(self, removed: AssetCard) -> None:
        removed.figures.settle()
        self.correlations.remove_asset(self.cards.index(removed))
        self.cards.remove(removed)
        removed.setParent(None)
        removed.deleteLater()
        self._enable_buttons()

    def _rename(self) -> None:
        self.correlations.rename(self._names)

    def _enable_buttons(self) -> None:
        self.add_button.setEnabled(len(self.cards) < MOST_ASSETS)
        for each in self.cards:
            each.remove_button.setEnabled(len(self.cards) > FEWEST_ASSETS)
