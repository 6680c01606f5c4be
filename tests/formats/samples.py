"""Files as each version saved them. Never edit one: a new version gets a folder of its own."""

import json
from pathlib import Path

VERSION_1 = Path(__file__).parent / "version_1"
VERSION_2 = Path(__file__).parent / "version_2"
VERSION_3 = Path(__file__).parent / "version_3"
STUDY_FILES = sorted(f"studies/{path.name}" for path in (VERSION_1 / "studies").glob("*.json"))


def stored(name, version=VERSION_1):
    return json.loads((version / name).read_bytes())
