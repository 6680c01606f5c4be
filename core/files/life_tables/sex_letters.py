"""Tables whose names differ only in a letter for the sex, as qxA62I_m and qxA62I_f do."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from core.files.life_tables.offers import Offer
from core.files.life_tables.vocabulary import sexes_of_letters

# A letter on its own; or, since codes of places may end in the others, an M or F that ends a code.
_LETTER = re.compile(r"(?<![^\W\d_])[A-Za-z](?![^\W\d_])|[MFmf](?![^\W\d_])")
_ORNAMENTS = " _-.,:"


def with_lettered_sexes(offers: Sequence[Offer]) -> list[Offer]:
    """Such a pair becomes one table's two sexes. Each still answers to its name in the file."""
    alike: dict[tuple[Any, ...], dict[str, int]] = defaultdict(dict)
    for place, offer in enumerate(offers):
        for letter, sheet, part in _without_a_letter(offer):
            alike[sheet, part, offer.sex, offer.period][letter] = place
    found = list(offers)
    for (sheet, part, sex, _), places in alike.items():
        sexes = sexes_of_letters(places)
        # On their own, the Spanish H and M are both taken for men.
        if sex is None or set(sexes) == {"h", "m"}:
            for letter, lettered in sexes.items():
                offer = offers[places[letter]]
                found[places[letter]] = replace(
                    offer, sex=lettered, sheet=sheet, part=part, alias=offer.name
                )
    # In a long list of regions, two may end in M and F by chance.
    is_pattern = sum(bool(offer.alias) for offer in found) > sum(not offer.sex for offer in found)
    return found if is_pattern else list(offers)


def _without_a_letter(offer: Offer) -> Iterator[tuple[str, str, str]]:
    """Each letter that could stand for a sex, with the sheet and the part that are left."""
    for match in _LETTER.finditer(offer.sheet):
        yield match[0].lower(), _rest(match), offer.part
    for match in _LETTER.finditer(offer.part):
        yield match[0].lower(), offer.sheet, _rest(match)


def _rest(match: re.Match[str]) -> str:
    before, after = match.string[: match.start()], match.string[match.end() :]
    return re.sub(r"\s*(\(\)|\[\])", "", before.rstrip(_ORNAMENTS) + after).strip(_ORNAMENTS)
