"""The Longevity page: the client's own lifetime, and the tools that make a mortality basis."""

from functools import partial

from PySide6.QtWidgets import QInputDialog

from core.errors import InputError
from core.mortality.basis import MortalityBasis
from core.mortality.life_table.plausibility import doubts_about_basis
from core.registry import model_named
from core.text.translation import ENGLISH, in_language, marked
from gui.desk.shared import Desk
from gui.pages.model import ModelPage
from gui.pages.tabbed import Tab, TabbedPage
from gui.toolkit import widgets
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import push_button, row_of

_CLIENT = {
    marked("Client"): ("age", "sex", "health", "expected_age", "retirement_age"),
    marked("Basis"): ("assumptions", "mortality", "valuation_year"),
}
# Each tool's tab, and the title of its job if that can take long.
_TOOLS = {
    "life-table": (marked("Life tables"), ""),
    "mortality-fitting": (marked("Fit and forecast"), "Fitting the models"),
    "saint": ("SAINT", "Working out SAINT"),
    "life-expectancy": (marked("Life expectancy"), ""),
    "mortality-law": (marked("A law"), ""),
}


def longevity_page(desk: Desk) -> TabbedPage:
    client = partial(ModelPage, desk.draft, desk.runner, "longevity", _CLIENT)
    tools = [
        Tab(model, title, partial(ToolPage, desk, model, job_title))
        for model, (title, job_title) in _TOOLS.items()
    ]
    return TabbedPage(desk.draft, [Tab("longevity", marked("This client"), client), *tools])


class ToolPage(ModelPage):
    """A research tool, which is English as a whole."""

    @in_language(ENGLISH)
    def __init__(self, desk: Desk, model: str, job_title: str) -> None:
        kind = model_named(model).inputs
        draft = Draft(kind(), desk)
        super().__init__(draft, desk.runner, model, *kind.form_sections(), job_title)
        self._desk = desk
        self.save_button = push_button("Save the basis…", self._save)
        self.use_button = push_button("Use for this client", self._use)
        self._buttons = row_of(self.save_button, self.use_button)
        self.form.insert(self._buttons)
        self._buttons.hide()
        self.result.shown.connect(self._offer)
        draft.changed.connect(self._offer)

    @property
    def _basis(self) -> MortalityBasis | None:
        shown = self.result.presentation
        return shown.keepable if shown and isinstance(shown.keepable, MortalityBasis) else None

    def _offer(self) -> None:
        self._buttons.setVisible(self._basis is not None)
        self._buttons.setEnabled(self.result.is_current)

    def _is_accepted(self, basis: MortalityBasis) -> bool:
        """The warning beside the charts does not follow a basis into plans and reports."""
        question = "Keep this basis all the same?"
        doubts = doubts_about_basis(basis)
        return not doubts or widgets.confirm(self, f"{doubts[0]}\n\n{question}")

    def _use(self) -> None:
        if (basis := self._basis) and self._is_accepted(basis):
            self._desk.draft.end_gesture()
            self._desk.draft.edit(mortality=basis)
            widgets.tell(self._desk.window, f"The client's plan now rests on: {basis.title}")

    def _save(self) -> None:
        desk, basis = self._desk, self._basis
        if not basis or not desk.book_or_complain() or not self._is_accepted(basis):
            return
        title, accepted = QInputDialog.getText(
            self, "Save the basis", "Its name:", text=basis.title
        )
        if not accepted:
            return
        try:
            basis = basis.changed(title=title.strip() or basis.title)
        except InputError as error:
            widgets.complain(self, error.reason)
            return
        taken = basis.title in [each.title for each in desk.saved_bases]
        if not taken or widgets.confirm(self, f"Replace the saved basis {basis.title}?"):
            desk.save_basis(basis)
            widgets.tell(
                desk.window, "Saved. It can be chosen for a client or in House assumptions."
            )
