"""The example saver, in ever more demanding forms."""

from core.files.client_file import example
from core.household.recommending import MAY_BE_LEFT_OPEN
from tests.support import typed_client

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


def _accounts(owner="client", **balances):
    return [{"kind": kind, "balance": amount, "owner": owner} for kind, amount in balances.items()]


# Retired, so that every account is open and none is committed.
_BRITON = {"age": 66, "sex": "female", "retirement_age": 66}
_BRITISH_COUPLE = {
    **{"age": 66, "sex": "male", "retirement_age": 65},
    **{"partner_age": 64, "partner_sex": "female", "partner_retirement_age": 63},
}
_DANISH_COUPLE = {
    **{"age": 64, "sex": "male", "salary": 580_000, "partner_age": 62, "partner_sex": "female"},
    **{"partner_retirement_age": 68, "partner_salary": 430_000},
}
CLIENTS |= {
    "Briton, one pot": typed_client("uk", **_BRITON, savings=340_000, free_savings=30_000),
    "Briton": typed_client("uk", **_BRITON, accounts=_accounts(sipp=340_000, isa=30_000)),
    "British couple, one pot": typed_client(
        "uk", **_BRITISH_COUPLE, savings=360_000, partner_savings=70_000, free_savings=40_000
    ),
    "British couple": typed_client(
        "uk",
        **_BRITISH_COUPLE,
        accounts=_accounts(sipp=360_000, isa=40_000) + _accounts("partner", sipp=70_000),
    ),
    "Dane": typed_client(
        "denmark",
        age=58,
        sex="female",
        accounts=_accounts(livrente=1e6, ratepension=900_000, aldersopsparing=150_000),
    ),
    "Danish couple": typed_client(
        "denmark",
        **_DANISH_COUPLE,
        accounts=_accounts(livrente=1.5e6, ratepension=1.4e6, aldersopsparing=200_000)
        + _accounts("partner", livrente=900_000, ratepension=700_000, aldersopsparing=100_000),
    ),
}

RECOMMENDED = {
    name: CLIENTS[name].changed(recommend=True, legacy=0, **dict.fromkeys(MAY_BE_LEFT_OPEN[:4]))
    for name in ("Briton", "Dane", "British couple", "Danish couple")
}
