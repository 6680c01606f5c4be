"""The example saver, in ever more demanding forms."""

from core.files.client_file import example
from core.household.new_clients import national_example

_SHAPED = example("saver").changed(impatience=None)
_DRAWDOWN = _SHAPED.changed(product="drawdown", bequest_threshold=None)
CLIENTS = {
    "given impatience": example("saver"),
    "given shape": _SHAPED,
    "in drawdown": _DRAWDOWN,
    "later purchase": _DRAWDOWN.changed(purchase_share=0.5, purchase_age=75),
    "couple": _DRAWDOWN.changed(
        partner_age=43,
        partner_salary=35_000,
        partner_savings=60_000,
        partner_state_pension=9000,
        income_tax_bands=[[12_000, 0.2], [50_000, 0.4]],
        flows=[
            {
                "kind": "income",
                "amount": 8000,
                "from_age": 65,
                "indexation": 0,
                "survivor_share": 0.5,
            },
            {"kind": "income", "amount": 5000, "from_age": 65, "to_age": 69, "owner": "partner"},
            {"kind": "windfall", "amount": 60_000, "from_age": 72},
            {"kind": "expense", "amount": 6000, "from_age": 65, "to_age": 70},
            {"kind": "expense", "amount": 25_000, "from_age": 75},
        ],
    ),
}
CLIENTS["Danish couple"] = national_example("denmark", "A couple")
