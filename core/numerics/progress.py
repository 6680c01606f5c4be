"""How a long computation reports where it is, and learns that it should stop."""

import threading
from collections.abc import Callable
from typing import Any

compiling = threading.Event()
"""Set while a kernel is being compiled, which happens only on its first use on a computer."""
compilations: list[str] = []
"""The kernels that this run has had to compile."""


class Cancelled(Exception):
    """The result is no longer wanted."""


class Progress:
    """Handed to every model. `cancel` may be called from any thread."""

    def __init__(
        self,
        listener: Callable[[float, str], None] | None = None,
        on_part: Callable[[Any], None] | None = None,
    ) -> None:
        self._listener, self._on_part = listener, on_part
        self._cancelled = threading.Event()

    def quiet(self) -> "Progress":
        """For a step of the work: it is cancelled with the whole, but its reports go unheard."""
        step = Progress()
        step._cancelled = self._cancelled
        return step

    def converting(self, convert: Callable[[Any], Any]) -> "Progress":
        """The same, except that each part of the result is converted on its way."""
        if not (on_part := self._on_part):
            return self
        converted = Progress(self._listener, lambda part: on_part(convert(part)))
        converted._cancelled = self._cancelled
        return converted

    def offer(self, part: Any) -> None:
        """The result so far, for whoever wants to show it."""
        if self._on_part:
            self._on_part(part)

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def cancel(self) -> None:
        self._cancelled.set()

    def check(self) -> None:
        if self.cancelled:
            raise Cancelled

    def report(self, share_done: float, activity: str) -> None:
        self.check()
        if self._listener:
            self._listener(share_done, activity)
