"""Client files: one flat JSON object with the inputs' names, and the format's version."""

import datetime
from pathlib import Path
from typing import Any

import resources
from core.files.blame import blaming
from core.files.json_file import read_object, write_object
from core.files.named_files import with_history_read, with_life_tables_read
from core.household.client import Client
from core.inputs.versions import check_format_version
from core.text.translation import language, marked, tr_shipped

FORMAT_VERSION = 3
"""Versions 2 and 3 only add inputs, whose defaults leave an earlier file meaning what it meant."""
EXAMPLES = {
    "saver": marked("Saver, 45"),
    "retiree": marked("Retiree, 65"),
    "fast-career": marked("Fast career, 30"),
    "steady-career": marked("Steady career, 30"),
}


def client_from(values: dict[str, Any], folder: Path = Path()) -> Client:
    return client_with_warnings(values, folder)[0]


def client_with_warnings(values: dict[str, Any], folder: Path) -> tuple[Client, list[str]]:
    """The warnings are those of the tables that the client names."""
    check_format_version(values, FORMAT_VERSION)
    inputs = {name: value for name, value in values.items() if name != "format_version"}
    inputs, warnings = with_life_tables_read(inputs, folder)
    inputs, notes = with_history_read(inputs, folder)
    client = Client.read(inputs)
    if client.has_partner and "format_version" in values:
        client = _with_the_rate_that_was_shared(client, inputs)
    return client.on(client.plan_date or datetime.date.today()), warnings + notes


def _with_the_rate_that_was_shared(client: Client, inputs: dict[str, Any]) -> Client:
    """Where a file has no state contribution for the partner, the client's held for both."""
    rate = client.state_contribution_rate
    if rate is None or client.has_full_rules or "partner_state_contribution_rate" in inputs:
        return client
    return client.changed(partner_state_contribution_rate=rate)


def stored_client(client: Client) -> dict[str, Any]:
    """Every input is written, so that a later change of a default changes no saved client."""
    first = {"format_version": FORMAT_VERSION, "name": client.name}
    return first | client.model_dump(mode="json")


def read_client(path: Path, encoding: str | None = None) -> tuple[Client, list[str]]:
    """The client, and notes on what had to be guessed."""
    values, notes = read_object(path, encoding)
    with blaming(path):
        client, warnings = client_with_warnings(values, path.parent)
    return client, notes + warnings


def write_client(path: Path, client: Client) -> None:
    write_object(path, stored_client(client))


def example(name: str) -> Client:
    client = read_client(resources.FOLDER / "examples" / f"{name}.json")[0]
    return client.changed(
        name=tr_shipped(client.name), notes=tr_shipped(client.notes), language=language()
    )
