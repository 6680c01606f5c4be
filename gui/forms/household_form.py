"""A form whose first part switches between the client, the partner and their other money."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLabel, QToolButton, QVBoxLayout, QWidget

from core.household.client import Client
from core.household.members import PARTNER_INPUTS
from core.text.translation import tr
from gui.forms.accounts_field import AccountsField
from gui.forms.editors import follow_in_tab_order
from gui.forms.field_kinds import input_in, row_showing
from gui.forms.fields import Field
from gui.forms.flows_field import FlowsField
from gui.forms.form import Form, Sections
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import label, link_button, row_of

CLIENT, PARTNER, MONEY = range(3)
_EXPECTED_AGES = {"health": "expected_age", "partner_health": "partner_expected_age"}


class HouseholdForm(Form):
    def __init__(
        self,
        draft: Draft[Client],
        tabs: Sequence[Sections],
        sections: Sections,
        more: Sections | None = None,
    ) -> None:
        """`tabs` has the sections of each of the three. The other two are built on first use."""
        self._tabs, self._open, self._pages = tabs, CLIENT, dict[int, QWidget]()
        self.tab_buttons: list[QToolButton] = []
        self.expected_ages: dict[str, QLabel] = {}
        super().__init__(draft, sections, more)
        for index in range(len(tabs)):
            button = link_button("")
            button.setObjectName("tab")
            button.setCheckable(True)
            button.clicked.connect(partial(self._on_click, index))
            self.tab_buttons.append(button)
        self.remove_button = link_button(tr("Remove"))
        self.remove_button.setAccessibleName(tr("Remove the partner"))
        self.remove_button.clicked.connect(self._remove_partner)
        top = QWidget()
        self._top = QVBoxLayout(top)
        self._top.setContentsMargins(0, 2, 0, 0)
        self._top.setSpacing(4)
        self._top.addWidget(row_of(*self.tab_buttons, None, self.remove_button))
        self._layout.insertWidget(0, top)
        self.open_tab(CLIENT)
        follow_in_tab_order(self.tab_buttons[0], self._content)
        draft.replaced.connect(lambda: self.open_tab(CLIENT))

    @property
    def names(self) -> list[str]:
        in_tabs = (name for tab in self._tabs for names in tab.values() for name in names)
        return list(dict.fromkeys([*map(input_in, in_tabs), *super().names]))

    def field(self, name: str) -> Field | None:
        for index, tab in enumerate(self._tabs if self.tab_buttons else ()):
            if index != self._open and any(name in names for names in tab.values()):
                self.open_tab(index)
        return super().field(name)

    def open_tab(self, index: int) -> None:
        self._open = index
        if index not in self._pages:
            self._pages[index] = self._add_sections(self._tabs[index])
            self._top.addWidget(self._pages[index])
            follow_in_tab_order(self.remove_button, self._pages[index])
            if (
                index == PARTNER
            ):  # Emptying it on the way to another age must not remove the partner.
                self._rows["partner_age"].field.is_optional = False
        for each, page in self._pages.items():
            page.setVisible(each == index)
        self._refresh()

    def show_derived(self, derived: Mapping[str, float]) -> None:
        super().show_derived(derived)
        self._say_expected_ages()

    def _say_expected_ages(self) -> None:
        for name, line in self.expected_ages.items():
            age = self._derived.get(name)
            line.setText(tr("Expects to live to {age}", age=age) if age else "")
            line.setVisible(bool(age))

    def _add_row(self, grid: QGridLayout, name: str) -> None:
        super()._add_row(grid, name)
        if name in _EXPECTED_AGES:
            line = self.expected_ages[_EXPECTED_AGES[name]] = label("", "caption")
            grid.addWidget(line, grid.rowCount(), 1)
            self._say_expected_ages()
        if isinstance(field := self._rows[name].field, AccountsField):
            field.moved.connect(self._follow_account)
            # On a row of its own, the link would make a one-pot client's form scroll.
            heading_row = grid.getItemPosition(grid.indexOf(self._headings[-1][0]))[0]  # type: ignore[index]
            field.place_split_button(grid, heading_row)

    def _follow_account(self, index: int) -> None:
        """To its new owner's tab, or it would seem to have vanished."""
        field = self.field(row_showing(f"accounts.{index}", self.draft.values))
        if isinstance(field, AccountsField):
            field.cards[index].fold_button.setChecked(True)
            field.cards[index].choosers["owner"].setFocus()

    @property
    def _accounts(self) -> AccountsField:
        field = self._rows["accounts"].field
        assert isinstance(field, AccountsField)
        return field

    @property
    def _has_partner(self) -> bool:
        return self.draft.values["partner_age"] is not None

    @property
    def _has_other_money(self) -> bool:
        return any(self.draft.values[name] for name in ("flows", "free_savings", "home_value"))

    def _on_click(self, index: int, *_: object) -> None:
        draft = self.draft
        draft.settle.emit()
        is_new = not (True, self._has_partner, self._has_other_money)[index]
        if is_new and index == PARTNER:
            client = draft.inputs
            by_the_rules = {"partner_state_pension": None} if client.country else {}
            draft.edit(
                partner_age=client.age,
                partner_retirement_age=client.retirement_age,
                accounts=self._accounts.with_a_partner(),
                **by_the_rules,
            )
        self.open_tab(index)
        other = "home_value" if draft.values["country"] else "flows"
        field = self.field("partner_name" if index == PARTNER else other)
        if is_new and isinstance(field, FlowsField):
            field.add()
        elif is_new and field:
            field.setFocus()

    def _remove_partner(self) -> None:
        self.draft.settle.emit()
        defaults = {name: Client.model_fields[name].default for name in PARTNER_INPUTS}
        accounts = self._accounts.without_the_partner()
        self.draft.edit(**{"partner_age": None} | defaults, accounts=accounts)

    def _refresh(self) -> None:
        if self._open == PARTNER and not self._has_partner:
            self.open_tab(CLIENT)
            return
        super()._refresh()
        titles = (
            tr("Client"),
            tr("Partner") if self._has_partner else tr("+ Partner"),
            tr("Other money") if self._has_other_money else tr("+ Other money"),
        )
        for index, button in enumerate(self.tab_buttons):
            button.setText(titles[index])
            button.setChecked(index == self._open)
        if self.tab_buttons:
            self.remove_button.setVisible(self._open == PARTNER)
