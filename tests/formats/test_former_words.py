"""Italian and Danish words that a released version read, and no longer shows."""

from core.files.client_table import Reading
from core.files.clients import read_clients


def test_former_headings_and_options_are_still_read(tmp_path):
    (tmp_path / "a.csv").write_text(
        "age;partner_age;Montante;Montante partner;Forventer at blive;money_terms;death_sum\n"
        "60;58;1000;2000;88;Fremtidsværdi;Il montante\n",
        "utf-8",
    )
    [client] = (row.client for row in read_clients(tmp_path / "a.csv", Reading()).rows)
    assert (client.savings, client.partner_savings, client.expected_age) == (1000, 2000, 88)
    assert (client.money_terms, client.death_sum) == ("future", "savings")
