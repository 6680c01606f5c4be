"""The best of many plans, and the freest that is nearly as good. It knows no country or product.

A plan is one value of each choice. Each costs a solution, so the search climbs one choice at a
time. Its tests hold it against trying them all.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

Point = tuple[float, ...]
Role = Literal["amount", "size", "term", "detail"]
"""An amount ties money up for life, and a size, such as its age, says how much. A detail belongs
to something new, so it is no change of its own."""
_MOST_ROUNDS, _LONG_LIST, _LONG_MENU = 4, 7, 6
_NOT_WORTH_A_STEP, _WITHIN_REACH, _MUCH, _OUT_OF_REACH = 0.02, 0.35, 0.4, 1.5
"""Shares of the tie's width."""


@dataclass(frozen=True)
class Choice:
    names: tuple[str, ...]
    """The inputs that it sets, such as `accounts.1.years`."""
    values: tuple[float, ...]
    usual: float
    """The value that changes nothing."""
    role: Role = "term"
    ends_apart: bool = False
    """Whether its last value is of another kind, such as never, to which no slope leads."""

    @property
    def name(self) -> str:
        return self.names[0]


class Judge(Protocol):
    def value(self, point: Point, ahead: Iterable[Point] = ()) -> float:
        """Minus infinity for a plan that cannot be had. Those `ahead` may be asked for next."""

    def tied(self, point: Point) -> float:
        """The money that is tied up for life. It takes no solution."""


