"""The open client's earlier reports, and the review of one of them."""

from functools import partial

from PySide6.QtWidgets import QDialog, QListWidget, QVBoxLayout, QWidget

from core.advice.record import Advice
from core.book.contents import Book
from core.errors import UserError
from core.files.atomic import write_atomically
from core.numerics.progress import Progress
from core.presentation.result import Presentation
from core.text.dates import in_words
from core.text.translation import tr
from gui.desk.shared import Desk
from gui.desk.times import clock_time
from gui.practice import tasks
from gui.results.view import ResultView
from gui.toolkit import widgets
from gui.toolkit.jobs import Job
from gui.toolkit.widgets import label, push_button, row_of


class AdviceRecord(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._records: list[tuple[int, Advice]] = []
        self.reports = QListWidget()
        self.reports.setAccessibleName(tr("Record of advice"))
        self.reports.setFixedHeight(96)
        self.reports.activated.connect(lambda: self._review())
        self._none_yet = label(tr("Each exported report will be kept here."), "muted", wrap=True)
        self.review_button = push_button(tr("Review…"), self._review)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 9, 0, 0)
        for part in (
            label(tr("Record of advice").upper(), "section"),
            self._none_yet,
            self.reports,
            self.review_button,
        ):
            layout.addWidget(part)

    def refresh(self) -> None:
        book, client_id = self._desk.keeper.book, self._desk.current.id
        self._records = book.advice_of(client_id) if book and client_id is not None else []
        self.reports.clear()
        moments = (advice.given for _, advice in self._records)
        self.reports.addItems([f"{in_words(each)}, {clock_time(each)}" for each in moments])
        self.reports.setCurrentRow(0)
        self._none_yet.setVisible(not self._records)
        self.reports.setVisible(bool(self._records))
        self.review_button.setVisible(bool(self._records))

    def _review(self) -> None:
        if book := self._desk.keeper.book:
            record = self._records[max(self.reports.currentRow(), 0)]
            self._desk.current.flush()
            tasks.run(ReviewDialog(self._desk, book, *record))


class ReviewDialog(QDialog):
    def __init__(self, desk: Desk, book: Book, advice_id: int, advice: Advice) -> None:
        super().__init__(desk.window)
        self.setWindowTitle(tr("Advice of {date}", date=in_words(advice.given)))
        self._desk, self._book, self._id, self._advice = desk, book, advice_id, advice
        self.view = ResultView()
        self.view.waiting.setText(tr("Recomputing…"))
        self.pdf_button = push_button(tr("Save the PDF as it was given…"), self._save_pdf)
        self.inputs_button = push_button(tr("Open its inputs as a copy"), self._open_inputs)
        made = tr(
            "Made with version {version}, seed {seed}.",
            version=advice.app_version,
            seed=advice.inputs.get("seed"),
        )
        layout = QVBoxLayout(self)
        layout.addWidget(self.view, 1)
        close = push_button(tr("Close"), self.reject)
        layout.addWidget(
            row_of(self.pdf_button, self.inputs_button, None, label(made, "muted"), close)
        )
        self.resize(860, 560)

        client, formatter = desk.draft.inputs, desk.draft.formatter

        def work(progress: Progress) -> Presentation:
            from core.advice.review import review  # It loads numba.

            return review(advice, client, formatter, progress)

        show = partial(self.view.show_presentation, formatter=formatter)
        desk.runner.submit(self, Job(work, show, self._failed))
        self.finished.connect(lambda: desk.runner.drop(self))

    def _failed(self, error: Exception) -> None:
        self.view.show_error(self._desk.draft.explain(error))

    def _save_pdf(self) -> None:
        name = f"{self._advice.inputs.get('name', '')} {self._advice.given.date()}"
        if path := self._desk.dialogs.to_save(tr("Save the report"), name, ".pdf", "PDF"):
            try:
                write_atomically(path, self._book.advice_pdf(self._id))
            except UserError as error:
                widgets.complain(self, str(error))

    def _open_inputs(self) -> None:
        # Without a date of birth the copy stays at the age that it was advised at.
        self.accept()
        self._desk.files.show(self._advice.client.changed(date_of_birth=None, reference=""))
