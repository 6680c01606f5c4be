import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument

from core.text.guide import SOURCE as GUIDE
from gui.shell.guide import GuideDialog


def test_f1_opens_one_guide_at_its_start_with_its_pictures(adviser):
    adviser.press("F1")
    adviser.window.menus._show_guide()
    (guide,) = adviser.window.findChildren(GuideDialog)
    browser = guide.browser
    assert guide.isVisible()
    assert browser.verticalScrollBar().value() == 0
    assert not browser.openLinks()
    pictures = re.findall(r"\]\((.+?)\)", GUIDE.read_text(encoding="utf-8"))
    assert pictures
    for name in pictures:
        picture = browser.document().resource(QTextDocument.ResourceType.ImageResource, QUrl(name))
        assert 0 < picture.deviceIndependentSize().width() < browser.viewport().width()


def test_the_guide_lists_every_page_with_its_keys(adviser):
    for number, name in enumerate(adviser.window.page_names, start=1):
        assert f"| {name} | Ctrl+{number} |" in GUIDE.read_text(encoding="utf-8")
