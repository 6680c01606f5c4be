"""An impatient adviser: random edits, page switches and cancels, and a close in mid-job."""

import os

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QTabWidget, QToolButton

from core.assumptions.countries.catalogue import COUNTRIES
from core.files.client_file import EXAMPLES
from core.household.accounts import Account
from core.household.new_clients import new_client
from core.inputs.declarations import Number
from core.numerics.progress import Progress
from core.studies.catalogue import STUDIES
from gui.forms.accounts_field import AccountsField
from gui.forms.choice_fields import ChoiceField
from gui.forms.fields import Field, NumberField
from gui.forms.household_form import HouseholdForm
from gui.results.live import LiveResult
from gui.toolkit import log
from tests.fuzz.any_input import draw_number, seeds

STEPS = int(os.environ.get("STEPS", 50))
# Large values of these are allowed, but would only make the test slow.
SIZES = ("paths", "trees", "branching", "stage_years")


class Monkey:
    def __init__(self, adviser, seed):
        self.adviser, self.window, self.random = (
            adviser,
            adviser.window,
            np.random.default_rng(seed),
        )

    def pick(self, options):
        return options[self.random.integers(len(options))] if len(options) else None

    def in_sight(self, kind):
        return [each for each in self.window.findChildren(kind) if each.isVisible()]

    def edit(self):
        field = self.pick(
            [f for f in self.in_sight(Field) if f.isEnabled() and f.name not in SIZES]
        )
        if isinstance(field, ChoiceField):
            field.editor.activated.emit(int(self.random.integers(field.editor.count())))
        elif isinstance(field, NumberField) and field.slider:
            field.slider.setSliderDown(True)
            for _ in range(3):
                ends = field.slider.minimum(), field.slider.maximum() + 1
                field.slider.setSliderPosition(int(self.random.integers(*ends)))
                self.pause()
            field.slider.setSliderDown(False)
        elif isinstance(field, NumberField):
            self.type_number(field.editor, field.declaration, field.draft.formatter)

    def type_number(self, editor, declaration, formatter):
        text = Number.as_typed(declaration, draw_number(declaration, self.random), formatter)
        self.adviser.type_in(editor, self.pick([text] * 6 + ["", "x"]), self.pick([0, 1]))

    def edit_accounts(self):
        field = self.pick(self.in_sight(AccountsField))
        field = field or self.window.go_to("Plan").form.field("accounts")
        buttons = [field.split_button, *field.findChildren(QToolButton)]
        self.pick([each for each in buttons if each.isVisible()]).click()
        if line := self.pick([each for each in field.lines if each.isVisible()]):
            parts = line.editors | line.choosers
            name = self.pick([name for name in parts if name != "name" and parts[name].isVisible()])
            if name in line.choosers:
                parts[name].activated.emit(int(self.random.integers(parts[name].count())))
            else:
                self.type_number(parts[name], Account.declarations()[name], field.draft.formatter)

    def switch_person(self):
        if form := self.pick(self.in_sight(HouseholdForm)):
            buttons = [*form.tab_buttons, form.remove_button]
            self.pick([each for each in buttons if each.isVisible()]).click()

    def start_client(self):
        self.window.files.load(new_client(self.pick(list(COUNTRIES)), paths=400))

    def switch_page(self):
        page = self.window.go_to(self.pick(self.window.page_names))
        if hasattr(page, "open_button"):
            page.go_to(self.pick(STUDIES).name)

    def switch_tab(self):
        if tabs := self.pick([each for each in self.in_sight(QTabWidget) if each.count()]):
            tabs.setCurrentIndex(int(self.random.integers(tabs.count())))

    def cancel(self):
        self.window.job_status.cancel_button.click()

    def undo(self):
        self.adviser.press(self.pick(["Ctrl+Z", "Ctrl+Z", "Ctrl+Y"]))

    def open_example(self):
        self.window.files.open_example(self.pick(list(EXAMPLES)))

    def pause(self):
        self.adviser.qtbot.wait(int(self.pick([1, 1, 10, 40])))

    def check_nothing_is_stale(self):
        self.window.draft.settle.emit()
        self.adviser.wait()
        for field in self.in_sight(AccountsField) if not self.window.draft.errors else ():
            shown = [(line.typed["kind"], line.typed["owner"]) for line in field.cards]
            assert shown == [(each.kind, each.owner) for each in self.adviser.client.accounts]
        for view in self.in_sight(LiveResult):
            if view.is_current:
                fresh = view.answer(view.draft.inputs, view.draft.formatter, Progress())
                assert view.summary.text == f"{fresh.lead} {fresh.headline}".strip()
                for chart in fresh.charts:
                    assert view.board.charts[chart.key].chart.table == chart.table
            else:
                assert view.error.isVisible()
                assert view.is_dimmed

    def act(self):
        others = [self.cancel, self.open_example, self.start_client, self.check_nothing_is_stale]
        often = [self.edit] * 3 + [self.switch_page, self.switch_tab, self.undo]
        of_the_household = [self.edit_accounts] * 3 + [self.switch_person]
        self.pick(2 * often + of_the_household + others)()
        self.pause()


@pytest.mark.parametrize("seed", seeds(3))
def test_no_crash_no_hang_and_no_stale_chart(adviser, seed):
    adviser.answer, monkey = None, Monkey(adviser, seed)
    for _ in range(STEPS):
        monkey.act()
    monkey.check_nothing_is_stale()

    adviser.window.files.open_example("saver")
    adviser.window.go_to("Compare").go_to("tree-program")
    QApplication.processEvents()
    assert adviser.window.runner.jobs
    assert adviser.window.close()
    assert not adviser.window.runner.jobs
    assert not log.log_path().exists(), log.log_path().read_text()
