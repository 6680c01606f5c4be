"""A year's income, in a sentence."""

import datetime
from typing import Any

from core.advice.net_income.model import YearsIncome
from core.household.plausibility import national_warnings
from core.presentation.result import Presentation
from core.text.formatting import Formatter
from core.text.translation import tr


def record(result: YearsIncome) -> dict[str, Any]:
    tax_year = result.rules.tax_year or None
    return {"gross": result.gross, "tax": result.tax, "net": result.net, "tax_year": tax_year}


def present(result: YearsIncome, formatter: Formatter) -> Presentation:
    warnings = list(national_warnings(result.inputs, result.rules, datetime.date.today()))
    if result.inputs.country:
        formatter = Formatter(result.rules.currency, formatter.locale)
    else:
        warnings.append(tr("No country is given, so no tax is counted."))
    if result.inputs.marital_status == "married" and not result.inputs.has_partner:
        warnings.append(tr("No spouse is counted. Give the partner's age, pay or pension income."))
    headline = tr(
        "Of {gross}, a tax of {tax} leaves {net}.",
        gross=formatter.exact_money(result.gross),
        tax=formatter.exact_money(result.tax),
        net=formatter.exact_money(result.net),
    )
    return Presentation(headline, warnings=warnings)
