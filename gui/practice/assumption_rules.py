"""A country's rules in the assumption editor: a card for each topic, with its source."""

from itertools import groupby
from typing import Any

from PySide6.QtWidgets import QWidget

from core.assumptions.countries.rules import Rules
from core.assumptions.tax import TaxBands
from core.inputs.declarations import Numbers
from core.text.translation import tr_shipped
from gui.practice.assumption_parts import FieldRow, SourceRow, card
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import label, row_of

_FIELDS_PER_ROW, _LONG_LIST = 4, 10


class RuleCards:
    def __init__(self, rules: Rules, owner: QWidget) -> None:
        # One draft for all, since the figures are checked against each other.
        self.draft = Draft(rules, owner)
        self.rows = [FieldRow(self.draft, tax_year=1)]
        self._sources = [SourceRow(topic.source) for topic in rules.topics]
        self._confirmed = [FieldRow(topic, confirmed=1) for topic in rules.topics]
        self.rows[0].append(QWidget(), width=_FIELDS_PER_ROW - 1)
        self.cards: list[QWidget] = [card(self.rows[0])]
        for topic, source, confirmed in zip(
            rules.topics, self._sources, self._confirmed, strict=True
        ):
            rows = [
                FieldRow(self.draft, **dict.fromkeys(names, 1))
                for names in self._lines(topic.figures)
            ]
            self.rows += rows
            self.cards.append(
                card(
                    label(tr_shipped(topic.title).upper(), "section"),
                    *rows,
                    row_of(source, confirmed),
                )
            )

    @property
    def values(self) -> dict[str, Any]:
        rules = self.draft.inputs
        topics = [
            dict(topic) | confirmed.values | {"source": source.values}
            for topic, source, confirmed in zip(
                rules.topics, self._sources, self._confirmed, strict=True
            )
        ]
        return dict(rules) | {"topics": topics}

    def _lines(self, names: tuple[str, ...]) -> list[list[str]]:
        """Bands and long lists need more room than single figures."""

        def per_row(name: str) -> int:
            match self.draft.inputs.declarations()[name]:
                case TaxBands():
                    return 2
                case Numbers(longest=longest) if longest > _LONG_LIST:
                    return 1
            return _FIELDS_PER_ROW

        groups = [(most, list(group)) for most, group in groupby(names, per_row)]
        return [
            group[at : at + most] for most, group in groups for at in range(0, len(group), most)
        ]
