"""Choosing a set's mortality basis."""

from collections.abc import Sequence

from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.inputs.sources import Source
from core.mortality.basis import MortalityBasis
from core.text.translation import tr, tr_shipped
from gui.forms.editors import Chooser
from gui.practice.assumption_parts import SourceRow
from gui.toolkit.widgets import label


class BasisChoice(QWidget):
    """A source belongs to its basis, so each basis keeps what was typed for it."""

    def __init__(self, own: MortalityBasis, offered: Sequence[MortalityBasis]) -> None:
        super().__init__()
        others = [each for each in offered if _cited(each, own.source) != own]
        self._bases, self._index = [own, *others], 0
        self.chooser = Chooser()
        self.chooser.setAccessibleName(tr("Mortality basis"))
        self.chooser.addItems([tr_shipped(each.title) for each in self._bases])
        if any(each.title == own.title for each in others):
            title = tr("{title} (this set's own)", title=tr_shipped(own.title))
            self.chooser.setItemText(0, title)
        self.chooser.currentIndexChanged.connect(self._choose)
        self.source = SourceRow(own.source)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (label(tr("Mortality basis"), "muted"), self.chooser, self.source):
            layout.addWidget(widget)

    @property
    def value(self) -> MortalityBasis:
        return _cited(self._bases[self._index], Source.read(self.source.values))

    def _choose(self, index: int) -> None:
        self.source.settle()
        self._bases[self._index] = self.value
        self._index = index
        self.source.draft.load(self._bases[index].source)


def _cited(basis: MortalityBasis, source: Source) -> MortalityBasis:
    return basis.model_copy(update={"source": source})
