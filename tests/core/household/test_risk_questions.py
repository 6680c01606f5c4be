import pytest

from core.household.client import Client
from core.household.risk_questions import Attitude, Question, questions_for
from core.text.formatting import Formatter
from tests.support import RETIREE, SAVER, random_client


def answered_with(aversion, questions):
    """By expected utility itself, not by the sure equivalent."""

    def utility(income):
        return income ** (1 - aversion) / (1 - aversion)

    return [
        each.changed(takes_sure=utility(each.sure) > (utility(each.low) + utility(each.high)) / 2)
        for each in questions
    ]


def test_the_harmonic_mean_breaks_even_at_an_aversion_of_two():
    assert Question(sure=15, low=10, high=30).break_even_aversion == pytest.approx(2)


@pytest.mark.parametrize("client", [SAVER, RETIREE, {"salary": 0, "state_pension": 0}])
@pytest.mark.parametrize("aversion", [1.1, 2, 3.2, 5, 7.5, 11, 18])
def test_consistent_answers_bracket_the_aversion_behind_them(client, aversion):
    attitude = Attitude.of(answered_with(aversion, questions_for(Client.read(client))))
    assert not attitude.conflict
    assert attitude.lowest < aversion < attitude.highest < 1.9 * attitude.lowest


def test_inconsistent_answers_are_pointed_out_by_number():
    questions = list(questions_for(Client.read(SAVER)))
    assert Attitude.of(questions) is None
    questions[1:3] = questions[1].changed(takes_sure=True), questions[2].changed(takes_sure=False)
    words = Attitude.of(questions).in_words(Formatter())
    assert "sure income in question 2" in words
    assert "gamble in question 3" in words


@pytest.mark.parametrize("seed", range(20))
def test_rounding_keeps_the_questions_apart_at_any_scale(seed):
    questions = questions_for(Client.read(random_client(seed)))
    aversions = sorted(question.break_even_aversion for question in questions)
    assert aversions == pytest.approx([1.5, 2.5, 4, 6, 9, 14], rel=0.1)
