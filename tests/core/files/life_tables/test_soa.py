"""XTbML, the Society of Actuaries' CSV export, and pymort's library of them."""

import pytest

from core import api
from core.errors import FileError, InputError
from core.files.life_tables.library import library_options
from tests.core.files.life_tables.samples import AGES, q, read

RATES = [q(x) for x in AGES]


def xtbml(name="Invented - Male", kind="Annuitant Mortality", power=0):
    values = "".join(f'<Y t="{x}">{q(x) * 10**power:.5f}</Y>' for x in AGES)
    return (
        f"<XTbML><ContentClassification><ContentType>{kind}</ContentType>"
        f"<TableName>{name}</TableName></ContentClassification><Table><MetaData>"
        f"<ScalingFactor>{power}</ScalingFactor><AxisDef><AxisName>Age</AxisName></AxisDef>"
        f"</MetaData><Values><Axis>{values}</Axis></Values></Table></XTbML>"
    )


@pytest.mark.parametrize("power", [0, 3])
def test_xtbml(tmp_path, power):
    table = read(tmp_path, xtbml(power=power))
    assert (table["q"], table["sex"], table["title"]) == (RATES, "male", "Invented - Male")


def test_a_select_and_ultimate_export_gives_its_ultimate_table(tmp_path):
    axes = "Row, Column (if applicable)->AxisName:"
    rows = [["Table Name:", "Invented, Female"], ["Content Type:", "Insured Lives Mortality"]]
    rows += [["Table # ", 1], [axes, "Age", "Duration"], ["Row\\Column", 1, 2]]
    rows += [[x, q(x) / 2, q(x) / 1.5] for x in AGES]
    rows += [["Table # ", 2], [axes, "Age"], ["Row\\Column", 1], *([x, q(x)] for x in AGES)]
    table = read(tmp_path, rows)
    assert (table["q"], table["sex"]) == (RATES, "female")
    assert "ultimate table" in table["notes"][0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (xtbml(kind="Projection Scale"), "an improvement scale, not a mortality table"),
        (xtbml(kind="Claim Incidence"), "not a mortality table"),
        (xtbml(power=3).replace(">3<", ">0<"), "too far from human mortality"),
        (xtbml()[:-30], "damaged XML"),
        ('<!DOCTYPE XTbML [<!ENTITY a "b">]>' + xtbml(), "document type"),
        ("<html><body/></html>", "not a table in the XTbML format"),
        (xtbml(name="x" * 11 * 2**20), "limit of 10 MB"),
    ],
    ids=range(7),
)
def test_other_xml_is_refused(tmp_path, text, message):
    with pytest.raises(FileError, match=message):
        read(tmp_path, text)


def test_the_library_is_read_without_importing_it(tmp_path, monkeypatch):
    folder = tmp_path / "pymort" / "table_xml"
    folder.mkdir(parents=True)
    (folder.parent / "__init__.py").write_text("raise ImportError")
    (folder / "t7.xml").write_text(xtbml())
    (folder / "t8.xml").write_text(xtbml("Invented - Female"))
    (folder / "t9.xml").write_text(xtbml("Scale", "Projection Scale"))
    monkeypatch.syspath_prepend(tmp_path)
    names = ["Invented - Female (SOA 8)", "Invented - Male (SOA 7)"]
    assert library_options() == {"library_table": names}
    for wanted in (7, names[1], "invented male"):
        assert api.run("life-table", {"library_table": wanted})["title"] == "Invented - Male"
    with pytest.raises(InputError, match="fits 2 tables"):
        api.run("life-table", {"library_table": "invented"})


def test_without_pymort_the_library_says_so(monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    assert library_options() == {}
    with pytest.raises(InputError, match="not installed"):
        api.run("life-table", {"library_table": 2704})
