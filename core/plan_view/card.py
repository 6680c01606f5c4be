"""Next year's card as a table."""

from core.plan.next_year import Card
from core.presentation.tables import Table, column
from core.text.translation import marked, tr
from core.text.units import Unit

_CASES = (
    marked("Bad, 1 in 20"),
    marked("Poor, 1 in 4"),
    marked("Median"),
    marked("Good, 1 in 4"),
    marked("Very good, 1 in 20"),
)


def card_table(
    card: Card, *, has_reserve: bool, has_accounts: bool, expenses: str, years_ahead: float
) -> Table:
    money = Unit.PROJECTED_MONEY
    amounts = {
        tr("Lump sum"): card.lump_sum,
        # Translators: what to take from the savings.
        tr("Draw"): card.draw,
        tr("Income after tax"): card.spending,
    }
    columns = [
        column(tr("If the year was"), Unit.TEXT, map(tr, _CASES)),
        column(tr("Savings"), money, card.savings),
        *(column(title, money, values) for title, values in amounts.items() if values.any()),
        column(tr("Hold in stocks"), Unit.WHOLE_PERCENT, card.stock_share),
    ]
    note = tr(
        marked(
            "Take the row nearest to your savings, without what is kept for expenses. These "
            "amounts are in next year's money."
        )
        if has_reserve
        else marked("Take the row nearest to your savings. These amounts are in next year's money.")
    )
    if has_accounts and card.draw.any():
        note += " " + tr("The draw is what all the accounts pay, less what is saved again.")
    if expenses:
        note += " " + tr("The draw also meets expenses of {amount}.", amount=expenses)
    if years_ahead < 1:
        note += " " + tr(
            "The card is for the next birthday. In a whole year, savings can move further."
        )
    return Table(tr("Your card for next year, at {age}", age=card.age), columns, note)
