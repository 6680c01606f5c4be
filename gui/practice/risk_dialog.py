"""The risk questionnaire, and the separate question of what the client can afford to lose."""

from functools import partial

from PySide6.QtWidgets import QButtonGroup, QDialog, QGridLayout, QRadioButton, QVBoxLayout, QWidget

from core.household.client import Client
from core.household.risk_questions import (
    NOT_A_TEST,
    Attitude,
    Question,
    questions_for,
)
from core.text.translation import marked, tr
from gui.forms.field_kinds import field_for
from gui.forms.fields import Field
from gui.toolkit.draft import Draft
from gui.toolkit.widgets import label, push_button, row_of

_INTRODUCTION = marked(
    "Suppose that one choice settled your yearly pension for life. You can have a sure amount, or "
    "toss a coin for a lower or a higher one. Which would you take?"
)


class RiskDialog(QDialog):
    """It edits the open client, so every answer is saved and can be undone."""

    def __init__(self, parent: QWidget, draft: Draft[Client]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Risk questionnaire"))
        self._draft = draft
        self.choices = [self._choice(number) for number in range(len(questions_for(draft.inputs)))]
        self.verdict, self._problem = label(wrap=True), label(style="problem", wrap=True)
        self.verdict.setMinimumHeight(40)
        self.use_aversion = push_button("", self._use_aversion)
        self.use_floor = push_button(tr("Use as the income floor"), self._use_floor)
        self.spending: Field = field_for(draft, "essential_spending")
        self.spending.setFixedWidth(140)

        layout = QVBoxLayout(self)
        layout.addWidget(label(tr("Attitude to risk"), "headline"))
        layout.addWidget(label(tr(_INTRODUCTION), wrap=True))
        grid = QGridLayout()
        grid.setContentsMargins(0, 8, 0, 8)
        grid.setSpacing(10)
        grid.setColumnStretch(2, 1)
        for row, group in enumerate(self.choices):
            for place, part in enumerate([label(f"{row + 1}.", "muted"), *group.buttons()]):
                grid.addWidget(part, row, place)
        layout.addLayout(grid)
        layout.addWidget(self.verdict)
        layout.addWidget(
            row_of(self.use_aversion, push_button(tr("Start again"), self._clear), None)
        )
        layout.addSpacing(14)
        layout.addWidget(label(tr("Capacity for loss"), "headline"))
        layout.addWidget(label(tr("What must you be able to spend each year, whatever happens?")))
        layout.addWidget(row_of(self.spending, self.use_floor, None))
        layout.addWidget(self._problem)
        layout.addWidget(
            row_of(label(tr(NOT_A_TEST), "muted"), None, push_button(tr("Close"), self.accept))
        )
        self.setMinimumWidth(620)
        self.finished.connect(draft.settle)
        draft.changed.connect(self._refresh)
        self._refresh()

    @property
    def _questions(self) -> tuple[Question, ...]:
        return self._draft.inputs.risk_answers or questions_for(self._draft.inputs)

    def _choice(self, index: int) -> QButtonGroup:
        group = QButtonGroup(self)
        group.setExclusive(False)  # Or "Start again" could not clear it.
        for takes_sure in (True, False):
            button = QRadioButton()
            button.clicked.connect(partial(self._answer, index, takes_sure))
            group.addButton(button)
        return group

    def _refresh(self) -> None:
        formatter, client = self._draft.formatter, self._draft.inputs
        money = formatter.exact_money
        for group, question in zip(self.choices, self._questions, strict=False):
            sure, gamble = group.buttons()
            sure.setText(tr("{amount} for sure", amount=money(question.sure)))
            gamble.setText(
                tr(
                    "Toss a coin: {low} or {high}",
                    low=money(question.low),
                    high=money(question.high),
                )
            )
            sure.setChecked(question.takes_sure is True)
            gamble.setChecked(question.takes_sure is False)
        attitude = Attitude.of(client.risk_answers)
        usable = attitude and not attitude.conflict
        words = [attitude.in_words(formatter)] if attitude else []
        if attitude and usable and client.stock_ceiling is None:
            ceiling = formatter.percent(client.usual_ceiling(attitude.suggested))
            words.append(
                tr("That sets a ceiling of {share} on stocks in retirement.", share=ceiling)
            )
        self.verdict.setText(" ".join(words))
        self.use_aversion.setEnabled(
            bool(attitude and usable and attitude.suggested != client.risk_aversion)
        )
        if attitude and usable:
            shown = formatter.number(attitude.suggested, 1)
            self.use_aversion.setText(tr("Use {aversion} in the plan", aversion=shown))
        else:
            # Translators: "it" is the risk aversion that the answers will suggest.
            self.use_aversion.setText(tr("Use it in the plan"))
        self.spending.refresh()
        self._problem.setText(self._draft.errors.get("essential_spending", ""))
        self.use_floor.setEnabled(client.essential_spending not in (0, client.income_floor))

    def _answer(self, index: int, takes_sure: bool, *_: object) -> None:
        questions = list(self._questions)
        if index < len(questions):
            questions[index] = questions[index].changed(takes_sure=takes_sure)
            self._edit(risk_answers=tuple(questions))

    def _clear(self) -> None:
        self._edit(risk_answers=())

    def _use_aversion(self) -> None:
        """Where the app recommends, the ceiling follows by itself."""
        client = self._draft.inputs
        if attitude := Attitude.of(client.risk_answers):
            is_kept = client.recommend or client.stock_ceiling is not None
            ceiling = client.stock_ceiling if is_kept else client.usual_ceiling(attitude.suggested)
            self._edit(risk_aversion=attitude.suggested, stock_ceiling=ceiling)

    def _use_floor(self) -> None:
        self._draft.settle.emit()
        self._edit(income_floor=self._draft.inputs.essential_spending)

    def _edit(self, **changes: object) -> None:
        self._draft.end_gesture()
        self._draft.edit(**changes)
        self._refresh()
