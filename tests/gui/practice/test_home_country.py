import pytest

from core.book.importing import plan_import
from core.files.client_table import Reading, read_client_table
from core.household.new_clients import new_client
from core.numerics.progress import Progress
from gui.practice import tasks
from gui.practice.home_country import HomeCountryDialog


def open_dialogs(adviser):
    return [each for each in adviser.window.findChildren(HomeCountryDialog) if each.isVisible()]


@pytest.mark.parametrize("leave", [HomeCountryDialog.accept, HomeCountryDialog.reject])
def test_the_first_start_asks_once_and_opens_on_a_client_of_that_country(adviser, leave):
    tasks.welcome(adviser.window.desk)
    [dialog] = open_dialogs(adviser)
    assert adviser.client.country == "uk"  # As the computer's region suggests.
    dialog.country.setCurrentText("Denmark")
    leave(dialog)
    adviser.wait()
    assert "DKK" in adviser.headline
    tasks.welcome(adviser.window.desk)
    assert not open_dialogs(adviser)
    adviser.window.files.new()
    assert adviser.client == new_client("denmark")


@pytest.mark.parametrize(
    ("country", "own"),
    [
        (None, set()),
        ("uk", {"region", "tax_free_taken"}),
        ("denmark", {"local_tax_rate"}),
        ("italy", {"local_tax_rate", "membership_years", "notional_capital"}),
    ],
)
def test_the_form_shows_only_the_countrys_fields(adviser, country, own):
    adviser.window.files.load(new_client(country, savings=50_000, paths=100))
    names = ("region", "tax_free_taken", "local_tax_rate", "membership_years", "notional_capital")
    assert {name for name in names if not adviser.field(name).isHidden()} == own
    targets = adviser.field("target").editor
    assert (targets.findText("Moderate standard") >= 0) == (country == "uk")


def test_choosing_a_country_brings_its_defaults_and_can_be_undone(adviser):
    before = new_client("uk", region="scotland", savings=50_000, paths=100)
    adviser.window.files.load(before)
    adviser.choose("country", "Italy")
    client = adviser.client
    assert (client.currency, client.region, client.target) == ("EUR", None, "old_rule")
    assert client.payout_years == 18
    adviser.type("retirement_age", "70")
    assert adviser.client.payout_years == 16
    adviser.press("Ctrl+Z")
    adviser.press("Ctrl+Z")
    assert adviser.client == before


@pytest.mark.parametrize(("savings", "country"), [("£9000", "uk"), ("€9000", None)])
def test_imported_clients_get_the_practices_country_if_it_fits(adviser, tmp_path, savings, country):
    (tmp_path / "clients.csv").write_text(f"Name,Age,Savings\nAl,50,{savings}\n", "utf-8")
    table = read_client_table(tmp_path / "clients.csv", Reading())
    [row] = plan_import(adviser.book, table, Progress(), "uk").rows
    assert row.to_store[1].country == country