@dataclass(frozen=True)
class Search:
    choices: Sequence[Choice]
    judge: Judge
    _hopeless: set[tuple[int, float, float]] = field(default_factory=set)
    """Steps, as a choice and two of its values, that have lost much. A long menu skips them."""
    _scanned: set[int] = field(default_factory=set)
    """The choices whose every value has been tried once."""

    def best(self, starts: Sequence[Point], peaks: Sequence[Point], width: float) -> Point:
        """The `peaks` are climbed only if they look as high. `width` is about that of the tie."""
        places = self._having("size", "term", "detail") + self._having("amount")
        value = self.judge.value
        best = max((self._ascend(each, places, width) for each in starts), key=value)
        reach = _WITHIN_REACH * width * (len(self.choices) <= _LONG_MENU)
        for peak in peaks:
            if value(peak, peaks) > value(best) - reach:
                best = max(best, self._ascend(peak, places, width), key=value)
        return best

    def freest(self, point: Point, enough: float, width: float) -> Point:
        """Among those worth `enough`, as `point` is: the least tied up, then the least changed."""
        value = self.judge.value
        while self.judge.tied(point) and (freer := self._freer(point, enough, width)):
            point = freer
        changed = [at for at in self._having("term") if point[at] != self.choices[at].usual]
        if len(changed) > 1:  # The best of one change may make another needless.
            point = self._ascend(point, changed, width)
        while undone := list(self._undoing(point)):
            if not (kept := [each for each in undone if value(each, undone) >= enough]):
                break
            point = max(kept, key=lambda each: (-self.changes(each), value(each)))
        return self._ascend(point, self._having("detail"), width)

    def singly(self, point: Point) -> list[Point]:
        """The plans that make just one of its changes of terms, and tie nothing up."""
        usual = self._without(point, range(len(point)))
        return [
            _with(usual, at, point[at]) for at in self._having("term") if point[at] != usual[at]
        ]

    def changes(self, point: Point) -> int:
        pairs = zip(self.choices, point, strict=True)
        return sum(value != choice.usual for choice, value in pairs if choice.role != "detail")

    def _ascend(
        self, point: Point, places: list[int], width: float, enough: float = math.inf
    ) -> Point:
        """Until every choice has been tried since the last gain, or it is worth `enough`."""
        unmoved = 0
        for turn in range(len(places) * _MOST_ROUNDS):
            first = turn % len(places)
            higher = self._climb(point, places[first:] + places[:first], width)
            unmoved, point = (unmoved + 1 if higher == point else 1), higher
            if unmoved == len(places) or self.judge.value(point) >= enough:
                break
        return point

    def _climb(self, point: Point, places: list[int], width: float) -> Point:
        """Along the first of the `places`. The others come next."""
        value, place = self.judge.value, places[0]
        for step in self._steps(place):
            for other in self._along(point, place, step):
                if (key := (place, point[place], other[place])) in self._hopeless:
                    break
                gain = value(other, self._neighbours(point, places)) - value(point)
                if gain > _NOT_WORTH_A_STEP * width:
                    point = other
                elif gain and gain > -math.inf:
                    is_term = self.choices[place].role != "amount"
                    if is_term and gain < -_MUCH * width and len(self.choices) > _LONG_MENU:
                        self._hopeless.add(key)
                    break
        # A second peak may lie beyond a dip, as where a partner can first buy too.
        for other in (far := self._far(point, place)):
            if value(other, far) > value(point) + _NOT_WORTH_A_STEP * width:
                point = other
        return point

    def _far(self, point: Point, place: int) -> list[Point]:
        choice = self.choices[place]
        if len(choice.values) > _LONG_LIST:
            return [_with(point, place, choice.values[-1])]
        is_quick = len(self.choices) <= _LONG_MENU and place not in self._scanned
        self._scanned.add(place)
        values = choice.values if is_quick else choice.values[-1:] * choice.ends_apart
        return [_with(point, place, value) for value in values]

    def _steps(self, place: int) -> tuple[int, ...]:
        return (2, -2, 1, -1) if len(self.choices[place].values) > _LONG_LIST else (1, -1)

    def _along(self, point: Point, place: int, step: int) -> list[Point]:
        values = self.choices[place].values
        return [
            _with(point, place, each) for each in values[values.index(point[place]) :: step][1:]
        ]

    def _neighbours(self, point: Point, places: list[int]) -> Iterator[Point]:
        yield point
        for place in places:
            for step in self._steps(place):
                for other in self._along(point, place, step)[:1]:
                    yield from [other] * ((place, point[place], other[place]) not in self._hopeless)

    def _freer(self, point: Point, enough: float, width: float) -> Point | None:
        value, tied = self.judge.value, self.judge.tied
        budget, amounts = tied(point), self._having("amount")
        free = self._without(point, amounts)
        if tied(free) < budget and value(free) >= enough:
            return free
        for place in amounts:
            if tied(lower := self._lowered(point, place, enough)) < budget:
                return lower
        under = self._under(budget, point, enough - _OUT_OF_REACH * width)
        others = [each for each in {free, *under} if tied(each) < budget]
        others.sort(key=lambda each: (tied(each), each))
        if found := next((each for each in others if value(each, others) >= enough), None):
            return found
        # Other terms may make up for what the nearest miss lacks.
        nearest = max(others, key=value, default=None)
        if nearest is None or value(nearest) < enough - _WITHIN_REACH * width:
            return None
        mended = self._ascend(nearest, self._having("term", "detail"), width, enough)
        return mended if value(mended) >= enough and tied(mended) < budget else None

    def _lowered(self, point: Point, place: int, enough: float) -> Point:
        """To the least amount that is enough."""
        for step in (-3, -1):
            lower = self._along(point, place, step)
            for other in lower:
                if self.judge.value(other, self._along(point, place, -1)) < enough:
                    break
                point = other
        return point

    def _under(self, budget: float, point: Point, least: float) -> Iterator[Point]:
        """With another size or more of another amount, the most that ties up less.

        A long menu keeps an amount if one step less of it is worth under `least`.
        """
        amounts, moved = self._having("amount"), [point]
        for place in self._having("size"):
            moved += [_with(point, place, value) for value in self.choices[place].values]
        for place in amounts if len(amounts) > 1 else ():
            moved += self._along(point, place, 1)[:2]
        yield from moved if self._without(point, amounts) == point else ()
        if len(self.choices) > _LONG_MENU:
            less = {at: other for at in amounts for other in self._along(point, at, -1)[:1]}
            amounts = [at for at, other in less.items() if self.judge.value(other) >= least]
        for each in moved:
            for place in (at for at in amounts if each[at] == point[at]):
                options = (_with(each, place, value) for value in self.choices[place].values[::-1])
                yield next((one for one in options if self.judge.tied(one) < budget), each)

    def _undoing(self, point: Point) -> Iterator[Point]:
        """All the changes that tie nothing up, and then each of them."""
        tied, amounts = self.judge.tied, self._having("amount")
        harmless = [at for at in amounts if tied(self._without(point, [at])) == tied(point)]
        places = self._having("term", "size") + harmless
        changed = [at for at in places if point[at] != self.choices[at].usual]
        for undone in (changed, *([at] for at in changed)) if changed else ():
            if tied(other := self._without(point, undone)) <= tied(point):
                yield other

    def _without(self, point: Point, places: Sequence[int]) -> Point:
        return tuple(self.choices[at].usual if at in places else v for at, v in enumerate(point))

    def _having(self, *roles: Role) -> list[int]:
        return [at for at, choice in enumerate(self.choices) if choice.role in roles]


def _with(point: Point, place: int, value: float) -> Point:
    return (*point[:place], value, *point[place + 1 :])
