"""A study on paper: alone, or as a section of a client's report."""

import datetime
from dataclasses import replace
from pathlib import Path

from core.advice.firm import Firm
from core.errors import InputError
from core.files.atomic import write_atomically
from core.household.attached_studies import AttachedStudy
from core.household.client import Client
from core.numerics.progress import Progress
from core.presentation.result import Presentation
from core.report import blocks
from core.report.blocks import Block
from core.report.model_section import model_section
from core.report.pdf import Document, render
from core.studies.catalogue import study_named
from core.studies.for_client import answer_for
from core.studies.inputs import StudyInputs
from core.studies.study import Study
from core.text.formatting import Formatter
from core.text.translation import ENGLISH, in_language

_OWN_MODEL = (
    "This study rests on a model of its own, which is simpler than real life. Its figures are "
    "projections, not promises, and may differ from those of a full pension plan."
)


@in_language(ENGLISH)
def write_study_report(
    path: Path, study: Study, inputs: StudyInputs, locale: str, progress: Progress, firm: Firm
) -> None:
    formatter = Formatter(inputs.currency, locale)
    section = _section(study, inputs, study.answer(inputs, formatter, progress), formatter)
    section[0] = blocks.heading(study.question)
    if disclaimer := firm.disclaimer.strip():
        section.append(blocks.small_print(disclaimer))
    content = render(Document(study.title, "", datetime.date.today(), [], section, firm))
    progress.check()
    write_atomically(path, content)


@in_language(ENGLISH)
def attached_section(
    attached: AttachedStudy, client: Client, locale: str, progress: Progress
) -> list[Block]:
    try:
        study = study_named(attached.study)
        if reason := study.inputs.why_not_for(client):
            return [blocks.heading(study.question), blocks.paragraph(reason)]
        facts, held = study.for_client(client)
        inputs = study.inputs.read(facts | attached.inputs)
        formatter = Formatter(inputs.currency, locale)
        answer = answer_for(study, client, inputs, formatter, progress)
    except InputError as error:
        raise InputError("studies", f"In {attached.study}, {error}") from None
    if held:
        note = f"These were brought within the study's range: {', '.join(held)}."
        answer = replace(answer, warnings=[*answer.warnings, note])
    return _section(study, inputs, answer, formatter)


def _section(
    study: Study, inputs: StudyInputs, answer: Presentation, formatter: Formatter
) -> list[Block]:
    names = [name for name in inputs.declarations() if name not in StudyInputs.declarations()]
    described = inputs.described(names, formatter)
    half = (len(described) + 1) // 2
    return [
        *model_section(study.question, answer, (), formatter),
        blocks.pairs([("Based on", described[:half]), ("Based on, continued", described[half:])]),
        blocks.small_print(_OWN_MODEL),
    ]
