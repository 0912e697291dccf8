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
from pathlib import Path
from typing import TextIO

from .analysis.proofs.certificates import checked, checker_source
from .base.errors import Caution, ExportError, FormatError, OptionError, PMGraphError, explaining
from .base.limits import limits
from .base.progress import job
from .dsl.description import Description
from .dsl.evaluate import describe, describe_file
from .render.export import files
from .render.screen import outputs
from .reports.arguments import EXACT_SECONDS, build_parser, report_options, typed_limits, unknown_option
from .reports.options import Options
from .reports.results import Results
from .reports.running import Unfinished, answer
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
    parser.usage = (
        "pmgraph FILE [options]\n       pmgraph --check FILE.cert\n       pmgraph --checker > checker.py"
    )
    add_task = parser.add_mutually_exclusive_group().add_argument
    add_task("file", nargs="?", metavar="FILE", help="a description or a graph file; - reads standard input")
    add_task("--check", metavar="FILE.cert", help="check a certificate; exits with 0 only if it is a proof")
    add_task("--checker", action="store_true", help="print the checker, which needs nothing but Python")
    parser.add_argument("--version", action="version", version=version("pmg_magic"))
    arguments, unknown = parser.parse_known_args(argv)
    if unknown:
        raise unknown_option(unknown[0], parser)
    if arguments.file is None and arguments.check is None and not arguments.checker:
        parser.error("give a FILE, or --check FILE.cert")
    if arguments.file is None and (report_options(arguments) or arguments.export or arguments.force):
        parser.error("--check and --checker take none of a report's options. Leave them out")
    return arguments


def _check(name: str, is_quiet: bool) -> int:
    try:
        content = sys.stdin.buffer.read() if name == "-" else Path(name).expanduser().read_bytes()
    except OSError as error:
        raise FormatError(f"{name} cannot be read: {error.strerror}. Check its name.") from None
    with explaining(name):
        proved = checked(content)
    if not is_quiet:
        _write(sys.stdout, proved + "\n")
    return 0


def _run(arguments: Namespace) -> int:
    if arguments.checker:
        _write(sys.stdout, checker_source())
        return 0
    if arguments.check is not None:
        return _check(arguments.check, arguments.quiet)
    options = Options.checked({"exact_seconds": EXACT_SECONDS} | report_options(arguments))
    files.check_targets(arguments.export, arguments.force)
    description = _standard_input() if arguments.file == "-" else describe_file(arguments.file)
    result = answer(description, options)
    if arguments.show:
        result = files.noting_omissions(result, arguments.export)
    failures = [row.error for row in result.rows if row.error]
    is_unproved = any(row.proof and not row.proof.holds for row in result.rows)
    text = None
    try:
        text = None if arguments.quiet else _rendered(result, options.format)
        # A Makefile would take a table with holes in it for a finished one.
        if arguments.export and not failures:
            files.export(result, arguments.export, arguments.force)
    except KeyboardInterrupt:
        note = "Interrupted after all the rows were computed."
        raise Unfinished(result.noting(note)) from None
    except ExportError:
        if text is not None and is_unproved:  # it says why there is no certificate
            _write(sys.stdout, text + "\n")
        raise
    if text is not None:
        _write(sys.stdout, text + "\n")
    for note in result.notes:
        if isinstance(note, Caution):
            _complain(note)
    if failures:
        summary = f"{len(failures)} of {len(result.rows)} rows failed, so nothing was exported"
        _complain(f"{summary}. The first: {failures[0]}")
    elif is_unproved:
        _complain("Not every claim is proved.")
    return REFUSED if failures or is_unproved else 0


def _standard_input() -> Description:
    content = sys.stdin.buffer.read()
    enforce_size(len(content), "Standard input")
    with explaining("Standard input"):
        text, notes = decode(content)
    return describe(text).noting(*notes)


def _rendered(result: Results, style: str | None) -> str:
    if style in ("latex", "html"):
        return files.to_latex(result) if style == "latex" else files.to_html(result)
    return outputs.plain_text(result, whole=True)
