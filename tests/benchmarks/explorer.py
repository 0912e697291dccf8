"""The explorer in genus 5: the kernel's median time from an edit to what it brings."""

import statistics
import time

from tests.benchmarks.measuring import Row, Seconds, Work

_ROUNDS = 8


def edits(part, clock="perf_counter"):
    """Each kind of edit in turn, on the cube with a symbol on each edge and an overlay on.

    The "values" are there once both the table and the canvas have theirs; the "pictures" are the plot and
    the still, which come last. Of the kinds of edit, the slowest counts.
    """
    from pmg_magic import explore, families
    from tests.support.explorer import edge, send, sliders

    now = getattr(time, clock)
    explorer = explore(families.hypercube(3), generic=True, show="measures")
    painted = []
    explorer._panel.canvas.observe(lambda _: painted.append(now()), "scene")

    def timed(edit, *arguments, **fields):
        table, start = explorer._panel.table.value, now()
        edit(*arguments, **fields)
        end = painted[-1] if part == "values" else now()
        assert explorer._panel.table.value != table
        return end - start

    def one_round(number):
        times = [
            timed(setattr, sliders(explorer)["L₂"].slider, "value", 21 + number),
            timed(send, explorer, "write", part=edge(2), text=f"L_3 = {number + 8}/7"),
        ]
        for action in "contract", "delete":
            send(explorer, "choose", part=edge(number))
            times.append(timed(send, explorer, action))
            send(explorer, "undo")
        times.append(timed(send, explorer, "join", tail=0, head=number))
        return [*times, timed(send, explorer, "undo")]

    def slowest():
        by_kind = zip(*map(one_round, range(_ROUNDS)), strict=True)
        return Seconds(max(map(statistics.median, by_kind)))

    return slowest


def rows():
    yield Row("explorer: an edit in genus 5, values", Work(edits, ("values",), once=True), seconds=0.1)
    yield Row("explorer: an edit in genus 5, pictures", Work(edits, ("pictures",), once=True), seconds=0.2)
