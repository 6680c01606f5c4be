"""A country's figures by tax year, and how rules move from one year's to another's."""

import contextlib
from typing import Any

from core.assumptions.countries.rules import Rules, Topic
from core.errors import InputError
from core.inputs.sources import Source


def values_in(
    first: dict[str, Any], later_years: dict[str, dict[str, Any]], tax_year: int
) -> dict[str, Any]:
    """Each later year gives the `figures` that change, and `sources` for the topics it confirms."""
    values = first
    for year, news in sorted(later_years.items()):
        if int(year) <= tax_year:
            topics = [
                topic | {"source": news["sources"].get(topic["title"], topic["source"])}
                for topic in values["topics"]
            ]
            values = values | news["figures"] | {"topics": topics}
    return values


def _sources(rules: Rules) -> dict[tuple[str, ...], Source]:
    """By each topic's figures, since a firm may have changed its title."""
    return {topic.figures: topic.source for topic in rules.topics}


def renewed(rules: Rules, shipped: Rules, former_review_dates: list[str]) -> Rules:
    """A source that stands as an earlier release shipped it takes today's review date."""
    sources = _sources(shipped)

    def up_to_date(topic: Topic) -> Topic:
        own, current = topic.source, sources.get(topic.figures)
        if not current or str(own.review_date) not in former_review_dates:
            return topic
        is_unedited = (own.citation, own.date) == (current.citation, current.date)
        return topic.changed(source=current) if is_unedited else topic

    topics = tuple(map(up_to_date, rules.topics))
    return rules if topics == rules.topics else rules.model_copy(update={"topics": topics})


def moved(rules: Rules, before: Rules, after: Rules) -> Rules:
    """Whatever stands as it did `before` becomes what it is `after`. The rest was edited."""
    old, new = _sources(before), _sources(after)
    for place, topic in enumerate(rules.topics):
        changes = {
            name: getattr(after, name)
            for name in topic.figures
            if getattr(rules, name) == getattr(before, name) != getattr(after, name)
        }
        topics = list(rules.topics)
        if topic.source == old.get(topic.figures):
            topics[place] = topic.changed(source=new[topic.figures])
        if changes or topics[place] != topic:
            # A topic whose new figures do not fit the edited ones is carried forward whole.
            with contextlib.suppress(InputError):
                rules = rules.changed(**changes, topics=tuple(topics))
    return rules
