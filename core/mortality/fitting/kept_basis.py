"""A fit as a mortality basis that clients can be advised on."""

from core.inputs.sources import Source
from core.mortality.basis import MortalityBasis
from core.mortality.fitting.family import MODEL_TITLES
from core.mortality.fitting.model import MortalityFitting

_LONGEST_NAME = 100


def kept_basis(result: MortalityFitting) -> MortalityBasis | None:
    """None if the chosen model did not converge."""
    if not result.chosen.fit.converged:
        return None
    window, chosen = result.window, result.inputs.model
    name = "".join(filter(str.isprintable, window.title))[:_LONGEST_NAME]
    curves = {model: {window.sex or "unisex": f.curve()} for model, f in result.converged.items()}
    citation = (
        f"Own fit to {name}, ages {window.ages[0]} to {window.ages[-1]}, "
        f"years {window.years[0]} to {window.years[-1]}"
    )
    population = ", ".join(filter(None, [name, window.sex]))
    return MortalityBasis.read(
        {
            "title": f"{population}, {MODEL_TITLES[chosen]} (data to {window.years[-1]})",
            "source": Source(citation=citation),
            **curves.pop(chosen),
            "alternatives": [{"title": MODEL_TITLES[m], **curve} for m, curve in curves.items()],
        }
    )
