"""Fields in which a value is picked, not typed."""

from typing import Any

from PySide6.QtWidgets import QCheckBox

from core.assumptions.sets import BUILT_IN_NAMES, AssumptionSet, built_in
from core.inputs.declarations import Choice
from core.mortality.basis import BUILT_IN_BASES, built_in_basis, shown_title
from core.text.translation import tr, tr_shipped
from gui.forms.editors import Chooser
from gui.forms.fields import Field
from gui.toolkit.draft import Draft


class FlagField(Field):
    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.editor = QCheckBox()
        self.editor.clicked.connect(self._choose)
        self._lay_out(self.editor)

    def refresh(self) -> None:
        self.editor.setChecked(self.value)

    def _choose(self, ticked: bool) -> None:
        self.draft.end_gesture()
        self.draft.edit(**{self.name: ticked})


class ChoiceField(Field):
    def __init__(self, draft: Draft[Any], name: str) -> None:
        super().__init__(draft, name)
        self.editor = Chooser()
        self.editor.activated.connect(self._choose)
        self._values: list[Any] = []
        self._lay_out(self.editor)

    def refresh(self) -> None:
        options = [(None, tr(self.declaration.blank))] * self.is_optional + self._options()
        if [value for value, _ in options] != self._values:
            self._values = [value for value, _ in options]
            self.editor.clear()
            self.editor.addItems([text for _, text in options])
        overriders = type(self.draft.inputs).overriders(self.name, self.draft.values)
        if overriders:
            self.editor.setPlaceholderText(tr("Custom"))
        self.editor.setCurrentIndex(-1 if overriders else self._values.index(self.value))

    def _options(self) -> list[tuple[Any, str]]:
        assert isinstance(self.declaration, Choice)
        options = self.declaration.options
        offered = type(self.draft.inputs).offered(self.name, self.draft.values) or options
        return [
            (each, tr(text)) for each, text in options.items() if each in (*offered, self.value)
        ]

    def _choose(self, index: int) -> None:
        self.draft.end_gesture()
        self.draft.edit(**{self.name: self._values[index]})


def title_of(chosen: AssumptionSet) -> str:
    """Files know one set by its paper's authors, which tell an adviser nothing."""
    return tr("Historical returns") if chosen.name == "konicz-mulvey" else tr_shipped(chosen.name)


class AssumptionsField(ChoiceField):
    def _options(self) -> list[tuple[Any, str]]:
        sets = dict.fromkeys(
            [*map(built_in, BUILT_IN_NAMES), *self.draft.offers.get(self.name, ())]
        )
        options = [(each, title_of(each)) for each in sets]
        if self.value not in sets:
            options.append(
                (self.value, tr("{name} (this client's own)", name=title_of(self.value)))
            )
        return options


class BasisField(ChoiceField):
    spans_form = True

    def _options(self) -> list[tuple[Any, str]]:
        bases = [*map(built_in_basis, BUILT_IN_BASES), *self.draft.offers.get(self.name, ())]
        own = [self.value] if self.value and self.value not in bases else []
        return [(each, shown_title(each.title)) for each in bases + own]
