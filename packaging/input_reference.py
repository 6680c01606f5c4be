"""Rewrite docs/inputs.md from the inputs' declarations."""

from pathlib import Path

from pydantic_core import PydanticUndefined

from core.household.client import Client
from core.household.flows import Flow
from core.inputs.base import Inputs
from core.inputs.declarations import Choice, Declaration, Number, Selection
from core.registry import MODELS
from core.text.formatting import Formatter

PAGE = Path(__file__).parent.parent / "docs" / "inputs.md"


def page() -> str:
    introduction = (
        "# Inputs\n\nWritten by `packaging/input_reference.py`. Money is yearly where it is a "
        "flow, and in today's terms. In files, 10% is `0.1`. With `recommend`, an input that is "
        "left out takes a [new client's default](models/advice.md) instead.\n"
    )
    others = [_section(f"`{m.name}`", m.inputs) for m in MODELS if m.inputs is not Client]
    return "\n".join(
        [introduction, _section("A client", Client), _section("A flow", Flow), *others]
    )


def _section(title: str, kind: type[Inputs]) -> str:
    lines = [f"## {title}", "", "| Name | Meaning | Values | Default |", "|---|---|---|---|"]
    for name, declaration in kind.declarations().items():
        meaning = f"{declaration.label}. {declaration.help}"
        if declaration.when:
            choice, *options = declaration.when
            meaning += f" With `{choice}`: {', '.join(f'`{option}`' for option in options)}."
        default = _default(
            declaration, kind.model_fields[name].get_default(call_default_factory=True)
        )
        lines.append(f"| `{name}` | {meaning} | {_values(declaration)} | {default} |")
    return "\n".join([*lines, ""])


def _values(declaration: Declaration) -> str:
    if isinstance(declaration, Choice | Selection):
        return ", ".join(f"`{option}`" for option in declaration.options)
    if not isinstance(declaration, Number):
        return ""
    if declaration.unit.is_money:
        return "an amount"
    limits = (declaration.minimum, declaration.maximum)
    return " to ".join(Formatter().show(limit, declaration.unit) for limit in limits)


def _default(declaration: Declaration, value: object) -> str:
    if value is PydanticUndefined:
        return "*required*"
    if value is None:
        return f"*{declaration.blank.lower()}*"
    return f"`{value}`" if isinstance(declaration, Choice) else declaration.show(value, Formatter())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
