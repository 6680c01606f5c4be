"""The user guide. It is translated paragraph by paragraph, so that none can be left behind."""

import re

import resources
from core.text.translation import tr

SOURCE = resources.FOLDER / "guide" / "user-guide.md"


def paragraphs() -> list[str]:
    """In English. A list or a table counts as one."""
    unwrapped = re.sub(r"(?<!\n)\n(?![\n|]|- |\d\. ) *", " ", SOURCE.read_text(encoding="utf-8"))
    return unwrapped.strip().split("\n\n")


def markdown() -> str:
    return "\n\n".join(map(tr, paragraphs()))
