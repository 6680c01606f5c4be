"""What sharing a fund means for each member."""

from collections.abc import Mapping

import numpy as np

from core.numerics.arrays import Floats
from core.presentation.charts import builders, colours
from core.presentation.charts.chart import Axis, Chart
from core.presentation.tables import Column, Table, column
from core.studies.objectives.collectives import Members
from core.text.units import Unit

_GROUP = "Members"


def member_charts(members: Members, fund_share: float) -> list[Chart]:
    in_fund = np.full_like(members.preferred_share, fund_share)
    return [
        _paired_bars(
            "objectives_member_gains",
            "What investing is worth",
            "The sure gain today that each member would take in place of investing.",
            Axis("Gain on own savings", Unit.PERCENT),
            {
                "Alone": members.alone / members.savings - 1,
                "In the fund": members.in_group / members.savings - 1,
            },
        ),
        _paired_bars(
            "objectives_member_shares",
            "Share in stocks today",
            "What each member would choose, beside what the fund holds.",
            Axis("Share of own savings", Unit.PERCENT),
            {"Alone": members.preferred_share, "In the fund": in_fund},
        ),
    ]


def member_table(members: Members, fund_share: float) -> Table:
    amounts = {
        "Savings": members.savings,
        "Worth alone": members.alone,
        "Worth in fund": members.in_group,
        "Loss": members.alone - members.in_group,
    }
    columns = [
        _names(len(members.savings)),
        *(column(title, Unit.PROJECTED_MONEY, values) for title, values in amounts.items()),
        column("Gain lost", Unit.WHOLE_PERCENT, members.loss_share),
        column("Stocks alone", Unit.PROJECTED_MONEY, members.preferred_share * members.savings),
        column("Stocks in fund", Unit.PROJECTED_MONEY, fund_share * members.savings),
    ]
    note = "Worth is the sure amount today that the member would take instead."
    return Table("Each member", columns, note, _GROUP)


def _names(count: int) -> Column:
    return column("Member", Unit.TEXT, [f"Member {number + 1}" for number in range(count)])


def _paired_bars(
    key: str, title: str, description: str, axis: Axis, pair: Mapping[str, Floats]
) -> Chart:
    names = _names(len(next(iter(pair.values()))))
    name_axis, places = builders.name_axis([str(name) for name in names.values])
    marks = [
        builders.level_bars(places + shift, values, colour, label, thickness=0.32)
        for (label, values), shift, colour in zip(
            pair.items(), (0.18, -0.18), (colours.GREY, colours.BLUE), strict=True
        )
    ]
    table = Table(title, [names, *(column(label, axis.unit, v) for label, v in pair.items())])
    return Chart(key, title, description, axis, name_axis, marks, table, _GROUP)
