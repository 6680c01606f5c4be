import datetime
import io
from dataclasses import replace

import pypdf
import pytest
import typst

from core import api
from core.errors import InputError
from core.household.client import Client
from core.numerics.progress import Progress
from core.report import blocks
from core.report.client import compose
from core.report.pdf import render
from core.text.formatting import Formatter
from tests.support import SAVER, market_of, pdf_pages, present, random_client


@pytest.fixture
def path(tmp_path):
    return tmp_path / "report.pdf"


def test_the_report_has_its_parts_and_the_models_figures(path):
    api.write_report(SAVER, path)
    pages = pdf_pages(path)
    median = Formatter().money(api.run("lifetime-plan", SAVER)["income"]["p50"][20])
    assert f"From 65, about {median} a year" in pages[0]
    parts = (
        ("We advise", "What to do", "What could go wrong If stocks fall 35%", "On death"),
        ("The years ahead", "Your card for next year"),
        ("The risks of the advised products", "is based on", "What is assumed", "What is left out"),
    )
    for text, own in zip([*pages[:2], " ".join(pages[2:])], parts, strict=True):
        assert [part for part in own if part not in text] == []
    assert not any(page.images for page in pypdf.PdfReader(path).pages)


def test_a_name_prints_as_typed(path):
    name = '#set *Łucja* <b>$x$</b> \\ "Ωμέγα" Жук @a // =1+1'
    api.write_report(SAVER | {"name": name}, path)
    assert name in pdf_pages(path)[0]


def test_letters_are_composed_only_where_a_text_has_a_loose_accent(path, monkeypatch):
    asked, typeset = [], typst.compile

    def watched(*given, **named):
        asked.append(named["sys_inputs"]["composes"])
        return typeset(*given, **named)

    monkeypatch.setattr(typst, "compile", watched)
    for name in ("Bíj", "Bíj\N{COMBINING ACUTE ACCENT}"):
        api.write_report(SAVER | {"name": name}, path)
    assert asked == ["0", "1"]


def test_a_crowded_first_page_runs_on_in_the_same_type():
    document, _ = compose(Client.read(SAVER), "en_GB", datetime.datetime.now(), Progress())
    first, *others = document.pages

    def sizes(pages):
        found = set()
        page = pypdf.PdfReader(io.BytesIO(render(replace(document, pages=pages)))).pages[0]
        page.extract_text(visitor_text=lambda _, m, t, font, size: found.add(size * m[0] * t[0]))
        return {round(size, 1) for size in found if size}

    assert sizes([first * 4, *others]) == sizes(document.pages)


def test_the_fullest_summary_still_fits_one_page(path):
    client = {
        "name": "Maria " * 33,
        "salary": 30_000,
        "salary_growth": 0.05,
        "savings": 1e6,
        "fee": 0.04,
        "state_pension_age": 70,
        "income_floor": 9000,
        "lump_sum_share": 0.2,
        "payout_years": 20,
        "assumptions": market_of(*[(0.01 * n, 0.03 * n) for n in range(1, 9)]),
    }
    api.write_report(client, path)
    assert pdf_pages(path)[1].startswith("The years ahead")


def test_the_same_advice_gives_the_same_bytes():
    first, second = (
        render(compose(Client.read(SAVER), "en_GB", datetime.datetime(2026, 5, 1), Progress())[0])
        for _ in range(2)
    )
    assert first == second


@pytest.mark.parametrize("seed", range(12))
def test_any_client_gets_a_report_or_a_named_input(path, seed):
    try:
        api.write_report(random_client(seed), path)
    except InputError as error:
        assert error.field in Client.model_fields  # noqa: PT017
    else:
        assert "NaN" not in " ".join(pdf_pages(path))


def test_a_flat_chart_becomes_a_sentence():
    allocation = present("lifetime-plan", SAVER | {"max_weights": [0, 1, 0, 0]}).charts[1]
    block = blocks.charts([allocation], Formatter())
    assert block["sentences"] == ["Allocation by age: the same from 45 to 100 (Bonds 100%)."]
    assert not block["items"]


def test_essential_spending_comes_with_its_chance_of_failing(path):
    api.write_report(SAVER | {"essential_spending": 25_000, "paths": 400}, path)
    assert "the income falls short of it in" in pdf_pages(path)[2]


def test_a_study_that_does_not_apply_says_so(path):
    api.write_report(SAVER | {"studies": [{"study": "payg-mix", "inputs": {}}], "paths": 100}, path)
    assert "is for a state pension from a notional account" in pdf_pages(path)[-1]
