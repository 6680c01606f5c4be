import numpy as np
import openpyxl
import pytest

from core.errors import FileError, InputError
from core.files.experience_file import NotExperience, read_experience

CLEAN = """year,age,deaths,exposure
2000,109,12,1500.25
2000,110+,3.5,10
2001,109,11,1400
2001,110+,0,8
"""
DEATHS, EXPOSURES = [[12, 11], [3.5, 0]], [[1500.25, 1400], [10, 8]]


@pytest.fixture
def saved(tmp_path):
    def save(text, name="data.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


def hmd_text(measure, country="Utopia", years=(2000, 2001), ages=("109", "110+"), kind="period"):
    size = 1 if measure == "Deaths" else 10
    rows = [f"  {y}   {a}   {size}.00   {2 * size}.00   {3 * size}.00" for y in years for a in ages]
    title = f"{country}, {measure} ({kind} 1x1), \tLast modified: 22 Mar 2022;  Methods: v6"
    return "\n".join([title, "", "  Year   Age   Female   Male   Total", *rows])


def assert_is_the_clean_table(experience):
    assert (experience.ages, experience.years) == (range(109, 111), range(2000, 2002))
    assert (experience.deaths.tolist(), experience.exposures.tolist()) == (DEATHS, EXPOSURES)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (CLEAN.replace(",", ";").replace(".", ",").replace("1400", "1.400"), "utf-8"),
        ("Deaths and exposure by year and age\n" + CLEAN.replace(",", "  "), "utf-8"),
        (CLEAN.replace("1400", '"1,400"').replace("110+", "110 and over"), "utf-8"),
        ("Dødsfald\n\n" + CLEAN.upper().replace("\n", "\n,,,\n") + "Source: us", "cp1252"),
        (CLEAN.replace("age,deaths,exposure", "Age (years),Dx,Exposure to risk"), "utf-8"),
        (CLEAN + "2001,Total,11,1408", "utf-8"),
    ],
)
def test_a_table_as_people_save_it(saved, text, encoding):
    assert_is_the_clean_table(read_experience(saved(text, encoding=encoding)))


