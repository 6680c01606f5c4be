"""The nine models. Each is a case of  η = a[age] + Σ b[age] k[year] + b0[age] g[year − age]."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Floats

LINKS = {"logit": "Logit of the chance of dying", "log": "Log of the death rate"}


@dataclass(frozen=True)
class Structure:
    """Which terms a model has, and which constraints make its parameters unique."""

    name: str
    title: str
    shapes: tuple[str, ...]
    """How each period index k bears on the ages."""
    has_age_effect: bool = True
    cohort_degree: int | None = None
    """g holds no polynomial trend up to this degree. None for a model without g."""
    free_loading: bool = False
    """Whether b is estimated."""
    free_cohort_loading: bool = False
    """Whether b0 is estimated."""
    starts_from: str | None = None
    """The simpler model whose b is the first guess."""

    @property
    def has_cohort_effect(self) -> bool:
        return self.cohort_degree is not None

    def loadings(self, age_count: int) -> Floats:
        """b by age and period index. One that is estimated starts flat."""
        from_middle = np.arange(age_count) - (age_count - 1) / 2
        shapes = {
            "free": np.full(age_count, 1 / age_count),
            "level": np.ones(age_count),
            "rising": from_middle,
            "falling": -from_middle,
            "curved": from_middle**2 - np.mean(from_middle**2),
            "young": np.maximum(-from_middle, 0),
        }
        return np.column_stack([shapes[shape] for shape in self.shapes])


FAMILY = {
    structure.name: structure
    for structure in (
        Structure("lc", "Lee-Carter", ("free",), free_loading=True),
        Structure(
            "rh", "Renshaw-Haberman", ("free",),
            cohort_degree=0, free_loading=True, starts_from="lc",
        ),
        Structure(
            "rh_full", "Full Renshaw-Haberman", ("free",),
            cohort_degree=0, free_loading=True, free_cohort_loading=True, starts_from="rh",
        ),
        Structure("apc", "Age-period-cohort", ("level",), cohort_degree=1),
        Structure("cbd", "Cairns-Blake-Dowd", ("level", "rising"), has_age_effect=False),
        Structure("m6", "M6", ("level", "rising"), has_age_effect=False, cohort_degree=1),
        Structure("m7", "M7", ("level", "rising", "curved"), has_age_effect=False, cohort_degree=2),
        Structure("plat", "Plat", ("level", "falling"), cohort_degree=2),
        Structure("plat_full", "Full Plat", ("level", "falling", "young"), cohort_degree=2),
    )
}  # fmt: skip
MODEL_TITLES = {name: structure.title for name, structure in FAMILY.items()}

# Far beyond any rate of death, and far within what a float can hold.
PREDICTOR_RANGE = (-60.0, 30.0)


def force_of(predictor: Floats, link: str) -> Floats:
    """The constant force of mortality that gives the model's chance of dying within a year."""
    rate = np.exp(np.clip(predictor, *PREDICTOR_RANGE))
    return rate if link == "log" else np.log1p(rate)


def death_chance_of(predictor: Floats, link: str) -> Floats:
    return -np.expm1(-force_of(predictor, link))
