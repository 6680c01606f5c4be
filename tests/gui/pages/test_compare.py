import re

from core import api
from core.household.client import Client
from core.text.formatting import Formatter
from gui.toolkit.table_view import TableCard
from tests.support import ONE, pdf_pages


def test_from_a_dear_fund_to_a_report_on_its_cost_and_the_risks(adviser, tmp_path):
    adviser.compare("comparison")
    adviser.type("current_stock_share", "30")
    adviser.type("current_fee", "1.5")
    assert "cannot be weighed" in adviser.headline
    adviser.page.result.summary.action_button.click()
    gain = sum(api.run("comparison", dict(adviser.client))["yearly_gains"].values())
    worth = adviser.headline
    assert Formatter().money(gain) in worth
    tick = adviser.window.go_to("Compare").report_tick
    tick.click()
    adviser.compare("stress-tests")
    assert not tick.isChecked()
    tick.click()
    risks = adviser.headline

    adviser.file = tmp_path / "report.pdf"
    adviser.window.desk.exports.report()
    adviser.wait()
    appendix = " ".join(pdf_pages(adviser.file)).partition("Appendix")[2]
    assert worth in appendix
    assert risks in appendix
    assert "Current fee 1.5%" in appendix


def test_pin_change_rename_restore_and_remove(adviser):
    adviser.compare("what-ifs")
    field, pinned = adviser.field("variants"), adviser.headline
    field.pin_button.click()
    adviser.type("retirement_age", "68")
    adviser.type_in(field.rows[0].name, "<b>As now</b>")
    assert adviser.headline.startswith("From 68")
    assert adviser.page.result.summary.explanation.text() == f"<b>As now</b>: {pinned}"
    field.rows[0].restore.click()
    assert adviser.headline == pinned
    for _ in range(4):
        field.pin_button.click()
    assert len(adviser.client.variants) == 4
    field.rows[0].remove.click()
    assert [each.name for each in adviser.client.variants] == ["Pinned 1", "Pinned 2", "Pinned 3"]


def test_a_goal_and_the_inputs_that_matter(adviser):
    adviser.gap("goal-seek")
    adviser.type("goal_income", "40000")
    assert adviser.headline.startswith(
        "For €40,000 a year until 88, in 75% of cases, it takes paying"
    )
    adviser.compare("sensitivity")
    assert "matters most" in adviser.headline


def test_tax_bands_are_typed_a_row_at_a_time(adviser):
    rows = adviser.field("income_tax_bands").rows
    adviser.type_in(rows[0][1], "20")
    adviser.type_in(rows[1][0], "30,000")
    assert adviser.page.form.problem("income_tax_bands") == "Each band needs a rate."
    adviser.type_in(rows[1][1], "40")
    adviser.wait()
    assert adviser.client.income_tax_bands == ((0, 0.2), (30_000, 0.4))
    gross = api.run("lifetime-plan", dict(adviser.client))["income"]["p50"][20]
    net = Formatter().money(24_000 + 0.6 * (gross - 30_000))
    assert adviser.headline.startswith(f"From 65, about {net} a year after tax.")


def test_the_menu_switches_to_future_money_and_back(adviser):
    today = adviser.headline
    adviser.press("Ctrl+Shift+F")
    assert adviser.headline != today
    assert "future money" in adviser.page.result.warnings.text()
    adviser.press("Ctrl+Shift+F")
    assert adviser.headline == today


def test_the_second_opinion_shows_progress_can_be_cancelled_and_names_a_workable_floor(adviser):
    adviser.page = adviser.window.go_to("Compare").go_to("tree-program")
    assert adviser.window.job_status.cancel_button.isVisible()
    adviser.window.job_status.cancel_button.click()
    assert adviser.page.result.error.text().startswith("Cancelled")
    adviser.window.draft.edit(trees=1, stage_years=(10, 10))
    assert "two methods" in adviser.headline
    adviser.type("savings_floor", "5000000")
    adviser.wait()
    assert "highest floor" in adviser.page.form.problem("savings_floor")


def test_one_click_makes_an_option_the_advised_plan(adviser, qtbot):
    adviser.window.files.load(Client.read(ONE | {"paths": 400}))
    adviser.compare("options")
    best = re.match(r"Best without pooling: (\d+)% annuity at 6\d", adviser.headline)
    adviser.page.result.findChild(TableCard).buttons[1].click()
    qtbot.waitUntil(lambda: adviser.client.purchase_share == int(best[1]) / 100)
    assert adviser.headline.startswith("No drawdown or annuity is clearly better")
    adviser.go_to("Plan")
    assert f"{best[1]}% of the savings" in adviser.page.result.summary.explanation.text()
    adviser.press("Ctrl+Z")
    assert adviser.client.purchase_share == 0


def test_a_wrong_age_and_a_doubtful_quote_are_marked_at_their_fields(adviser):
    adviser.compare("annuity-choice")
    adviser.type("purchase_age", "30")
    adviser.wait()
    assert "in the past" in adviser.page.form.problem("purchase_age")
    adviser.type("purchase_age", "")
    adviser.type("purchase_rate", "0.4")
    adviser.wait()
    assert "a month's income" in adviser.page.form.problem("purchase_rate")


def test_history_follows_a_start_and_takes_a_table(adviser, tmp_path):
    adviser.compare("history")
    assert adviser.headline.startswith("The worst start, 19")
    adviser.type("history_start", "1901")
    adviser.wait()
    assert "The start of 1901 lags" in adviser.page.result.summary.explanation.text()
    rows = (f"{1950 + at},{(-12, 25)[at % 2]},4,3" for at in range(70))
    adviser.file = tmp_path / "Our markets.csv"
    adviser.file.write_text("\n".join(["Year,Stocks,Bonds,Inflation", *rows]))
    adviser.choose("history", "From a file…")
    assert adviser.field("history").editor.currentText() == "Our markets"
    assert (adviser.client.history.stocks[1], adviser.client.history_start) == (0.25, None)
