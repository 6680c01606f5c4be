"""Which field edits which kind of input."""

from collections.abc import Mapping
from typing import Any

from core.assumptions.history import HistoryByNameOrInFull
from core.assumptions.sets import AssumptionsByNameOrInFull
from core.assumptions.tax import TaxBands
from core.household.accounts import Accounts
from core.household.flows import Flows
from core.household.variants import Variants
from core.inputs.declarations import Choice, DataFile, Date, Flag, Number, Numbers, Selection, Text
from core.mortality.basis import BasisByNameOrInFull
from core.studies.inputs import SweepOfAnInput
from gui.forms import accounts_field
from gui.forms.choice_fields import AssumptionsField, BasisField, ChoiceField, FlagField
from gui.forms.fields import (
    DateField,
    Field,
    FileField,
    NotesField,
    NumberField,
    TextField,
)
from gui.forms.flows_field import FlowsField
from gui.forms.history_field import HistoryField
from gui.forms.list_fields import BandsField, PerAssetField, SelectionField
from gui.forms.sweep_field import SweepField
from gui.forms.variants_field import VariantsField
from gui.toolkit.draft import Draft


def input_in(row: str) -> str:
    """A form's row is named after its input, but for each person's part of the accounts."""
    return "accounts" if row in accounts_field.ROWS.values() else row


def row_showing(place: str, values: Mapping[str, Any]) -> str:
    """The row for an input, or for a place within it such as "accounts.2.years"."""
    name, _, part = place.partition(".")
    return accounts_field.row_showing(part, values) if name == "accounts" else name


def field_for(draft: Draft[Any], name: str) -> Field:
    match type(draft.inputs).declarations()[input_in(name)]:
        case Accounts():
            return accounts_field.AccountsField(draft, name)
        case Numbers(per_asset=True):
            return PerAssetField(draft, name)
        case Number():
            return NumberField(draft, name)
        case Choice():
            return ChoiceField(draft, name)
        case Flag():
            return FlagField(draft, name)
        case BasisByNameOrInFull():
            return BasisField(draft, name)
        case HistoryByNameOrInFull():
            return HistoryField(draft, name)
        case DataFile():
            return FileField(draft, name)
        case Text(multiline=True):
            return NotesField(draft, name)
        case Text():
            return TextField(draft, name)
        case AssumptionsByNameOrInFull():
            return AssumptionsField(draft, name)
        case Date():
            return DateField(draft, name)
        case Selection():
            return SelectionField(draft, name)
        case TaxBands():
            return BandsField(draft, name)
        case SweepOfAnInput():
            return SweepField(draft, name)
        case Flows():
            return FlowsField(draft, name)
        case Variants():
            return VariantsField(draft, name)
    raise TypeError(f"{name} has no editor")
