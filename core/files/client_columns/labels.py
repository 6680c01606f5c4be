"""The inputs' labels in every language. The first look-up loads the catalogues, which is slow."""

from collections import defaultdict
from functools import cache

from core.household.client import Client
from core.text.letters import words_in
from core.text.translation import in_every_language


def input_labelled(text: str) -> str | None:
    """None also if two inputs have that label."""
    names = _inputs_by_label().get(_key(text), set())
    return next(iter(names)) if len(names) == 1 else None


@cache
def _inputs_by_label() -> dict[str, set[str]]:
    names = defaultdict(set)
    for name, declaration in Client.declarations().items():
        for label in in_every_language(declaration.label):
            for typed in (label, label.casefold().replace("ø", "oe").replace("å", "aa")):
                names[_key(typed)].add(name)
    return dict(names)


def _key(text: str) -> str:
    return "".join(words_in(text))
