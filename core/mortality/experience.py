"""A population's deaths and exposures, by age and calendar year."""

from dataclasses import dataclass

from core.arrays import Floats

SEXES = {"female": "Female", "male": "Male"}


@dataclass(frozen=True)
class Experience:
    title: str
    ages: range
    years: range
    deaths: Floats
    """By age and year; NaN where the file has none."""
    exposures: Floats
    """Central: the years lived at that age. The last age may stand for all above it."""
    sex: str | None = None
    notes: tuple[str, ...] = ()
    """What the user should know about how the file was read."""
    is_synthetic: bool = False
