"""Headings that stop a table from being read."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from core.errors import FileError, quoted
from core.files.client_columns.headings import Heading, can_have_parts, near_miss
from core.text.translation import tr


def shared_inputs(headings: Sequence[Heading]) -> dict[str, list[Heading]]:
    """The inputs that have several columns."""
    counts = Counter(heading.name for heading in headings if heading.name)
    shared = (name for name, count in counts.items() if count > 1)
    return {name: [each for each in headings if each.name == name] for name in shared}


def refuse_repeats(path: Path, headings: Sequence[Heading]) -> None:
    for name, sharing in shared_inputs(headings).items():
        if not can_have_parts(name) or sum(not heading.is_part for heading in sharing) > 1:
            reason = tr(
                "{name}: Is given in two columns, {first} and {second}.",
                name=name,
                first=quoted(sharing[0].text),
                second=quoted(sharing[1].text),
            )
            raise FileError(path, reason)


def refuse_near_misses(path: Path, headings: Sequence[Heading]) -> None:
    """Ignoring one would give its input the default, unless another column holds it."""
    given = {heading.name for heading in headings}
    if "date_of_birth" in given:
        given.add("age")
    for heading in headings:
        if not heading.name and (name := near_miss(heading.text)) and name not in given:
            reason = tr(
                "column {heading}: There is no such input. Did you mean {name}?",
                heading=quoted(heading.text),
                name=name,
            )
            raise FileError(path, reason)
