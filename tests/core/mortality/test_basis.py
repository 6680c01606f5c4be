import math

import numpy as np
import pytest

from core import api
from core.errors import InputError
from core.files.client_file import client_from, stored_client
from core.household.client import Client
from core.household.health import own_lifetime
from core.mortality.basis import BUILT_IN_BASES, MortalityBasis
from core.mortality.curve import closed
from core.mortality.gompertz import Gompertz
from tests.support import RETIREE


def gompertz(modal_age):
    return {"law": "gompertz-makeham", "modal_age": modal_age, "dispersion": 10}


def table(q, **more):
    return MortalityBasis.read({"law": "period-table", "first_age": 60, "q": q} | more)


BY_SEX = {"female": gompertz(92), "male": gompertz(86)}


def test_gompertz_survival_has_its_closed_form():
    lifetime = MortalityBasis.read(gompertz(88) | {"accident_rate": 0.001}).lifetime(65, 2030, None)
    expected = math.exp(-0.025 + math.exp(-2.3) - math.exp(0.2))
    assert lifetime.chance_of(90) == pytest.approx(expected, rel=1e-5)


def test_a_table_keeps_its_chances_and_improves_from_its_year():
    assert table([0.01, 0.02]).lifetime(60, 2030, None).death_chance[:2] == pytest.approx(
        [0.01, 0.02]
    )
    improved = table([0.01, 0.02], year=2020, improvement=0.01).lifetime(60, 2030, None)
    assert improved.hazard[1] == pytest.approx(-math.log(0.98) * 0.99**11)


def test_closing_continues_a_gompertz_table_up_to_a_force_of_one():
    forces = 0.01 * np.exp(0.1 * np.arange(60))
    assert closed(forces[:30], 60)[60:] == pytest.approx(np.minimum(forces, 1))


@pytest.mark.parametrize("q", [[0.0] * 40, [0.01, 0.5, 1.0, 1.0], [1.0], [0.02] * 70])
@pytest.mark.parametrize("model", ["lifetime-plan", "closed-form", "pension-gap"])
def test_any_table_gives_finite_results(model, q):
    assert "nan" not in str(api.run(model, RETIREE | {"mortality": table(q), "paths": 100}))


def test_the_insurer_pools_the_sexes_while_the_client_has_their_own():
    woman, man = (Client(age=65, sex=sex, mortality=BY_SEX) for sex in ("female", "male"))
    pooled = (own_lifetime(woman).survival + own_lifetime(man).survival) / 2
    assert woman.insured_lifetime.survival == pytest.approx(pooled)
    assert man.insured_lifetime.survival == pytest.approx(pooled)
    by_sex = man.changed(assumptions=man.assumptions.changed(unisex_pricing=False))
    assert by_sex.insured_lifetime.survival == pytest.approx(own_lifetime(man).survival)


@pytest.mark.parametrize("model", ["lifetime-plan", "closed-form", "tree-program"])
def test_longer_lives_lower_the_income_in_every_model(model):
    client = RETIREE | {"trees": 1, "stage_years": [1, 3], "paths": 100}
    short, long = (api.run(model, client | {"mortality": gompertz(age)}) for age in (84, 94))
    assert long["income"]["mean"][0] < 0.95 * short["income"]["mean"][0]


@pytest.mark.parametrize("basis", [*BUILT_IN_BASES, BY_SEX])
def test_a_basis_survives_a_client_file(basis):
    client = Client(mortality=basis)
    assert client_from(stored_client(client)) == client
    assert isinstance(stored_client(client)["mortality"], type(basis))


@pytest.mark.parametrize(
    ("basis", "words"),
    [
        ("mars", "konicz-mulvey"),
        ({}, "Give a curve"),
        (BY_SEX | {"alternatives": [BY_SEX] * 13}, "at most 12"),
        ({"law": "x"}, "gompertz"),
    ],
)
def test_a_wrong_basis_is_named(basis, words):
    with pytest.raises(InputError, match=f"mortality.*{words}"):
        Client.read({"mortality": basis})


def test_the_nearest_gompertz_law_to_one_is_itself():
    lifetime = MortalityBasis.read(gompertz(91)).lifetime(40, 2030, None)
    law = Gompertz.nearest(lifetime)
    assert (law.modal_age, law.dispersion) == pytest.approx((91, 10), abs=0.01)
    assert law.survival(40, 30) == pytest.approx(lifetime.chance_of(70), rel=1e-3)
