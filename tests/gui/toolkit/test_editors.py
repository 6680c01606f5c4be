import pytest

from gui.forms.editors import LineEditor


@pytest.mark.parametrize(
    ("text", "hint", "has_unit"),
    [("5", "None", True), ("", "", True), ("", "Formula: 9,000", True), ("", "None", False)],
)
def test_a_unit_stands_beside_figures_and_not_beside_words(qtbot, text, hint, has_unit):
    def picture(unit):
        editor = LineEditor()
        qtbot.addWidget(editor)
        editor.setFixedWidth(200)
        editor.setText(text)
        editor.setPlaceholderText(hint)
        editor.set_unit(unit)
        return editor.grab().toImage()

    assert (picture("%") != picture("")) == has_unit
