"""The options as they are typed, which the magic and the command line share."""

from __future__ import annotations

import argparse
import re
from typing import Any, NoReturn

from pmg_magic.algebra.conversion import to_count
from pmg_magic.analysis.extremes.goals import STARTS
from pmg_magic.base.errors import OptionError, did_you_mean
from pmg_magic.core.evaluation.arithmetic import MODES
from pmg_magic.core.evaluation.invariants import NAMES

from .options import SECTIONS

#: Where a front end turns to floats by itself.
EXACT_SECONDS = 3.0

# A quote opens only where a value can begin, since p' is a name. Backslashes are never escapes.
_QUOTED = r""""[^"]*"|“[^”]*”|(?<![^\s=])'[^']*'"""
_WORD = re.compile(rf"(?:{_QUOTED}|\S)+")
_MISTYPED_OPTION = re.compile(r"--[A-Za-z]{2}[\w-]*")
_ASSIGNMENT = re.compile(r"[^\W\d][\w']*=")
_LIST_OPTIONS = ("--show", "--only", "--at")
#: For a value that was typed as an option, the option that takes it.
_MEANT = {
    **{section: f" Write `--show {section}`." for section in SECTIONS},
    **{name.rstrip("_").lower(): f" Write `--only {name.rstrip('_')}`." for name in NAMES},
    **{
        end: f" Write `--export result.{end}`."
        for end in ("tikz", "pdf", "svg", "png", "md", "csv", "json", "cert")
    },
    **dict.fromkeys(
        ("latex", "tex"), " Write `--export table.tex` for a file, or `--format latex` for the screen."
    ),
    "html": " Write `--export table.html` for a file, or `--format html` for the screen.",
    "text": " Write `--format text`.",
    **dict.fromkeys(("numeric", "decimal"), " Write `--float`, or `--digits 30`."),
    **dict.fromkeys(("normalize", "normalized"), " Write `--per-length`."),
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise OptionError(f"{message[0].upper()}{message[1:]}. For the options, see {self.epilog}.")

    @property
    def takes_value(self) -> dict[str, bool]:
        return {flag: action.nargs != 0 for action in self._actions for flag in action.option_strings}


def build_parser(notebook: bool = True) -> Parser:
    parser = Parser(
        prog="%%pmgraph" if notebook else "pmgraph",
        epilog="%%pmgraph?" if notebook else "pmgraph --help",
        add_help=not notebook,
        allow_abbrev=False,
        formatter_class=lambda prog: argparse.HelpFormatter(prog, max_help_position=28, width=96),
    )
    add = parser.add_argument
    if notebook:
        add("-o", dest="output", metavar="NAME", help="bind the report to a Python variable")
        add("--interact", action="store_true", help="open the explorer: sliders, edits and plots")
    add("--quiet", action="store_true", help="show nothing")
    add("--show", action="append", metavar="A,B", help=f"what to show, from {', '.join(SECTIONS)}")
    add("--only", action="append", metavar="tau,phi", help="from tau, theta, phi, lambda, epsilon, Z")
    add("--per-length", action="store_true", default=None, help="divide by the total length")
    add_mode = parser.add_mutually_exclusive_group().add_argument
    add_mode(
        "--mode", metavar="exact|float", help="the arithmetic; by default exact, unless that would be slow"
    )
    for mode in MODES:
        add_mode(f"--{mode}", dest="mode", action="store_const", const=mode, help=f"short for --mode {mode}")
    add("--digits", metavar="N", help="decimals with N digits, all of them right")
    add("--at", action="append", metavar="a=1,b=1/2", help="values for symbols")
    add("--generic", action="store_true", default=None, help="give the edges the lengths L_1, L_2, ...")
    add("--minimize", metavar="phi", help="the least value per length, over all edge lengths")
    add("--maximize", metavar="phi", help="the greatest value per length, likewise")
    add("--over", metavar="edges|symbols", help="what that search varies: every edge, or your own symbols")
    add("--starts", metavar="N", help=f"the random starts of that search; by default {STARTS}")
    add("--jobs", metavar="N", help="compute the rows in N processes")
    add("--format", metavar="latex|html|text", help="force one rendering")
    add(
        "--export",
        action="append",
        default=[],
        metavar="PATH",
        help="write a .tex, .tikz, .pdf, .svg, .png, .html, .md, .csv, .json, .pmg or .cert file; repeatable",
    )
    add("--caption", metavar="TEXT", help="the caption of an exported table, as plain text")
    add("--caption-tex", metavar="LATEX", help="the same as LaTeX, which is used as it is")
    add("--label", metavar="KEY", help="the LaTeX label of an exported table")
    add("--force", action="store_true", help="replace a file even if it is not an earlier export")
    add("--limit", action="append", default=[], metavar="NAME=N", help="raise a limit, such as edges=10^8")
    return parser


def unknown_option(word: str, parser: Parser) -> OptionError:
    if not word.startswith("-"):
        return OptionError(f"“{word}” is not an option. Put quotes around a value that has spaces.")
    flag = word.partition("=")[0]
    mend = (
        _MEANT.get(flag.lstrip("-").lower())
        or did_you_mean(flag, parser.takes_value)
        or f" See {parser.epilog}."
    )
    return OptionError(f"There is no option {word}.{mend}")


def _unquoted(word: str) -> str:
    return re.sub(_QUOTED, lambda quoted: quoted[0][1:-1], word)


def parse_line(line: str, parser: Parser, *, has_description: bool) -> tuple[argparse.Namespace, str]:
    """The options on a magic's line, wherever they stand, and the rest of the line as it was typed."""
    flags, words = parser.takes_value, list(_WORD.finditer(line))
    arguments, rest, kept_from = [], "", 0
    while words:
        word = words.pop(0)
        if word[0].startswith("#"):
            break
        flag, equals, value = re.sub("^[—–](?=[a-z])", "--", word[0]).partition("=")
        if flag not in flags:
            if not has_description or (
                flag.startswith("--") and not (rest + line[kept_from : word.start()]).strip()
            ):
                raise unknown_option(word[0], parser)
            if _MISTYPED_OPTION.fullmatch(flag):  # p --q is an edge, but p -- q --quite must not be a path
                edge = f" For an edge, put a space after the dashes: -- {flag[2:]}."
                raise OptionError(unknown_option(word[0], parser).args[0] + edge)
            continue
        end = word.end()
        if flags[flag] and not equals and words and words[0][0] not in flags:
            equals, value, end = "=", words[0][0], words.pop(0).end()
        while flag in _LIST_OPTIONS and value.endswith(",") and words and words[0][0] not in flags:
            value, end = value + words[0][0], words.pop(0).end()
        while flag == "--at" and words and _ASSIGNMENT.match(words[0][0]):
            value, end = f"{value.rstrip(',')},{words[0][0]}", words.pop(0).end()
        arguments.append(flag + equals + _unquoted(value))
        rest, kept_from = rest + line[kept_from : word.start()], end
    return parser.parse_args(arguments), (rest + line[kept_from:]).strip()


def report_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The typed options that are keywords of `report`."""
    front_end = {"output", "interact", "quiet", "export", "force", "limit", "file", "check", "checker"}
    options = {name: value for name, value in vars(arguments).items() if name not in front_end}
    options["at"] = options["at"] and ",".join(options["at"])
    return {name: value for name, value in options.items() if value is not None}


def typed_limits(arguments: argparse.Namespace) -> dict[str, int]:
    pairs = (text.partition("=") for text in arguments.limit)
    return {name: to_count(value or "0", f"The N of --limit {name}=N", 1) for name, _, value in pairs}
