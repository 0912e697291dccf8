"""Rows in parallel: order, failures, lost workers and interrupts."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import loky
import pytest

from pmg_magic import ComputationError, Interrupted, LimitError, PMGraph, families, limits, report
from pmg_magic.base import progress
from pmg_magic.reports import survey, workers

SWEEP = "for n in 2..30; ladder(n, 1, 1/2); q(1) = 1"


def table(result):
    return [(row.name, row.parameters, row.invariants.theta, row.invariants.phi) for row in result.rows]


class Deadly(str):
    """A graph's name that ends the process that receives it, as running out of memory would."""

    def __reduce__(self):
        return os._exit, (1,)


def test_jobs_give_the_same_rows_in_order():
    assert table(report("stable_graphs(3)", jobs=2)) == table(report("stable_graphs(3)"))


def test_jobs_typeset_the_same_atlas():
    shared, alone = (report("stable_graphs(2)", jobs=jobs) for jobs in (2, 1))
    assert (shared.to_latex(), shared.to_html()) == (alone.to_latex(), alone.to_html())


def test_a_thread_pool():
    with ThreadPoolExecutor(3) as pool:
        assert table(report(SWEEP, executor=pool, digits=25)) == table(report(SWEEP, digits=25))


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_failing_row_keeps_its_place_and_limits_reach_workers(jobs):
    with limits(formula_terms=500):
        result = report("for n in 3, 6, 4; complete(n)", generic=True, jobs=jobs)
    assert [type(row.error) for row in result.rows] == [type(None), LimitError, type(None)]
    assert result.rows[2].invariants.genus == 3
    assert "too many terms" in " ".join(repr(result).split())
    with pytest.raises(LimitError):
        _ = result.rows[1].invariants


def test_a_row_that_kills_its_worker_loses_no_other():
    graphs = [families.cycle(12), PMGraph([(1, 1)]), families.cycle(24), families.cycle(36)]
    object.__setattr__(graphs[1]._data, "name", Deadly("deadly"))
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        result = report(graphs, executor=pool)
    rows = result.rows
    assert "BrokenProcessPool" in result.notes[-1]
    assert isinstance(rows[1].error, ComputationError)
    assert [rows[i].invariants.tau for i in (0, 2, 3)] == [1, 2, 3]


def test_an_interrupt_keeps_the_finished_rows(shell, monkeypatch):
    perform = survey.perform

    def interrupted_at_five(task):
        if task.data.edge_count == 5:
            raise KeyboardInterrupt
        return perform(task)

    monkeypatch.setattr(survey, "perform", interrupted_at_five)
    with pytest.raises(Interrupted, match="3 of 8 rows"):
        shell.run_line_magic("pmgraph", "-o r for n in 2..9; cycle(n, 12)")
    assert [row.invariants.tau for row in shell.user_ns["r"].rows] == [2, 3, 4]


def test_a_progress_bar_appears_only_for_long_work_and_on_a_terminal(shell, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "DELAY_SECONDS", 1000)
    report(SWEEP)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    shell.run_line_magic("pmgraph", f"--quiet {SWEEP}")
    assert capsys.readouterr().err == ""
    report(SWEEP)
    drawn = capsys.readouterr().err
    assert "%|" in drawn
    assert "?" not in drawn
    monkeypatch.setattr(sys.stderr, "isatty", lambda: False)
    report(SWEEP)
    assert capsys.readouterr().err == ""


def test_rows_that_an_executor_refuses_are_redone_with_a_note():
    pool = ThreadPoolExecutor(1)
    pool.shutdown()
    result = report("for n in 12, 24; cycle(n)", executor=pool)
    assert [row.invariants.tau for row in result.rows] == [1, 2]
    assert "executor failed on 2 of 2 rows (RuntimeError" in result.notes[-1]


def test_jobs_leave_the_users_own_pool_alone():
    theirs = loky.get_reusable_executor(1)
    try:
        assert report("for n in 3, 4; cycle(n)", jobs=2).notes == ()
        assert theirs.submit(abs, -1).result() == 1
    finally:
        theirs.shutdown()


def test_a_kept_pool_that_has_broken_is_replaced():
    with workers.processes(2) as pool, pytest.raises(loky.BrokenProcessPool):
        pool.submit(os._exit, 1).result()
    assert report("for n in 3, 4; cycle(n)", jobs=2).notes == ()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("lacking", ["threads", "loky", "both, as in Pyodide"])
def test_without_processes_jobs_run_in_place_with_a_note(monkeypatch, lacking):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    alone = report("stable_graphs(2)", show="invariants")
    expected = table(alone), alone.to_latex()
    monkeypatch.setattr(workers, "_pools", {})
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    if lacking != "threads":
        monkeypatch.setitem(sys.modules, "loky", None)
    if lacking != "loky":
        monkeypatch.setattr(threading.Thread, "start", refuse)
    result = report("stable_graphs(2)", show="invariants", jobs=2)
    assert "No other process" in result.notes[-1]
    assert table(result) == expected[0]
    assert result.to_latex().startswith(expected[1])


INTERRUPTED_PROGRAM = """
import os, signal, sys
from pmg_magic import report
from pmg_magic.reports import survey, workers

def after_an_interrupt(function):
    def call(*arguments):
        result = function(*arguments)
        os.killpg(0, signal.SIGINT)  # as Ctrl-C does; the group is this program's own
        return result
    return call

if sys.argv[1] == "starting":
    from loky import ProcessPoolExecutor as Pool
    Pool.submit = after_an_interrupt(Pool.submit)
else:
    survey.as_completed = after_an_interrupt(survey.as_completed)
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    report("for n in 100..200; ladder(n)", jobs=2)
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.skipif(sys.platform == "win32", reason="process groups are POSIX's")
@pytest.mark.parametrize("moment", ["starting", "working"])
def test_an_interrupt_of_jobs_prints_no_traceback(moment):
    command = [sys.executable, "-c", INTERRUPTED_PROGRAM, moment]
    done = subprocess.run(command, capture_output=True, text=True, start_new_session=True, timeout=120)
    assert (done.stdout, done.stderr) == ("interrupted\n", "")


@pytest.mark.parametrize("ends_a_worker", [False, True])
def test_a_dask_cluster(ends_a_worker):
    distributed = pytest.importorskip("distributed")
    sweep = "for n in 100..400 by 5; ladder(n)"
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        distributed.LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        distributed.Client(cluster) as client,
    ):
        address, pid = next(iter(client.run(os.getpid).items()))
        ended = []

        def end_a_busy_worker():
            for _ in range(6000):
                if cluster.scheduler.workers[address].processing:
                    os.kill(pid, signal.SIGTERM)
                    return ended.append(pid)
                time.sleep(0.005)

        watcher = threading.Thread(target=end_a_busy_worker if ends_a_worker else None)
        watcher.start()
        result = report(sweep, executor=client)
        watcher.join()
        assert cluster.scheduler.n_tasks >= len(result.rows)
    assert bool(ended) == ends_a_worker
    assert table(result) == table(report(sweep))
    closed = report("for n in 12, 24; cycle(n)", executor=client)
    assert [row.invariants.tau for row in closed.rows] == [1, 2]
    assert "executor failed on 2 of 2 rows" in closed.notes[-1]
