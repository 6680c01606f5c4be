"""Whatever a file holds, the command line answers, or exits with 2 and one line.

Commands run in a child process, which is ended if it passes its cap on time or memory.
"""

import contextlib
import csv
import faulthandler
import io
import json
import multiprocessing
import os
import random
import re
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import pytest

import main
import resources
from core.errors import UserError
from core.files.assumption_file import read_assumptions, write_assumptions
from core.files.client_file import read_client, write_client
from core.files.firm_file import read_firm
from core.files.study_file import read_study, write_study
from tests.core.files.life_tables.samples import AGES, as_text, q
from tests.core.files.life_tables.test_soa import xtbml
from tests.formats.samples import STUDY_FILES, VERSION_1, VERSION_2, stored
from tests.fuzz import hostile_files as hostile
from tests.fuzz.any_input import seeds

resource = pytest.importorskip("resource", reason="The caps need a POSIX system.")

_MOST_SECONDS, _MOST_BYTES = 30, 2**30
_ODD_TEXTS = (
    *("", " ", "-1", "0", "1e999", "1e-999", "nan", "9" * 5000, "1.234", "1,2,3", "²", "٣", "50%"),
    *("\0", "a.b\0", "\n", '"', "=1/0", "110+", "2019", "31/02/2020", "male", "total", "{", "[[]]"),
    *("1" + " " * 20_000 + "!", "(" * 20_000, "[" * 900 + "]" * 900, "." * 5000, "~/.", "\ud800"),
    f'[{{"study": "a", "name": "a", "inputs": {hostile.nested("a", 400)}}}]',
)
_ODD_VALUES = (
    *(None, True, 0, -1, 0.5, 1e12, 1e308, 10**40, float("nan"), float("inf")),
    *([], [None], [[]], [[1], 2], [{}], {}, {"": 0}, {"data": []}, {"law": []}, {"\ud800": 1}),
)
_LIFE_TABLE = [["age", "male", "female"], *([x, q(x), q(x, "female")] for x in AGES)]
_DEATHS = [
    ["year", "age", "deaths", "exposure"],
    *([year, x, round(1e5 * q(x)), 100_000] for year in (2018, 2019) for x in range(40, 101)),
]


def _cap_memory():
    warnings.simplefilter("error", RuntimeWarning)
    if sys.platform == "linux":  # Others do not enforce it.
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))


def _in_time(work, *arguments):
    faulthandler.dump_traceback_later(_MOST_SECONDS, exit=True)
    try:
        return work(*arguments)
    finally:
        faulthandler.cancel_dump_traceback_later()


@pytest.fixture(scope="module")
def capped():
    def new_child():
        return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _cap_memory)

    def call(work, *arguments):
        nonlocal child
        try:
            return child.submit(_in_time, work, *arguments).result()
        except BrokenProcessPool:
            child = new_child()
            raise

    child = new_child()
    yield call
    child.shutdown()


def complaint_of(model, path):
    """The one line with which `run` refuses the file, or None if it answers."""
    printed, told = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(told):
        status = main.main(["run", model, str(path)])
    if status == 0:
        assert json.loads(printed.getvalue())
        return None
    [line] = told.getvalue().splitlines()
    assert (status, printed.getvalue()) == (2, "")
    assert hostile.SECRET not in line
    return line


def naming(path, key):
    inputs = path.with_name("inputs.json")
    inputs.write_text(json.dumps({key: path.name}))
    return inputs


def each(cases):
    return pytest.mark.parametrize(("write", "reason"), cases.values(), ids=cases)


@each(hostile.ANY_KIND | hostile.JSON)
@pytest.mark.parametrize("model", ["closed-form", "objectives"])
def test_hostile_json_is_refused(capped, tmp_path, model, write, reason):
    write(path := tmp_path / "hostile.json")
    assert reason in capped(complaint_of, model, path)


