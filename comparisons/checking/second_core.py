"""Share a case's methods between this process and a child that stands by."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait

from comparisons.child import Child, has_spare_core, standing_by
lazy from cases.parts.case import Case
lazy from comparisons.checking.problem import Method
lazy from comparisons.checking.series import Run

SOLVER = "comparisons.problems.worker"
_SECONDS_BETWEEN_REPORTS = 0.2


class Offers:
    """Methods that any child works through from the first, while this process takes them back from the last."""

    def __init__(self, methods: Sequence[Method], case: Case, loads: Sequence[float]) -> None:
        self._pending: dict[str, tuple[Child, Future[Run | None]]] = {}
        offered = methods if has_spare_core() else ()
        for child in standing_by:
            for method in offered:
                self._pending[method.name] = child, child.submit(f"{SOLVER}:run", (method.name, case, loads))
            child.prepare()

    def __bool__(self) -> bool:
        return bool(self._pending)

    def is_under_way(self, name: str) -> bool:
        """Whether the child is at work on a method. One that it has not begun is taken back."""
        if name not in self._pending:
            return False
        offer = self._pending[name][1]
        return not (offer.cancel() or offer.done())

    def result(self, name: str, progress: Callable[[float], None]) -> Run | None:
        """Wait for a method's run. None if the child did not take it, or failed in any way."""
        while self.is_under_way(name):
            child, offer = self._pending[name]
            progress(child.progress)
            wait([offer], _SECONDS_BETWEEN_REPORTS)
        if name not in self._pending or (offer := self._pending.pop(name)[1]).cancelled():
            return None
        return offer.result()
