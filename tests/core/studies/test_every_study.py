import json

import pytest

from core import api
from core.errors import FileError, InputError
from core.files.client_file import EXAMPLES, example
from core.files.study_file import read_study, write_study
from core.household.new_clients import new_client
from core.numerics.progress import Progress
from core.studies.catalogue import STUDIES, study_named
from core.studies.inputs import Sweep
from core.text.formatting import Formatter
from main import main
from tests.support import SAVER, pdf_pages

every_study = pytest.mark.parametrize("study", STUDIES, ids=lambda study: study.name)


@every_study
def test_a_saved_study_reopens_and_prints(study, tmp_path):
    write_study(tmp_path / "study.json", study, study.inputs())
    assert read_study(tmp_path / "study.json") == (study, study.inputs())
    assert main(["report", str(tmp_path / "study.json"), "-o", str(tmp_path / "study.pdf")]) == 0
    assert study.question in pdf_pages(tmp_path / "study.pdf")[0]


@every_study
def test_a_sentence_that_ends_in_kroner_has_one_stop(study):
    answer = study.answer(study.inputs(currency="DKK"), Formatter("DKK", "da_DK"), Progress())
    sentences = [answer.headline, *answer.explanation, *answer.warnings]
    assert [sentence for sentence in sentences if ".." in sentence] == []


@every_study
def test_every_numeric_input_has_a_first_range_to_sweep(study):
    inputs = study.inputs()
    for name, declaration in inputs.sweepable().items():
        sweep = Sweep.around(name, declaration, getattr(inputs, name))
        assert inputs.changed(sweep=sweep).sweep.start < sweep.end


@pytest.mark.parametrize(
    "study", [each for each in STUDIES if each.audience == "client"], ids=lambda study: study.name
)
@pytest.mark.parametrize("name", [*(name for name in EXAMPLES if name != "retiree"), None])
def test_a_working_client_fills_in_each_of_their_studies(study, name):
    client = example(name) if name else new_client()
    if study.name == "payg-mix" and client.state_pension is not None:
        assert "notional account" in study.inputs.why_not_for(client)
        client = client.changed(state_pension=None)
    facts, _ = study.for_client(client)
    assert len(facts) > 2
    assert study.key_figures(study.inputs.read(facts), Progress())


def test_each_point_of_a_sweep_is_the_study_at_that_value():
    sweep = {"input": "stock_volatility", "start": 0.18, "end": 0.3}
    swept = api.run("buyout", {"sweep": sweep})["sweep"]
    study = study_named("buyout")
    for figure in study.key_figures(study.inputs(stock_volatility=0.2), Progress()):
        assert swept["figures"][figure.label][2] == pytest.approx(figure.value)


def test_a_sweep_goes_past_values_that_break_a_condition_and_says_so():
    study = study_named("buyout")
    inputs = study.inputs(sweep={"input": "interest_rate", "start": 0.02, "end": 0.08})
    answer = study.answer(inputs, Formatter(), Progress())
    assert answer.charts[0].group == "Sweep"
    assert "no answer at 5 of its 13 values" in answer.warnings[-1]


@pytest.mark.parametrize(
    ("sweep", "words"),
    [
        (("interst_rate", 0, 1), "Did you mean"),
        (("members", 5, 2), "lower"),
        (("members", -1, 2), "between"),
    ],
)
def test_a_wrong_sweep_is_refused(sweep, words):
    with pytest.raises(InputError, match=words):
        api.run("buyout", {"sweep": dict(zip(("input", "start", "end"), sweep, strict=True))})


@pytest.mark.parametrize(
    ("values", "words"),
    [({"age": 45}, "names none"), ({"study": "x", "format_version": 2}, "newer version")],
)
def test_a_file_that_is_no_study_of_ours_is_refused(tmp_path, values, words):
    (tmp_path / "study.json").write_text(json.dumps(values))
    with pytest.raises(FileError, match=words):
        read_study(tmp_path / "study.json")


def test_an_attached_study_follows_the_client_except_where_it_was_set(tmp_path):
    studies = [{"study": "retirement-time", "inputs": {"payg_wealth": 12_345}}]
    api.write_report(SAVER | {"savings": 77_000, "studies": studies}, tmp_path / "report.pdf")
    text = " ".join(pdf_pages(tmp_path / "report.pdf")).partition("When is it best to retire?")[2]
    assert "€12,345" in text
    assert "€77,000" in text.partition("What the plan is based on")[0]
