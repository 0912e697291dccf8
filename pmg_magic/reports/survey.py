"""Running tasks here, in processes of our own, or on the caller's executor."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future, as_completed
from typing import Any, Generic, TypeAlias

from pmg_magic.base.errors import ComputationError, OptionError, brief
from pmg_magic.base.progress import progress

from .rows import Outcome, Task, perform
from .workers import Item, Result, batches, for_a_worker, processes

Advance: TypeAlias = Callable[[float], None]
#: Submitted work, with the numbers of its rows.
Futures: TypeAlias = dict[Future[list[Result]], Sequence[int]]

_NO_PROCESSES = "No other process can be started here, so the rows were computed in this one."


class Work(Generic[Item, Result]):
    """`outcomes` fills as rows finish, so that an interrupt leaves the finished ones there.

    `lost` gives the outcome of a task that no process could finish, and `title` heads the progress bar.
    """

    def __init__(
        self,
        function: Callable[[Item], Result],
        tasks: Sequence[Item],
        lost: Callable[[Item, ComputationError], Result],
        title: str,
    ) -> None:
        self._function, self.tasks, self._lost, self._title = function, tasks, lost, title
        self.outcomes: dict[int, Result] = {}
        self.notes: list[str] = []  # on how the rows were run

    def run(self, jobs: int, executor: object) -> None:
        indices = range(len(self.tasks))
        with progress(len(indices), self._title) as advance:
            failure = None
            if executor is not None:
                failure = self._run_on_theirs(executor, indices, advance)
            elif jobs > 1 and len(indices) > 1:
                failure = self._run_in_processes(jobs, indices, advance)
            else:
                self._run_here(indices, advance)
            if failure is not None:
                self._recover(failure, "The executor" if executor is not None else "The workers", advance)

    def _run_here(self, indices: Sequence[int], advance: Advance) -> None:
        for index in indices:
            self.outcomes[index] = self._function(self.tasks[index])
            advance(1)

    def _run_in_processes(self, jobs: int, indices: Sequence[int], advance: Advance) -> Exception | None:
        with processes(jobs) as pool:
            if pool is not None:
                return self._run_on(pool, indices, advance, {})
        if _NO_PROCESSES not in self.notes:
            self.notes.append(_NO_PROCESSES)
        self._run_here(indices, advance)
        return None

    def _run_on_theirs(self, executor: object, indices: Sequence[int], advance: Advance) -> Exception | None:
        """The caller's executor lives on, so after an interrupt our work must leave its queue."""
        futures: Futures[Result] = {}
        try:
            return self._run_on(_standard_executor(executor), indices, advance, futures)
        finally:
            for future in futures:
                future.cancel()

    def _run_on(
        self, executor: Executor, indices: Sequence[int], advance: Advance, futures: Futures[Result]
    ) -> Exception | None:
        """Run what the executor can, and return its first failure. `futures` collects what is submitted."""
        work, failures = for_a_worker(self._function), []
        try:
            for group in batches(indices):
                futures[executor.submit(work, [self.tasks[index] for index in group])] = group
        except Exception as error:  # broken or closed, which each library says in its own way
            failures.append(error)
        for future in as_completed(futures):
            try:
                self.outcomes.update(zip(futures[future], future.result(), strict=True))
                advance(len(futures[future]))
            except Exception as error:
                failures.append(error)
        return failures[0] if failures else None

    def _recover(self, failure: Exception, culprit: str, advance: Advance) -> None:
        """A lost worker takes innocent rows with it, so each gets a second try, alone in a process."""
        lost = [index for index in range(len(self.tasks)) if index not in self.outcomes]
        self.notes.append(
            f"{culprit} failed on {len(lost):,} of {len(self.tasks):,} rows ({_reason(failure)}). "
            "They were run again on this computer, one at a time."
        )
        for index in lost:
            again = self._run_in_processes(1, [index], advance)
            if again is not None:
                message = f"This row failed twice ({_reason(again)}). Run it alone to see why."
                self.outcomes[index] = self._lost(self.tasks[index], ComputationError(message))
                advance(1)


def _with_faces(tasks: Sequence[Task]) -> Sequence[Task]:
    """Faces go by their places among the tasks, so they are found only once those are final."""
    if not any(task.goal and not task.goal.over_symbols for task in tasks):
        return tasks
    from pmg_magic.analysis.extremes.sweeps import faces_among

    faces = faces_among([task.data for task in tasks])
    return [task._replace(faces=own) for task, own in zip(tasks, faces, strict=True)]


class Survey(Work[Task, Outcome]):
    """The rows of a report."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        super().__init__(perform, _with_faces(tasks), lambda _, error: Outcome(error=error), "Rows")

    def run(self, jobs: int, executor: object) -> None:
        try:
            super().run(jobs, executor)
            self._join_faces()
        except KeyboardInterrupt:
            waiting = [index for index in self.outcomes if self._waits(index)]
            for index in waiting:
                del self.outcomes[index]
            raise
        self._prove_extremes()

    def _waits(self, index: int) -> bool:
        outcome = self.outcomes[index]
        return bool(self.tasks[index].faces) and not (outcome.extremum or outcome.error)

    def _join_faces(self) -> None:
        """Graphs with fewer edges go first, as they are the faces of the others."""
        waiting = sorted(filter(self._waits, self.outcomes), key=lambda i: self.tasks[i].data.edge_count)
        if not waiting:
            return
        from pmg_magic.analysis.extremes.sweeps import with_faces

        with progress(len(waiting), "Faces") as advance:
            for index in waiting:
                task, outcome = self.tasks[index], self.outcomes[index]
                faces = [
                    (self.tasks[i].data, found) for i in task.faces if (found := self.outcomes[i].extremum)
                ]
                if len(faces) == len(task.faces):
                    extremum = with_faces(task.data, outcome.inside, faces)
                    self.outcomes[index] = outcome._replace(extremum=extremum, inside=None)
                else:  # a face has failed
                    self.outcomes[index] = perform(task._replace(faces=()))
                advance(1)

    def _prove_extremes(self) -> None:
        if not any(outcome.extremum for outcome in self.outcomes.values()):
            return
        from pmg_magic.analysis.extremes.search import Searched, with_proofs

        searched = {
            index: Searched(task.data, found, task.faces)
            for index, task in enumerate(self.tasks)
            if (found := self.outcomes[index].extremum)
        }
        for index, extremum in with_proofs(searched).items():
            self.outcomes[index] = self.outcomes[index]._replace(extremum=extremum)


def _reason(failure: Exception) -> str:
    sentence = str(failure).strip().partition("\n")[0].partition(". ")[0].rstrip(".")
    return f"{type(failure).__name__}: {brief(sentence, 160)}" if sentence else type(failure).__name__


def _standard_executor(executor: Any) -> Executor:
    if hasattr(executor, "get_executor"):  # a Dask client
        return executor.get_executor(pure=False)
    if not hasattr(executor, "submit"):
        raise OptionError("The executor must be a concurrent.futures executor or a Dask client.")
    return executor
