"""The `pmgraph` command, with which a paper's Makefile can rebuild its tables."""

from __future__ import annotations

import errno
import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from importlib.metadata import version
from typing import TextIO

from .base.errors import Caution, OptionError, PMGraphError, explaining
from .base.limits import limits
from .base.progress import job
from .dsl.evaluate import Case, evaluate, evaluate_file
from .render.export import files
from .render.screen import outputs
from .reports.arguments import EXACT_SECONDS, build_parser, report_options, typed_limits, unknown_option
from .reports.options import Options
from .reports.results import Results
from .reports.running import Unfinished, run
from .sources.formats.decoding import decode, enforce_size

REFUSED, BAD_OPTIONS, INTERRUPTED = 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # τ and ℓ are not in every console's code page
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        arguments = _parse(argv)
        with limits(**typed_limits(arguments)), job(silent=True) if arguments.quiet else nullcontext():
            return _run(arguments)
    except PMGraphError as error:
        _complain(str(error))
        return BAD_OPTIONS if isinstance(error, OptionError) else REFUSED
    except KeyboardInterrupt as interrupt:
        if isinstance(interrupt, Unfinished):
            with suppress(KeyboardInterrupt):  # a second one gives the rows up
                _write(sys.stdout, outputs.plain_text(interrupt.results, whole=True) + "\n")
        return INTERRUPTED
    finally:
        _write(sys.stdout, "")  # argparse leaves its help unflushed


def _write(stream: TextIO, text: str) -> None:
    """A reader that stops early, as `head` does, is no failure."""
    try:
        print(text, end="", file=stream, flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows' word for it
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # Python flushes again as it exits


def _complain(message: str) -> None:
    _write(sys.stderr, f"pmgraph: {message}\n")


def _parse(argv: Sequence[str] | None) -> Namespace:
    parser = build_parser(notebook=False)
    parser.description = "The invariants of the polarized metrized graphs that a file describes."
    parser.usage = "pmgraph FILE [options]"
    parser.add_argument("file", metavar="FILE", help="a description or a graph file; - reads standard input")
    parser.add_argument("--version", action="version", version=version("pmg_magic"))
    arguments, unknown = parser.parse_known_args(argv)
    if unknown:
        raise unknown_option(unknown[0], parser)
    return arguments


def _run(arguments: Namespace) -> int:
    options = Options.checked({"exact_seconds": EXACT_SECONDS} | report_options(arguments))
    files.check_targets(arguments.export, arguments.force)
    cases = _standard_input() if arguments.file == "-" else evaluate_file(arguments.file, {})
    result = run(cases, options)
    if arguments.show:
        result = files.noting_omissions(result, arguments.export)
    failures = [row.error for row in result.rows if row.error]
    try:
        text = None if arguments.quiet else _rendered(result, options.format)
        # A Makefile would take a table with holes in it for a finished one.
        if arguments.export and not failures:
            files.export(result, arguments.export, arguments.force)
    except KeyboardInterrupt:
        note = "Interrupted after all the rows were computed."
        raise Unfinished(result.noting(note)) from None
    if text is not None:
        _write(sys.stdout, text + "\n")
    for note in result.notes:
        if isinstance(note, Caution):
            _complain(note)
    if failures:
        summary = f"{len(failures)} of {len(result.rows)} rows failed, so nothing was exported"
        _complain(f"{summary}. The first: {failures[0]}")
    return REFUSED if failures else 0


def _standard_input() -> list[Case]:
    content = sys.stdin.buffer.read()
    enforce_size(len(content), "Standard input")
    with explaining("Standard input"):
        text, notes = decode(content)
    return [case._replace(data=case.data.noting(*notes)) for case in evaluate(text)]


def _rendered(result: Results, style: str | None) -> str:
    if style in ("latex", "html"):
        return files.to_latex(result) if style == "latex" else files.to_html(result)
    return outputs.plain_text(result, whole=True)
