"""Files as version 1 saved them. Never edit one: a new version gets a folder of its own."""

import json
from pathlib import Path

VERSION_1 = Path(__file__).parent / "version_1"
STUDY_FILES = sorted(f"studies/{path.name}" for path in (VERSION_1 / "studies").glob("*.json"))


def stored(name):
    return json.loads((VERSION_1 / name).read_bytes())
