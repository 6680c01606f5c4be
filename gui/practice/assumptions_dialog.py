"""The firm's assumption sets: a list of them beside an editor."""

import datetime
from collections.abc import Callable, Sequence
from itertools import chain, count

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QMessageBox,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from core.assumptions.sets import (
    BUILT_IN_NAMES,
    LONGEST_NAME,
    AssumptionSet,
    built_in,
    set_for_new_clients,
)
from core.book.contents import Book
from core.errors import InputError, UserError
from core.files.assumption_file import read_assumptions, write_assumptions
from core.mortality.basis import MortalityBasis
from core.text.translation import marked, tr, tr_shipped
from gui.desk.times import clock_time
from gui.forms.choice_fields import title_of
from gui.practice.assumption_editor import AssumptionEditor
from gui.toolkit import widgets
from gui.toolkit.file_dialogs import FileDialogs
from gui.toolkit.widgets import Button, label, push_button

_LIST_WIDTH, _MARGINS = 220, 50
_NARROWEST, _WIDEST, _HEIGHT = 1150, 1340, 660
_BUILT_IN = marked("A built-in set cannot be changed. Copy it to edit.")
_HOUSE = marked("Clients in the book who use this set follow its edits.")
_OTHER_ASSETS = marked(
    "Saved, with other asset classes. Clients who have weights or limits for each of the earlier "
    "classes keep the earlier set, until you choose this one for them."
)


