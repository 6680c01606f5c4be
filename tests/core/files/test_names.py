import pytest

from core.files.names import UniqueNames


@pytest.mark.parametrize(
    ("taken", "wanted"),
    [("Mu\u0308ller", "Müller"), ("MÜLLER", "Mu\u0308ller"), ("YILMAZ", "Yılmaz")],
)
def test_names_that_a_disk_may_take_for_the_same_are_kept_apart(taken, wanted):
    assert UniqueNames([f"{taken}.pdf"]).claim(wanted, ".pdf") == f"{wanted} (2).pdf"
    names = UniqueNames([])
    assert [names.claim(each, "") for each in (taken, wanted)] == [taken, f"{wanted} (2)"]
