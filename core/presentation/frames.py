"""A result's JSON values as pandas objects. A column is named by its keys, as in `income.p50`.

pandas takes half a second to load, so nothing on the way to the first plan may import this.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

# Lists of numbers that may be as long as the ages, but run over something else.
_NOT_BY_AGE = ("age_groups", "by_group")


def by_age(record: Mapping[str, Any]) -> pd.DataFrame | None:
    """None if nothing in it is by age. Parts with ages of their own are joined on them."""
    frames = list(_frames(record, ""))
    return pd.concat(frames, axis="columns").sort_index() if frames else None


def figures(record: Mapping[str, Any], age: int | None = None) -> dict[str, Any]:
    """Every single value and, given an `age`, each series' first value from that age on."""
    flat = pd.json_normalize(dict(record)).iloc[0].items()
    found = {str(name): value for name, value in flat if not isinstance(value, list)}
    if age is not None and (table := by_age(record)) is not None:
        later = table.loc[age:].reset_index().rename(columns={"age": "payout_age"})
        found |= later.to_dict("records")[0] if len(later) else {}
    return found | {"warnings": " ".join(record.get("warnings", ()))}


def _frames(part: Mapping[str, Any], prefix: str) -> Iterator[pd.DataFrame]:
    ages_key = next((key for key in ("ages", "age") if isinstance(part.get(key), list)), None)
    if ages_key:
        rest = {key: value for key, value in part.items() if key != ages_key}
        series = dict(_series(rest, prefix, len(part[ages_key]), part.get("assets", ())))
        yield pd.DataFrame(series, pd.Index(part[ages_key], name="age"), dtype=float)
        return
    for key, value in part.items():
        if isinstance(value, dict):
            yield from _frames(value, f"{prefix}{key}.")
        elif isinstance(value, list):
            for item in value:
                if isinstance(item, dict) and "name" in item:
                    yield from _frames(item, f"{prefix}{key}.{item['name']}.")


def _series(
    part: Mapping[str, Any], prefix: str, length: int, assets: list[str]
) -> Iterator[tuple[str, list[float | None]]]:
    for key, value in part.items():
        if isinstance(value, dict) and "ages" not in value:
            yield from _series(value, f"{prefix}{key}.", length, assets)
        elif isinstance(value, list) and len(value) == length and key not in _NOT_BY_AGE:
            if key == "allocation":
                for asset, weights in zip(assets, zip(*value, strict=True), strict=True):
                    yield f"{prefix}{key}.{asset}", list(weights)
            elif not any(isinstance(item, str | list | dict) for item in value):
                yield prefix + key, value
