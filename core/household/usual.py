"""What a new client starts with, and so what `recommend` takes for an input that is left out."""

from typing import Any

from core.assumptions.countries.catalogue import COUNTRIES
from core.assumptions.sets import set_for_new_clients

RETIREMENT_WITHOUT_A_COUNTRY = 67
_EVERYWHERE = {
    **{"legacy": 0.0, "bequest_years": 0.0, "bequest_threshold": None},
    **{"fee": 0.005, "partner_contribution_rate": 0.0},
}
_WITHOUT_A_COUNTRY = {
    **{"salary": 40_000.0, "state_pension": 0.0},
    **{"conversion": "statutory", "target": "replacement_ratio"},
}


def usual_inputs(country: str | None) -> dict[str, Any]:
    """Without the accounts and the retirement ages."""
    if not country:
        return _EVERYWHERE | _WITHOUT_A_COUNTRY
    own = {name: v for name, v in COUNTRIES[country].new_client.items() if name != "accounts"}
    return _EVERYWHERE | own | {"assumptions": set_for_new_clients(country)}
