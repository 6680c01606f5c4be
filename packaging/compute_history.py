"""Compute the yearly returns in resources/history.

    python packaging/compute_history.py FOLDER

FOLDER holds us_shiller_monthly.csv and se_riksbank_stocks_bonds.xls. Neither is shipped.
"""

import argparse
import json
from pathlib import Path

import pandas as pd

import resources
from core.assumptions.history import History
from core.files.grids import read_grids

US_YEARS, SWEDISH_YEARS = range(1871, 2023), range(1875, 2013)
DECIMALS = 8


def bond_returns(yields: pd.Series) -> pd.Series:
    """Of a ten-year par bond, bought at each yield and sold a year later at the next."""
    later = yields.shift(-1)
    discount = (1 + later) ** -9
    return yields + yields * (1 - discount) / later + discount - 1


def growth(levels: pd.Series) -> pd.Series:
    """From each level to the next."""
    return levels.shift(-1) / levels - 1


def united_states(folder: Path) -> History:
    """Each year runs from January to January."""
    months = pd.read_csv(folder / "us_shiller_monthly.csv", index_col="Date", parse_dates=True)
    dates, price = pd.DatetimeIndex(months.index), months["SP500"]
    factors = (price + months["Dividend"] / 12).shift(-1) / price
    januaries = months[dates.month == 1].set_axis(dates.year[dates.month == 1])
    rates = {
        "stocks": factors.groupby(dates.year).prod() - 1,
        "bonds": bond_returns(januaries["Long Interest Rate"] / 100),
        "inflation": growth(januaries["Consumer Price Index"]),
    }
    citation = "Our calculation from Robert J. Shiller's monthly US prices, dividends and yields"
    return history_of("United States", citation, US_YEARS, rates)


def sweden(folder: Path) -> History:
    """The tables give the end of each year, so a year's return starts from the row before."""
    sheets = {grid.sheet: grid for grid in read_grids(folder / "se_riksbank_stocks_bonds.xls")[0]}

    def table(name: str) -> pd.DataFrame:
        rows = [cells for _, cells in sheets[name].rows()]
        headings = next(cells for cells in rows if cells[0] == "Year")
        years = [cells for cells in rows if isinstance(cells[0], int | float)]
        frame = pd.DataFrame([dict(zip(headings, cells, strict=False)) for cells in years])
        return frame.set_index(frame["Year"].astype(int) + 1).astype(float)

    indices, yields = table("Table II.A6.2"), table("Table II.A6.3") / 100
    rates = {
        "stocks": growth(indices["Nominal stock return index"]),
        "bonds": bond_returns(yields["Long-term government bond yield"]),
        "inflation": growth(indices["CPI"]),
        "cash": yields["Short-term government bill yield"],
    }
    citation = (
        "Our calculation from Sveriges Riksbank's historical statistics: Daniel Waldenström, "
        "Swedish stock and bond returns (2014)"
    )
    return history_of("Sweden", citation, SWEDISH_YEARS, rates)


def history_of(country: str, citation: str, years: range, rates: dict[str, pd.Series]) -> History:
    series = {name: each.loc[list(years)].round(DECIMALS).tolist() for name, each in rates.items()}
    title, source = f"{country}, {years[0]} to {years[-1]}", {"citation": citation}
    return History.read({"title": title, "source": source, "years": list(years), **series})


def main() -> None:
    parser = argparse.ArgumentParser(description="Compute the built-in histories of returns.")
    parser.add_argument("folder", type=Path, help="with the two source files")
    folder = parser.parse_args().folder
    for name, history in (("us", united_states(folder)), ("sweden", sweden(folder))):
        values = history.model_dump(mode="json", exclude_none=True)
        values["years"] = list(history.span)
        lines = (
            f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
            for key, value in values.items()
        )
        path = resources.FOLDER / "history" / f"{name}.json"
        path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
