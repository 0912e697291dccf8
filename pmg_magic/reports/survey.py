"""Running the rows' tasks here, in processes of our own, or on the caller's executor."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from typing import Any

from ..core.errors import ComputationError, OptionError
from ..core.progress import progress
from .rows import Outcome, Task, perform
from .workers import batches, for_a_worker, processes


class Survey:
    """`outcomes` fills as rows finish, so that an interrupt leaves the finished ones there."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self.tasks = tasks
        self.outcomes: dict[int, Outcome] = {}
        self.notes: list[str] = []  # on how the rows were run

    def run(self, jobs: int, executor: Any) -> None:
        indices = range(len(self.tasks))
        with progress(len(indices), "Rows") as advance:
            if executor is not None:
                self._run_on(_standard_executor(executor), batches(indices), advance)
            elif jobs > 1 and len(indices) > 1:
                with processes(jobs) as pool:
                    self._run_on(pool, batches(indices), advance)
            else:
                for index in indices:
                    self.outcomes[index] = perform(self.tasks[index])
                    advance(1)
            for index in indices:
                if index not in self.outcomes:
                    self._recover(index, advance)

    def _run_on(
        self, executor: Any, groups: Sequence[Sequence[int]], advance: Callable[[float], None]
    ) -> Exception | None:
        """Run what the executor can, and return the last failure."""
        futures, work = {}, for_a_worker(perform)
        failure: Exception | None = None
        try:
            for group in groups:
                try:
                    futures[executor.submit(work, [self.tasks[index] for index in group])] = group
                except RuntimeError as error:  # broken, or shut down
                    failure = error
                    break
            for future in as_completed(futures):
                try:
                    self.outcomes.update(zip(futures[future], future.result(), strict=True))
                    advance(len(futures[future]))
                except Exception as error:
                    failure = error
        finally:
            for future in futures:
                future.cancel()
        return failure

    def _recover(self, index: int, advance: Callable[[float], None]) -> None:
        """A lost worker takes innocent rows with it, so each gets a second try, alone in a process."""
        with processes(1) as pool:
            failure = self._run_on(pool, [[index]], advance)
        if failure:
            first_line = str(failure).strip().partition("\n")[0]
            message = (
                f"This row failed twice ({type(failure).__name__}: {first_line}). Run it alone to see why."
            )
            self.outcomes[index] = Outcome(error=ComputationError(message))
            advance(1)


def _standard_executor(executor: Any) -> Any:
    if hasattr(executor, "get_executor"):  # a Dask client
        return executor.get_executor(pure=False)
    if not hasattr(executor, "submit"):
        raise OptionError("The executor must be a concurrent.futures executor or a Dask client.")
    return executor
