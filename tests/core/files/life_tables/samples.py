"""An invented population, to be written in every layout."""

import math

import openpyxl

from core import api

AGES = range(101)
SEXES = ("male", "female")
YEARS = (2018, 2019)


def q(age, sex="male", year=2019):
    level = (1 if sex == "male" else 0.6) * 0.97 ** (year - 2019)
    force = 0.0003 + 0.003 * (age == 0) + math.exp(0.1 * age - 10.9)
    return round(1 - math.exp(-level * force), 5)


def alive(age, sex="male", year=2019):
    return 100_000 * math.prod(1 - q(earlier, sex, year) for earlier in range(age))


def comma(value, decimals=5):
    return f"{value:,.{decimals}f}".translate(str.maketrans(",.", ".,"))


def as_text(rows, separator=","):
    def cell(value):
        text = "" if value is None else str(value)
        return f'"{text}"' if separator in text or "\n" in text else text

    return "\n".join(separator.join(map(cell, row)) for row in rows)


def write_workbook(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def read(folder, content, **choice):
    """`content` is a text, rows to be separated by commas, or a workbook's sheets."""
    path = folder / ("table.xlsx" if isinstance(content, dict) else "table.csv")
    if isinstance(content, dict):
        write_workbook(path, content)
    else:
        path.write_text(content if isinstance(content, str) else as_text(content), "utf-8")
    return api.run("life-table", {"data": path} | choice)
