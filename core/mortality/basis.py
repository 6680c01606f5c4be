"""A mortality basis: a curve for each sex or one for both, under a title and a source."""

import importlib
import json
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Annotated, Any, Self

import numpy as np
from pydantic import SerializationInfo, SerializeAsAny, model_validator

import resources
from core.errors import InputError, UserError, quoted
from core.inputs.base import Inputs
from core.inputs.declarations import Declaration, Text, simplified
from core.inputs.sources import Source
from core.mortality.curve import LEAST_FORCE, MOST_FORCE, STEPS_PER_YEAR, Curve
from core.mortality.lifetime import Lifetime
from core.text.formatting import Formatter
from core.text.translation import marked, tr, tr_shipped

BUILT_IN_BASES = ("konicz-mulvey", "denmark", "italy", "spain", "germany", "usa", "uk", "saint")
# Stored bases name their kind of curve by these keys, which must stay.
_CURVES = {
    "konicz-mulvey": "core.mortality.laws:KoniczMulvey",
    "gompertz-makeham": "core.mortality.laws:GompertzMakeham",
    "period-table": "core.mortality.period_table:PeriodTable",
    "fitted": "core.mortality.fitting.curve:FittedCurve",
    "saint": "core.mortality.saint.curve:SaintCurve",
}
_MOST_ALTERNATIVES = 12
_UNTITLED = marked("Own basis")
IN_FULL = {"in_full": True}
"""The context in which `model_dump` spells out built-in bases too."""


@dataclass(frozen=True, eq=False)
class _CurveByLaw(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Curve:
        if isinstance(raw, Curve):
            return raw
        if not isinstance(raw, dict) or str(raw.get("law")) not in _CURVES:
            raise UserError(
                tr("Give an object whose law is one of: {laws}.", laws=", ".join(_CURVES))
            )
        module, name = _CURVES[raw["law"]].split(":")
        return getattr(importlib.import_module(module), name).read(raw)


_AnyCurve = Annotated[SerializeAsAny[Curve] | None, _CurveByLaw("Curve", "A law, table or fit.")]


@lru_cache(maxsize=32)
def _lifetime(curves: tuple[Curve, ...], age: int, year: int, deviation: float) -> Lifetime:
    """Kept, since a plan asks for the same few again and again."""
    forces = [curve.monthly_force(age, year, deviation) for curve in curves]
    lifetimes = [Lifetime(np.clip(force, LEAST_FORCE, MOST_FORCE)) for force in forces]
    return lifetimes[0] if len(lifetimes) == 1 else Lifetime.pooled(lifetimes)


class MortalityBasis(Inputs):
    title: Annotated[str, Text("Mortality basis", "What reports call it.")] = _UNTITLED
    source: Source = Source()
    unisex: _AnyCurve = None
    female: _AnyCurve = None
    male: _AnyCurve = None
    alternatives: tuple["MortalityBasis", ...] = ()
    """Other models of the same data, to show how much the choice of model matters."""

    @property
    def has_range(self) -> bool:
        return all(curve.has_range for curve in self._curves(None))

    def covers(self, sex: str | None) -> bool:
        """Where it does not, its one curve serves all the same."""
        return bool(self.unisex or (getattr(self, sex) if sex else self.female and self.male))

    def lifetime(self, age: int, year: int, sex: str | None, deviation: float = 0.0) -> Lifetime:
        """With no sex and no unisex curve, that of as many women as men of this age."""
        return _lifetime(tuple(self._curves(sex)), age, year, deviation)

    def period_lifetime(self, age: int, year: int) -> Lifetime:
        """Of as many women as men, if mortality stayed as it is in `year`."""
        forces = (curve.period_force(year)[age:] for curve in self._curves(None))
        monthly = (
            np.clip(force, LEAST_FORCE, MOST_FORCE).repeat(STEPS_PER_YEAR) for force in forces
        )
        return Lifetime.pooled(list(map(Lifetime, monthly)))

    def _curves(self, sex: str | None) -> list[Curve]:
        own = (getattr(self, sex) if sex else None) or self.unisex
        return [own] if own else [curve for curve in (self.female, self.male) if curve]

    @model_validator(mode="before")
    @classmethod
    def _accept_a_bare_curve(cls, values: Any) -> Any:
        if not (isinstance(values, dict) and "law" in values):
            return values
        own = {name: value for name, value in values.items() if name in cls.model_fields}
        return own | {"unisex": {name: values[name] for name in values if name not in own}}

    @model_validator(mode="after")
    def _check_curves(self) -> Self:
        if not self._curves(None):
            raise InputError("unisex", tr("Give a curve for unisex, female or male."))
        if len(self.alternatives) > _MOST_ALTERNATIVES:
            raise InputError("alternatives", tr("Give at most {most}.", most=_MOST_ALTERNATIVES))
        return self


def shown_title(title: str) -> str:
    """A basis's title in the current language, unless the user wrote it."""
    return tr(_UNTITLED) if title == _UNTITLED else tr_shipped(title)


@cache
def built_in_basis(name: str) -> MortalityBasis:
    text = (resources.FOLDER / "mortality" / f"{name}.json").read_bytes()
    return MortalityBasis.read(json.loads(text))


@dataclass(frozen=True, eq=False)
class BasisByNameOrInFull(Declaration):
    def read(self, raw: Any, decimal_mark: str | None = None) -> Any:
        if isinstance(raw, dict | MortalityBasis):
            return raw
        if simplified(str(raw)) in _NAMES:
            return built_in_basis(_NAMES[simplified(str(raw))])
        names = ", ".join(BUILT_IN_BASES)
        raise UserError(
            tr(
                "{value} is not one of: {names}. Or give a basis in full.",
                value=quoted(raw),
                names=names,
            )
        )

    def show(self, value: Any, formatter: Formatter) -> str:
        return shown_title(value.title)


_NAMES = {simplified(name): name for name in BUILT_IN_BASES}


def stored_basis(basis: MortalityBasis | None, info: SerializationInfo) -> Any:
    """A built-in basis is stored by name, any other in full."""
    if basis is None:
        return None
    if info.context != IN_FULL:
        for name in BUILT_IN_BASES:
            if basis == built_in_basis(name):
                return name
    return basis.model_dump(mode="json", exclude_none=True)