@each(hostile.ANY_KIND | hostile.TABLES)
def test_a_hostile_table_of_clients_is_refused(capped, tmp_path, write, reason):
    write(path := tmp_path / "hostile.xlsx")
    assert reason in capped(complaint_of, "closed-form", path)


@each(hostile.ANY_KIND | hostile.TABLES | hostile.LIFE_TABLES)
def test_a_hostile_life_table_is_refused(capped, tmp_path, write, reason):
    write(path := tmp_path / "hostile.dat")
    assert reason in capped(complaint_of, "closed-form", naming(path, "mortality"))


@each(hostile.ANY_KIND | hostile.TABLES)
def test_hostile_deaths_are_refused(capped, tmp_path, write, reason):
    write(path := tmp_path / "hostile.dat")
    assert reason in capped(complaint_of, "mortality-fitting", naming(path, "data"))


def with_odd_value(value, chance):
    """One part, at any depth, becomes something else or goes missing."""
    if not (isinstance(value, dict | list) and value) or chance.random() < 0.1:
        return chance.choice(chance.choice([_ODD_TEXTS, _ODD_VALUES]))
    keys = list(value) if isinstance(value, dict) else range(len(value))
    [key] = chance.choices(keys, [len(repr(value[key])) ** 0.7 for key in keys])
    changed = value.copy()
    changed[key] = with_odd_value(value[key], chance)
    if chance.random() < 0.03:
        del changed[key]
    return changed


def reopens_unchanged(name, path):
    """What is let in can be saved and opened again."""
    read, write, kept = {
        "client.json": (read_client, write_client, 1),
        "assumptions.json": (read_assumptions, write_assumptions, 1),
    }.get(name, (read_study, write_study, 2))
    try:
        opened = read(path)[:kept]
    except UserError:
        return True
    write(path, *opened)
    return read(path)[:kept] == opened