def test_a_workbook_with_a_sheet_for_each_sex(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for name, scale in (("Men", 2), ("Women", 1)):
        sheet = book.create_sheet(name)
        sheet.append(["Exposure", "Deaths", "Age", "Year"])
        for x, t in np.ndindex(2, 2):
            sheet.append([EXPOSURES[x][t], scale * DEATHS[x][t], 109 + x, 2000 + t])
    book.save(tmp_path / "data.xlsx")
    assert_is_the_clean_table(read_experience(tmp_path / "data.xlsx", "female"))
    assert read_experience(tmp_path / "data.xlsx", "male").deaths[0, 0] == 24


@pytest.mark.parametrize(
    "text",
    [
        "year,age,sex,deaths,exposure\n2000,60,F,1,10\n2000,60,Men,2,30",
        "year,age,deaths_female,exposure_female,Male deaths,Male exposure\n2000,60,1,10,2,30",
    ],
)
def test_two_sexes_need_a_choice(saved, text):
    path = saved(text)
    with pytest.raises(InputError) as raised:
        read_experience(path)
    assert (raised.value.field, raised.value.options) == ("sex", {"sex": ["female", "male"]})
    assert read_experience(path, "male").rates[0, 0] == 2 / 30
    assert read_experience(path, "total").rates[0, 0] == 3 / 40


def test_one_sex_needs_no_choice_and_is_not_taken_for_the_other(saved):
    path = saved("year,age,sex,deaths,exposure\n2000,60,F,1,10")
    assert read_experience(path).sex == "female"
    with pytest.raises(InputError, match="only: female"):
        read_experience(path, "male")


def test_a_pair(saved):
    deaths = saved(hmd_text("Deaths").replace("2.00", ".", 1), "UTO.Deaths_1x1.txt")
    with pytest.raises(FileError, match=r"Put UTO\.Exposures_1x1\.txt beside it"):
        read_experience(deaths, "male")
    given = saved(hmd_text("Exposure to risk"), "other.txt")
    assert read_experience(deaths, "female", given).exposures[0, 0] == 10
    beside = saved(hmd_text("Exposure to risk"), "uto.exposures_1x1.txt")
    men = read_experience(deaths, "male")
    assert (men.title, men.sex, men.rates[1, 1]) == ("Utopia", "male", 0.1)
    assert men.flaws() == ["Deaths or exposure are missing in 2000 at age 109."]
    with pytest.raises(FileError, match="Choose the file of deaths"):
        read_experience(beside, "male")


@pytest.mark.parametrize(
    ("exposures", "message"),
    [
        (hmd_text("Exposure to risk", country="Erewhon"), "for Utopia and the exposures for Erew"),
        (hmd_text("Exposure to risk", years=[2000]), "years 2000 to 2001, and the exposures 2000"),
        (hmd_text("Exposure to risk", ages=[109]), "ages 109 to 110, and the exposures 109 to 109"),
        (hmd_text("Exposure to risk", kind="cohort"), "by year of birth"),
        (hmd_text("Deaths"), "no exposures"),
        (hmd_text("Population size"), "population sizes"),
    ],
)
def test_a_mismatched_pair(saved, exposures, message):
    with pytest.raises(FileError, match=message):
        read_experience(saved(hmd_text("Deaths"), "a.txt"), "male", saved(exposures, "b.txt"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("11,", "-11,", "Row 4, 2001 at age 109, deaths: .* negative"),
        ("1400", "many", "Row 4, 2001 at age 109, exposures: .* not a number"),
        ("1400", "inf", "not a number"),
        ("1400", "1e300", "too large"),
        ("11,", "11%,", "percentage"),
        ("2001,109", "2000,109", "Rows 2 and 4 are both 2000 at age 109"),
        ("2001,109", "2001,105-109", "Row 4: .* not a single age"),
        ("2001,109", ",109", "Row 4: The year is empty"),
        ("2001,109", "2001,109+", "Row 4: .*109\\+.* not the last age"),
        ("1500.25", "1500,25", "Row 2: Has more values"),
        ("exposure", "deaths", "mean the same"),
        ("exposure", "exposure (thousands)", "no column of exposure"),
    ],
)
def test_a_wrong_cell_is_named(saved, old, new, message):
    with pytest.raises(FileError, match=message):
        read_experience(saved(CLEAN.replace(old, new)))


def test_a_number_with_two_readings_is_noted_or_refused(saved):
    text = "year;age;deaths;exposure\n2000;60;12;1.500"
    experience = read_experience(saved(text))
    assert experience.exposures[0, 0] == 1500
    assert "read as thousands" in experience.notes[0]
    with pytest.raises(FileError, match="two ways"):
        read_experience(saved(text.replace(";", "\t"), "tabs.txt"))


def test_flaws_are_named_within_the_window(saved):
    rows = "2000,0,1,10\n2000,1,1,0\n2001,0,30,10\n2002,0,1,10\n2002,1,1,10"
    experience = read_experience(saved(f"year,age,deaths,exposure\n{rows}"))
    gap, zero, impossible = experience.flaws()
    assert gap.endswith("missing in 2001 at age 1.")
    assert zero.endswith("zero in 2000 at age 1.")
    assert impossible.endswith("in 2001 at age 0.")
    assert experience.usable.tolist() == [[True, False, True], [False, False, True]]
    assert experience.window(0, 1, 2002, 2002).flaws() == []


def test_a_changed_file_is_read_again(saved):
    assert read_experience(saved(CLEAN)).deaths[0, 0] == 12
    assert read_experience(saved(CLEAN.replace(",12,", ",120,"))).deaths[0, 0] == 120


@pytest.mark.parametrize(
    "text",
    [
        "Year Age qx lx dx ex\n2000 0 0.01 100000 1000 75",
        "Year,x,q(x),l(x),d(x),e(x),D(x)\n2000,0,0.01,100000,1000,75,100000",
        "Year,Age,Female,Male\n2000,0,0.01,0.02",
        hmd_text("Death rates"),
        "<XTbML>\n<Comments> Period table of male deaths by age in years </Comments>\n</XTbML>",
    ],
)
def test_a_life_table_is_not_taken_for_counts(saved, text):
    with pytest.raises(NotExperience):
        read_experience(saved(text))


def test_a_large_file_is_refused(saved):
    with pytest.raises(FileError, match="limit of 20 MB"):
        read_experience(saved(" " * (20 * 2**20 + 1)))


def test_real_files(shared_data):
    denmark = read_experience(shared_data / "hmd" / "DNK.Deaths_1x1.txt", "female")
    assert (denmark.title, denmark.ages, denmark.years) == (
        "Denmark",
        range(111),
        range(1835, 2022),
    )
    assert (denmark.deaths[0, 0], denmark.exposures[-1, -1]) == (3315, 1)
    england = read_experience(shared_data / "ew-male-deaths-exposures.csv")
    assert (england.deaths.size, england.exposures[0, 0]) == (5151, 403002.61)
    pool = read_experience(shared_data / "pool19-1933-2005.csv", "male")
    assert (pool.ages[0], pool.deaths[0, 0]) == (20, 10389.39)
