"""How deaths scatter around a model: Poisson under the log link, binomial under the logit."""

from typing import Protocol

import numpy as np
from scipy.special import expit, gammaln, log_expit, rel_entr

from core.mortality.fitting.cells import Cells
from core.mortality.fitting.family import PREDICTOR_RANGE
from core.numerics.arrays import Floats


class Likelihood(Protocol):
    def crude_predictor(self) -> Floats:
        """The observed rates on the model's scale, nudged so that a cell may have no deaths."""

    def moments(self, predictor: Floats) -> tuple[Floats, Floats]:
        """The mean and the variance of each cell's deaths."""

    def deviances(self, predictor: Floats) -> Floats: ...

    def log_likelihood(self, predictor: Floats) -> float: ...


class Poisson:
    def __init__(self, cells: Cells) -> None:
        self._deaths, self._exposures = cells.deaths, cells.exposures

    def crude_predictor(self) -> Floats:
        return np.log((self._deaths + 0.5) / self._exposures)

    def moments(self, predictor: Floats) -> tuple[Floats, Floats]:
        mean = self._exposures * np.exp(np.clip(predictor, *PREDICTOR_RANGE))
        return mean, mean

    def deviances(self, predictor: Floats) -> Floats:
        mean, _ = self.moments(predictor)
        return 2 * (rel_entr(self._deaths, mean) - (self._deaths - mean))

    def log_likelihood(self, predictor: Floats) -> float:
        mean, _ = self.moments(predictor)
        return float(np.sum(self._deaths * np.log(mean) - mean - gammaln(self._deaths + 1)))


class Binomial:
    def __init__(self, cells: Cells) -> None:
        self._deaths = cells.deaths
        self._lives = cells.exposures + cells.deaths / 2
        self._survivors = self._lives - self._deaths

    def crude_predictor(self) -> Floats:
        return np.log((self._deaths + 0.5) / (self._survivors + 0.5))

    def moments(self, predictor: Floats) -> tuple[Floats, Floats]:
        chance = expit(np.clip(predictor, *PREDICTOR_RANGE))
        return self._lives * chance, self._lives * chance * (1 - chance)

    def deviances(self, predictor: Floats) -> Floats:
        mean, _ = self.moments(predictor)
        return 2 * (rel_entr(self._deaths, mean) + rel_entr(self._survivors, self._lives - mean))

    def log_likelihood(self, predictor: Floats) -> float:
        lives, deaths = np.round(self._lives), np.round(self._deaths)
        ways = gammaln(lives + 1) - gammaln(deaths + 1) - gammaln(lives - deaths + 1)
        chances = self._deaths * log_expit(predictor) + self._survivors * log_expit(-predictor)
        return float(np.sum(chances + ways))


def likelihood_of(cells: Cells, link: str) -> Likelihood:
    return Poisson(cells) if link == "log" else Binomial(cells)