@pytest.mark.parametrize("seed", seeds(60))
def test_json_with_an_odd_value(capped, tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "odd.json"
    name = chance.choice(["client.json", "assumptions.json", chance.choice(STUDY_FILES)])
    path.write_text(json.dumps(with_odd_value(stored(name), chance)))
    assert capped(reopens_unchanged, name, path)


@pytest.mark.parametrize("seed", seeds(20))
def test_json_of_version_2_with_an_odd_value(capped, tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "odd.json"
    name = chance.choice(sorted(each.name for each in VERSION_2.glob("*.json")))
    path.write_text(json.dumps(with_odd_value(stored(name, VERSION_2), chance)))
    assert capped(reopens_unchanged, re.sub(r"-\w+", "", name), path)


def firms_complaint(path):
    try:
        read_firm(path)
    except UserError as error:
        return str(error)
    return None


@pytest.mark.parametrize("seed", seeds(10))
def test_a_firms_file_with_an_odd_value(capped, tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "firm.json"
    logo = (resources.FOLDER / "guide" / "gap.png").read_bytes()
    (tmp_path / "logo.png").write_bytes(logo[: chance.choice([7, 20, 40, len(logo)])])
    firm = {"name": "Nord", "colour": "#0b4f86", "paper": "a4", "logo": "logo.png"}
    path.write_text(json.dumps(with_odd_value(firm, chance)))
    complaint = capped(firms_complaint, path)
    assert complaint is None or path.name in complaint


def with_odd_cells(rows, chance):
    rows = [list(row) for row in rows]
    for _ in range(chance.randint(1, 3)):
        row = chance.choice(chance.choice([rows, rows[:2]]))
        place = chance.randrange(len(row) + 1)
        row[place : place + chance.choice([0, 1, 1, 1, 1, 9])] = [chance.choice(_ODD_TEXTS)]
    return rows


def with_odd_markup(markup, chance):
    """One attribute or text is replaced."""
    spans = [match.span() for match in re.finditer(r'(?<==")[^"]*|(?<=>)[^<]+', markup)]
    start, end = chance.choice(chance.choice([spans, spans[:20]]))
    return markup[:start] + chance.choice(_ODD_TEXTS).replace("\ud800", "") + markup[end:]


def write_damaged(path, rows, chance):
    if chance.random() < 0.4:
        parts = hostile.workbook_parts(rows)
        name = chance.choice([name for name in parts if re.search("sheet1|book|styles|Str", name)])
        hostile.pack(path, parts | {name: with_odd_markup(parts[name], chance)})
    else:
        table = as_text(with_odd_cells(rows, chance), chance.choice(",;\t "))
        path.write_text(table, chance.choice(["utf-8", "utf-16", "cp1252"]), errors="replace")
    if chance.random() < 0.2:
        content = path.read_bytes()
        place, length = chance.randrange(len(content)), chance.choice([1, 4, len(content)])
        path.write_bytes(content[:place] + chance.randbytes(1) + content[place + length :])


@pytest.mark.parametrize("seed", seeds(30))
def test_a_damaged_table_of_clients(capped, tmp_path, seed):
    with (VERSION_1 / "clients.csv").open(encoding="utf-8-sig", newline="") as file:
        headings, cells = csv.reader(file, delimiter=";")
    chance, path = random.Random(seed), tmp_path / "damaged.csv"
    columns = chance.sample(list(zip(headings, cells, strict=True)), 8)
    write_damaged(path, list(zip(*columns, strict=True)), chance)
    complaint = capped(complaint_of, "closed-form", path)
    assert complaint is None or path.name in complaint


@pytest.mark.parametrize("seed", seeds(15))
def test_a_damaged_table_of_returns(capped, tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "damaged.dat"
    years = (
        [year, *(round(chance.gauss(mean, 2 * mean), 3) for mean in (0.07, 0.03, 0.01))]
        for year in range(1960, 2020)
    )
    write_damaged(path, [["year", "stocks", "bonds", "inflation"], *years], chance)
    inputs = tmp_path / "inputs.json"
    inputs.write_text(json.dumps({"age": 65, "savings": 1e5, "paths": 100, "history": path.name}))
    complaint = capped(complaint_of, "history", inputs)
    assert complaint is None or path.name in complaint or "history" in complaint


@pytest.mark.parametrize("seed", seeds(45))
def test_damaged_mortality_data(capped, tmp_path, seed):
    chance, path = random.Random(seed), tmp_path / "damaged.dat"
    if rows := chance.choice([_LIFE_TABLE, list(zip(*_LIFE_TABLE, strict=True)), _DEATHS, None]):
        write_damaged(path, rows, chance)
    else:
        path.write_text(with_odd_markup(xtbml(), chance), "utf-8")
    inputs = tmp_path / "inputs.json"
    inputs.write_text(json.dumps({"data": path.name, "sex": "male", "year": 2019}))
    complaint = capped(complaint_of, "life-table", inputs)
    assert complaint is None or path.name in complaint or inputs.name in complaint


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"\ud800": 1}, "no such input"),
        ({"age": "\ud800"}, "unprintable"),
        ({"studies": [{"study": "a", "inputs": {"a": "\ud800"}}]}, "unprintable"),
        ({"studies": [{"study": "a", "inputs": {"a": float("nan")}}]}, "not finite"),
        ({"variants": f'[{{"inputs": {hostile.nested("a", 400)}}}]'}, "nested too deeply"),
    ],
    ids=["name", "value", "kept text", "kept number", "JSON as text"],
)
def test_what_could_not_be_saved_again_is_refused(capped, tmp_path, values, reason):
    (path := tmp_path / "client.json").write_text(json.dumps(values))
    assert reason in capped(complaint_of, "closed-form", path)


def test_json_may_come_through_a_pipe():
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb"):
        with os.fdopen(writing, "wb") as pipe:
            pipe.write(b'{"age": 52}')
        assert read_client(Path(f"/dev/fd/{reading}"))[0].age == 52
