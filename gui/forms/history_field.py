"""A choice of the built-in histories, or of a table to read."""

from typing import Any

from core.assumptions.history import BUILT_IN_HISTORIES, built_in_history
from core.errors import UserError
from core.inputs.declarations import TABLE_PATTERNS
from core.text.translation import tr
from gui.forms.choice_fields import ChoiceField
from gui.toolkit import widgets
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.settings import Settings

_FROM_A_FILE = "file"


class HistoryField(ChoiceField):
    spans_form = True

    def _options(self) -> list[tuple[Any, str]]:
        histories = dict.fromkeys([*map(built_in_history, BUILT_IN_HISTORIES), self.value])
        return [
            *((each, each.shown_title) for each in histories),
            (_FROM_A_FILE, tr("From a file…")),
        ]

    def _choose(self, index: int) -> None:
        if self._values[index] == _FROM_A_FILE:
            self._read_a_file()
            self.refresh()
        else:
            super()._choose(index)

    def _read_a_file(self) -> None:
        from core.files.returns.reading import read_history  # It loads the readers of workbooks.

        kinds = tr("Tables ({patterns})", patterns=TABLE_PATTERNS)
        if not (path := FileDialogs(self, Settings()).to_open(tr("Yearly returns"), kinds)):
            return
        try:
            history, notes = read_history(path)
        except UserError as error:
            widgets.complain(self, str(error))
            return
        if not notes or widgets.confirm(self, "\n".join([*notes, tr("Use it so?")])):
            self.draft.end_gesture()
            self.draft.edit(**{self.name: history})
