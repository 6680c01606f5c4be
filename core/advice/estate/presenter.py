"""An estate and its taxes, in a sentence."""

import datetime
from typing import Any

from core.advice.estate.model import Inheritance
from core.household.plausibility import national_warnings
from core.presentation.result import Presentation
from core.text.formatting import Formatter
from core.text.translation import tr


def record(result: Inheritance) -> dict[str, Any]:
    amounts = ("estate", "inheritance_tax", "on_pension", "income_tax", "heirs_get")
    tax_year = result.rules.tax_year or None
    return {name: getattr(result, name) for name in amounts} | {"tax_year": tax_year}


def present(result: Inheritance, formatter: Formatter) -> Presentation:
    warnings = list(national_warnings(result.inputs, result.rules, datetime.date.today()))
    if result.inputs.country:
        formatter = Formatter(result.rules.currency, formatter.locale)
    else:
        warnings.append(tr("No country is given, so no tax is counted."))
    headline = tr(
        "Of {estate}, the heirs get {kept}. Inheritance tax takes {inheritance_tax}, and the tax "
        "on paying out the pensions takes {income_tax}.",
        estate=formatter.exact_money(result.estate),
        kept=formatter.exact_money(result.heirs_get),
        inheritance_tax=formatter.exact_money(result.inheritance_tax),
        income_tax=formatter.exact_money(result.income_tax),
    )
    return Presentation(headline, warnings=warnings)
