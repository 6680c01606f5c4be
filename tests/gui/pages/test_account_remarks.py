"""What a model says about one account is shown at its line."""

from dataclasses import replace

import pytest

from core.errors import InputError
from core.household.accounts import usual_accounts
from gui.forms.account_line import AccountLine
from gui.forms.household_form import CLIENT, PARTNER
from tests.support import typed_client


@pytest.fixture
def says(adviser):
    """A Danish couple, and a model whose remarks the test sets."""
    result, said = adviser.page.result, {}
    presentation = replace(result.presentation, queries={}, derived={})

    def answer(client, *_):
        if "error" in said:
            raise said["error"]
        return replace(presentation, **said)

    def say(**remarks):
        said.clear()
        said.update(remarks)
        adviser.window.draft.edit(seed=adviser.client.seed + 1)
        adviser.wait()

    result.answer = answer
    accounts = usual_accounts("denmark") + usual_accounts("denmark", "partner")
    adviser.window.files.load(typed_client("denmark", partner_age=55).changed(accounts=accounts))
    adviser.wait()
    return say


def remark(line):
    return line.problem.isVisible() and (line.problem.text(), bool(line.problem.property("wrong")))


def test_an_error_opens_its_owners_tab_and_its_line_once(adviser, says):
    form, error = adviser.page.form, InputError("accounts.4.years", "At least 10 years.")
    says(error=error)
    assert form.tab_buttons[PARTNER].isChecked()
    lines = adviser.field("partner_accounts").lines
    assert list(map(remark, lines)) == [False, ("At least 10 years.", True), False]
    years = lines[1].editors["years"]
    assert (years.isVisible(), years.property("wrong")) == (True, True)
    lines[1].fold_button.click()
    says(error=error)
    assert (years.isVisible(), remark(lines[1])) == (False, ("At least 10 years.", True))
    form.open_tab(CLIENT)
    says(error=error)
    assert form.tab_buttons[CLIENT].isChecked()
    assert not any(map(remark, adviser.field("accounts").lines))
    assert form.problem("accounts") == ""
    says()
    assert (lines[1].problem.text(), years.property("wrong")) == ("", False)


def test_an_error_of_the_whole_list_stands_below_it(adviser, says):
    says(error=InputError("accounts", "There is nothing to live on."))
    assert adviser.page.form.problem("accounts") == "There is nothing to live on."


def test_queries_unfold_their_line_once_and_are_not_marked_as_wrong(adviser, says):
    queries = {"accounts.0.from_age": "Too early.", "accounts.0.kind": "Not on <b>sale."}
    says(queries=queries | {"accounts.5.from_age": "Theirs is too."})
    line, *others = adviser.field("accounts").lines
    assert remark(line) == ("Too early.\nNot on <b>sale.", False)
    assert not line.editors["from_age"].property("wrong")
    assert not any(each.fold_button.isChecked() for each in others)
    assert remark(adviser.field("partner_accounts").lines[2]) == ("Theirs is too.", False)
    line.fold_button.click()
    says(queries=queries | {"accounts.0.from_age": "Still too early."})
    assert not line.fold_button.isChecked()
    says()
    assert line.problem.isHidden()


@pytest.mark.parametrize(
    "said",
    [{"error": InputError("accounts.0.fee", "Wrong.")}, {"queries": {"accounts.0.fee": "Odd."}}],
)
def test_a_remark_goes_with_the_account_that_is_removed(adviser, says, said):
    says(**said)
    field = adviser.field("accounts")
    field.lines[0].remove_button.click()
    assert not any(remark(line) or line.fold_button.isChecked() for line in field.lines)


def test_empty_boxes_show_what_the_model_used(adviser, says):
    derived = {"from_age": 68, "years": 20, "fee": 0.005}
    says(derived={f"accounts.4.{name}": value for name, value in derived.items()})
    line = adviser.field("partner_accounts").lines[1]
    line.fold_button.click()
    shown = [line.editors[name].placeholderText() for name in derived]
    assert shown == ["Usual: 68", "Usual: 20", "Usual: 0.5"]
    says(derived={"accounts.4.years": 25})
    shown = [line.editors[name].placeholderText() for name in derived]
    assert shown == ["Usual", "Usual: 25", "Usual"]


def test_a_drag_leaves_the_lines_alone(adviser, says, monkeypatch):
    says(derived={"accounts.0.from_age": 68}, queries={"accounts.0.kind": "Not on sale."})
    touched, before = [], adviser.client.risk_aversion
    for work in ("show_typed", "adapt", "_show_placeholders", "_show_remarks"):
        monkeypatch.setattr(AccountLine, work, lambda *_, work=work, **__: touched.append(work))
    slider = adviser.field("risk_aversion").slider
    adviser.drag("risk_aversion", [slider.value() + step for step in (1, 2, 3)])
    adviser.wait()
    assert adviser.client.risk_aversion != before
    assert touched == []
