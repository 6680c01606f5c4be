import itertools

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from scipy.stats import multivariate_normal

from core.mortality.fitting.arima import best_arima, fit_arima

SHOCKS = np.random.default_rng(3).standard_normal(160)
SERIES = np.cumsum(0.2 + lfilter([1], [1, -0.6], SHOCKS))


def polynomial(partials):
    first, second = [*partials, 0, 0][:2]
    return [1, -first * (1 - second), -second]


@pytest.mark.parametrize(("p", "q"), list(itertools.product(range(3), repeat=2)))
def test_the_likelihood_is_that_of_the_infinite_moving_average(p, q):
    fit = fit_arima(SERIES[:60], (p, 1, q))
    impulse = np.append(1.0, np.zeros(30_000))
    weights = lfilter(polynomial(fit.partials[p:]), polynomial(fit.partials[:p]), impulse)
    covariances = [weights[lag:] @ weights[: len(weights) - lag] for lag in range(59)]
    normal = multivariate_normal(np.full(59, fit.mean), fit.variance * toeplitz(covariances))
    assert fit.log_likelihood == pytest.approx(normal.logpdf(np.diff(SERIES[:60])), abs=1e-5)


def test_the_forecast_follows_the_autoregression():
    fit = fit_arima(SERIES, (1, 1, 0))
    powers = fit.partials[0] ** np.arange(11)
    steps = fit.mean + (SERIES[-1] - SERIES[-2] - fit.mean) * powers[1:]
    mean, spread = fit.forecast(10)
    assert mean == pytest.approx(SERIES[-1] + np.cumsum(steps))
    assert spread**2 == pytest.approx(fit.variance * np.cumsum(np.cumsum(powers[:-1]) ** 2))


def test_two_differences_continue_a_parabola():
    mean, spread = fit_arima(np.arange(12.0) ** 2, (0, 2, 0)).forecast(3)
    assert mean == pytest.approx([144, 169, 196])
    assert spread == pytest.approx(0, abs=1e-9)


def test_the_bic_finds_the_true_orders():
    fit = best_arima(SERIES, 1)
    assert fit.orders == (1, 1, 0)
    assert fit.partials[0] == pytest.approx(0.6, abs=0.13)  # Two standard errors.
