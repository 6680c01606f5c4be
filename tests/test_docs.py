import re
import runpy
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_input_reference_is_up_to_date():
    script = runpy.run_path(str(ROOT / "packaging" / "input_reference.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"]()


def test_every_link_leads_somewhere():
    for page in (
        ROOT / "README.md",
        *ROOT.glob("docs/**/*.md"),
        *ROOT.glob("resources/guide/*.md"),
    ):
        for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
