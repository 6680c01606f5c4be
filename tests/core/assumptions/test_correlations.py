import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

from core.assumptions.correlations import DECIMALS, are_possible, nearest_valid
from core.assumptions.sets import built_in
from core.errors import InputError

IMPOSSIBLE = [[1, 1, 0], [1, 1, 1], [0, 1, 1]]


def random_symmetric(seed, size):
    upper = np.triu(np.random.default_rng(seed).uniform(-1.3, 1.3, (size, size)).clip(-1, 1), 1)
    return upper + upper.T + np.eye(size)


def test_highams_example():
    assert_allclose(nearest_valid(IMPOSSIBLE)[0], (1, 0.7607, 0.1573), atol=0.001)


def test_valid_correlations_stay():
    correlations = built_in("konicz-mulvey").correlations
    assert nearest_valid(correlations) == correlations


@pytest.mark.parametrize("seed", range(35))
def test_the_offer_is_valid_as_it_is_shown(seed):
    offer = np.array(nearest_valid(random_symmetric(seed, 2 + seed % 7)))
    assert are_possible(offer)
    assert (offer == offer.round(DECIMALS)).all()
    assert (offer == offer.T).all()
    assert (offer.diagonal() == 1).all()


@pytest.mark.parametrize("seed", range(3))
def test_a_search_over_unit_vectors_ends_at_the_same_matrix(seed):
    wanted = random_symmetric(seed, 5)

    def correlations(flat):
        vectors = flat.reshape(5, 5)
        vectors = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
        return vectors @ vectors.T

    best = minimize(lambda flat: ((correlations(flat) - wanted) ** 2).sum(), np.eye(5).ravel())
    assert_allclose(nearest_valid(wanted), correlations(best.x), atol=0.002)


def test_the_refusal_quotes_correlations_that_are_accepted():
    with pytest.raises(InputError, match="nearest valid") as refusal:
        built_in("prudent").changed(correlations=IMPOSSIBLE)
    offer = json.loads(refusal.value.reason.partition("ones are ")[2].rstrip("."))
    assert built_in("prudent").changed(correlations=offer).correlations == nearest_valid(IMPOSSIBLE)