class AssumptionsDialog(QDialog):
    saved = Signal(object, object)
    """The earlier set, or None for an added one; then the set as it is now."""

    def __init__(
        self,
        parent: QWidget | None,
        book: Book,
        dialogs: FileDialogs,
        bases: Sequence[MortalityBasis],
        country: str | None = None,
    ) -> None:
        super().__init__(parent)
        self._book, self._dialogs, self._bases = book, dialogs, bases
        self._sets: list[AssumptionSet] = []
        self._unless_chosen = (
            set_for_new_clients(country) if country else built_in(BUILT_IN_NAMES[0])
        )
        self.setWindowTitle(tr("House assumptions"))
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Assumption sets"))
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # Queued, so that the click is over before a question can refuse the switch.
        self.list.currentRowChanged.connect(self._switch, Qt.ConnectionType.QueuedConnection)
        # Translators: a verb.
        self.copy_button = self._button(tr("Copy"), self._copy)
        self.delete_button = self._button(tr("Delete"), self._delete)
        self.import_button = self._button(tr("Import…"), self._import)
        self.export_button = self._button(tr("Export…"), self._export)
        self.default_button = self._button(tr("Use for new clients"), self._use_for_new_clients)
        self.save_button = self._button(tr("Save"), self._save)
        self.status = label(style="muted", wrap=True)
        self._place = QStackedWidget()
        self._lay_out()
        self._list_sets()
        self._show(next(each for each in self._sets if each.name == self._default_name))
        needed = self.list.width() + self.editor.tabs.tabBar().sizeHint().width() + _MARGINS
        self.resize(min(max(needed, _NARROWEST), _WIDEST), _HEIGHT)

    def reject(self) -> None:
        if self._may_leave():
            super().reject()

    @property
    def editor(self) -> AssumptionEditor:
        editor = self._place.currentWidget()
        assert isinstance(editor, AssumptionEditor)
        return editor

    @property
    def _shown(self) -> AssumptionSet:
        """As it was last saved."""
        return self.editor.original

    @property
    def _default_name(self) -> str:
        return (self._book.usual_assumptions or self._unless_chosen).name

    def _button(self, text: str, act: Callable[[], object]) -> QPushButton:
        return push_button(text, lambda: self._attempt(act))

    def _attempt(self, act: Callable[[], object]) -> bool:
        try:
            act()
        except UserError as error:
            widgets.complain(self, str(error))
            return False
        return True

    def _lay_out(self) -> None:
        side = QGridLayout()
        side.addWidget(self.list, 0, 0, 1, 2)
        side.addWidget(self.copy_button, 1, 0)
        side.addWidget(self.delete_button, 1, 1)
        side.addWidget(self.import_button, 2, 0)
        side.addWidget(self.export_button, 2, 1)
        side.addWidget(self.default_button, 3, 0, 1, 2)
        self.list.setFixedWidth(max(_LIST_WIDTH, side.minimumSize().width()))
        foot = QHBoxLayout()
        foot.addWidget(self.status, 1)
        foot.addWidget(self.save_button)
        foot.addWidget(push_button(tr("Close"), self.reject))
        main = QVBoxLayout()
        main.addWidget(self._place, 1)
        main.addLayout(foot)
        layout = QHBoxLayout(self)
        layout.addLayout(side)
        layout.addSpacing(8)
        layout.addLayout(main, 1)

    def _list_sets(self) -> None:
        self._sets = [*map(built_in, BUILT_IN_NAMES), *self._book.assumption_sets()]
        default = self._default_name
        with QSignalBlocker(self.list):
            self.list.clear()
            for each in self._sets:
                self.list.addItem(f"{title_of(each)}\n{_kind(each, each.name == default)}")

    def _show(self, chosen: AssumptionSet) -> None:
        editor = AssumptionEditor(chosen, self._bases)
        if _is_built_in(chosen):
            editor.make_read_only()
        if self._place.count():
            earlier = self.editor
            editor.tabs.setCurrentIndex(earlier.tabs.currentIndex())
            self._place.removeWidget(earlier)
            earlier.deleteLater()
        self._place.addWidget(editor)
        self._select_shown()

    def _select_shown(self, news: str = "") -> None:
        locked = _is_built_in(self._shown)
        with QSignalBlocker(self.list):
            self.list.setCurrentRow([each.name for each in self._sets].index(self._shown.name))
        self.save_button.setEnabled(not locked)
        self.delete_button.setEnabled(not locked)
        self.default_button.setEnabled(self._shown.name != self._default_name)
        self.status.setText(f"{news} {tr(_BUILT_IN if locked else _HOUSE)}".strip())

    def _switch(self) -> None:
        wanted = self._sets[self.list.currentRow()]
        if wanted.name == self._shown.name:
            return
        if self._may_leave():
            self._show(wanted)
        else:
            self._select_shown()

    def _may_leave(self) -> bool:
        if not self.editor.is_modified:
            return True
        question = tr("Save the changes to {name}?", name=self._shown.name) + f" {tr(_HOUSE)}"
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = widgets.ask(self, question, buttons, QMessageBox.Icon.Question)
        return self._attempt(self._save) if answer == Button.Save else answer == Button.Discard

    def _edited(self) -> AssumptionSet:
        try:
            return self.editor.read()
        except InputError as error:
            raise UserError(self.editor.show_error(error)) from None

    def _save(self) -> None:
        earlier, revised = self._shown, self._edited()
        if not revised.name or self._is_taken(revised.name, but_for=earlier):
            error = InputError("name", tr("Each set needs a name of its own."))
            raise UserError(self.editor.show_error(error))
        was_default = earlier.name == self._default_name
        self._book.save_assumption_set(revised, replacing=earlier.name)
        self.editor.original = revised
        self._list_sets()
        self.saved.emit(earlier, revised)
        if was_default:
            self._use_for_new_clients()
        self._select_shown(tr("Saved at {time}.", time=clock_time(datetime.datetime.now())))
        if revised.asset_names != earlier.asset_names:
            widgets.complain(self, tr(_OTHER_ASSETS))

    def _copy(self) -> None:
        if self._may_leave():
            self._add(self._shown)

    def _import(self) -> None:
        kinds = tr("Assumption sets ({patterns})", patterns="*.json")
        path = self._dialogs.to_open(tr("Import assumptions"), kinds)
        if path:
            imported, notes = read_assumptions(path)
            if self._may_leave():
                self._add(imported, notes)

    def _add(self, chosen: AssumptionSet, notes: Sequence[str] = ()) -> None:
        """Under a free name, so that no set is overwritten."""
        stem = tr_shipped(chosen.name.strip()) or tr("House set")
        endings = chain([""], (f" ({number})" for number in count(2)))
        names = (stem[: LONGEST_NAME - len(ending)] + ending for ending in endings)
        added = chosen.changed(name=next(name for name in names if not self._is_taken(name)))
        self._book.save_assumption_set(added)
        self._list_sets()
        self._show(added)
        self._select_shown(" ".join([tr("Added as {name}.", name=added.name), *notes]))
        self.saved.emit(None, added)

    def _export(self) -> None:
        """What is on screen, saved or not."""
        chosen = self._edited()
        if path := self._dialogs.to_save(
            tr("Export assumptions"), chosen.name, ".json", tr("Assumption sets")
        ):
            write_assumptions(path, chosen)
            self._select_shown(tr("Exported to {file}.", file=path.name))

    def _delete(self) -> None:
        name = self._shown.name
        question = tr("Delete {name}? Clients who use it keep their own copy.", name=name)
        if widgets.confirm(self, question):
            was_default = name == self._default_name
            self._book.delete_assumption_set(name)
            self._list_sets()
            self._show(self._unless_chosen)
            if was_default:
                self._use_for_new_clients()

    def _use_for_new_clients(self) -> None:
        self._book.use_for_new_clients(self._shown)
        self._list_sets()
        self._select_shown()

    def _is_taken(self, name: str, but_for: AssumptionSet | None = None) -> bool:
        others = (each.name for each in self._sets if each != but_for)
        return name.casefold() in (other.strip().casefold() for other in others)


def _kind(chosen: AssumptionSet, is_default: bool) -> str:
    if _is_built_in(chosen):
        return tr("Built in, for new clients") if is_default else tr("Built in")
    return tr("House set, for new clients") if is_default else tr("House set")


def _is_built_in(chosen: AssumptionSet) -> bool:
    return chosen.name in BUILT_IN_NAMES
