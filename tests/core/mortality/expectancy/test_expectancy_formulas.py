import numpy as np
import pytest
from scipy.integrate import quad

from core.mortality.expectancy.decomposition import mean_kernel, median_improvement, two_table
from core.mortality.expectancy.survival import Survival


def random_rates(seed, size=40):
    random = np.random.default_rng(seed)
    return 10 ** random.uniform(-6, 0, size) * (random.random(size) > 0.1)


def test_three_ages():
    first, last = np.array([0.1, 0.2, 0.4]), np.array([0.05, 0.2, 0.3])
    assert Survival(first).expectancy == pytest.approx(2.382304, abs=1e-6)
    assert Survival(first).kernel == pytest.approx([0.189856, 0.201394, 0.113997], abs=1e-6)
    assert Survival(last).expectancy == pytest.approx(2.510391, abs=1e-6)
    assert two_table(first, last).by_age == pytest.approx([0.097891, 0, 0.030196], abs=1e-6)


@pytest.mark.parametrize("rate", [1e-12, 1e-3, 0.3, 1000])
def test_a_constant_rate(rate):
    expected = -np.expm1(-rate * 100) / rate
    assert Survival(np.full(100, float(rate))).expectancy == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("rate", [0.0, 1e-9, 0.999e-3, 1.001e-3, 0.5, 30.0])
def test_the_slope_is_its_integral_on_both_sides_of_the_series(rate):
    integral, _ = quad(lambda u: u * np.exp(-rate * u), 0, 1, epsabs=1e-15)
    assert Survival(np.array([rate])).slope[0] == pytest.approx(integral, rel=1e-11)


@pytest.mark.parametrize("seed", range(20))
def test_any_table(seed):
    rates = random_rates(seed)
    survival, ages = Survival(rates), np.arange(len(rates))
    remaining = survival.remaining[:-1]
    assert np.all((remaining > 0) & (remaining <= len(rates) - ages))
    assert np.all(np.diff(ages + remaining) >= -1e-12)
    nudges = 1e-5 * np.diag(rates)
    lower, higher = (Survival(rates[:, None] + s * nudges).remaining[0] for s in (-1, 1))
    assert np.all(survival.kernel >= 0)
    assert survival.kernel == pytest.approx((lower - higher) / 2e-5, abs=1e-8)
    cuts = np.random.default_rng(seed).uniform(-1, 1, len(rates))
    assert Survival(rates * (1 - cuts)).expectancy - survival.expectancy >= cuts @ survival.kernel


@pytest.mark.parametrize("scale", [1, 1000])
@pytest.mark.parametrize("seed", range(10))
def test_any_two_tables(seed, scale):
    first, last = random_rates(seed), scale * random_rates(seed + 100)
    last[7] = first[7]
    split = two_table(first, last)
    assert split.by_age.sum() == pytest.approx(split.gain, abs=1e-10)
    assert split.by_age[7] == 0
    assert two_table(last, first).by_age == pytest.approx(-split.by_age, abs=1e-10)


def test_the_mean_kernel_nears_the_exact_split_on_a_straight_path():
    first = random_rates(1) + 0.001
    last = first * np.linspace(0.6, 0.9, len(first))
    split = mean_kernel(np.linspace(first, last, 200).T)
    assert split.factor == pytest.approx(1, abs=0.01)
    assert split.by_age == pytest.approx(two_table(first, last).by_age, rel=0.02)


def test_the_mean_kernel_declines_when_its_terms_cancel():
    assert mean_kernel(np.array([[0.1, 0.1], [0.2, 0.2]])) is None
    assert mean_kernel(np.array([[0.1, 0.05], [0.2, 0.38]])) is None


def test_improvement_skips_ages_without_deaths_in_both_years():
    assert median_improvement(np.array([0, 0.4]), np.array([0, 0.1]), 2) == 0.5
    assert median_improvement(np.zeros(2), np.zeros(2), 2) is None
    assert median_improvement(np.zeros(1), np.ones(1), 2) is None
