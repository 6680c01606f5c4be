"""Study files: one flat JSON object with a study's name, its inputs and the format's version."""

from pathlib import Path
from typing import Any

from core.errors import FileError, InputError, quoted
from core.files.blame import blaming
from core.files.json_file import read_object, write_object
from core.inputs.versions import check_format_version
from core.studies.catalogue import study_named
from core.studies.inputs import StudyInputs
from core.studies.study import Study

FORMAT_VERSION = 1


def study_inputs_from(study: Study, values: dict[str, Any]) -> StudyInputs:
    check_format_version(values, FORMAT_VERSION)
    if values.get("study", study.name) != study.name:
        raise InputError(
            "study", f"These are inputs of {quoted(values['study'])}, not {study.name}."
        )
    labels = ("format_version", "study")
    return study.inputs.read({name: values[name] for name in values if name not in labels})


def read_study(path: Path, encoding: str | None = None) -> tuple[Study, StudyInputs]:
    return study_in(path, read_object(path, encoding)[0])


def study_in(path: Path, values: dict[str, Any]) -> tuple[Study, StudyInputs]:
    """The study in the `values` that were read from `path`."""
    if "study" not in values:
        raise FileError(path, "Is not a saved study: it names none.")
    with blaming(path):
        check_format_version(values, FORMAT_VERSION)
        study = study_named(str(values["study"]))
        return study, study_inputs_from(study, values)


def write_study(path: Path, study: Study, inputs: StudyInputs) -> None:
    labels = {"format_version": FORMAT_VERSION, "study": study.name}
    write_object(path, labels | inputs.model_dump(mode="json"))
