"""`%%pmgraph` and `%pmgraph`."""

from __future__ import annotations

import keyword
from argparse import Namespace
from collections import ChainMap
from collections.abc import Mapping
from contextlib import ExitStack, nullcontext
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import Magics, line_cell_magic, magics_class, needs_local_scope, no_var_expand
from IPython.display import display as show
from traitlets import Bool, CaselessStrEnum, Float, Int, Unicode

from pmg_magic.api.report import Interrupted, Report, rendered, report, results_of
from pmg_magic.base.errors import ExportError, OptionError, PMGraphError
from pmg_magic.base.limits import LIMITS, limits
from pmg_magic.base.progress import job
from pmg_magic.core.evaluation.arithmetic import MODES
from pmg_magic.reports.arguments import EXACT_SECONDS, build_parser, parse_line, report_options, typed_limits
from pmg_magic.reports.options import FORMATS, Options, assignments

from . import completer, display, sage
from .variables import expanded, value_of

_HELP = """Draw a polarized metrized graph and compute τ, θ, φ, λ, ε and Z.

    %%pmgraph --per-length           %pmgraph theta(a, b, c)
    p -- p : 3a
    p -- s : b
    p -- s : 2c
    q(s) = 3                         %pmgraph --interact      (draw one with the mouse)

statements, one a line or separated by ";" ("#" starts a comment):
  p -- s : 1/2              an edge; repeat it for parallel edges; the default length is 1
  p -- s -- t -- p : a      a path
  q(p, s) = 2, q(*) = k     the polarization
  vertex p, s               the order of the vertices in matrices
  pin p = (0, 1)            a vertex's place in the drawing
  let A = d + e             a name for an expression
  ladder(5, a, b)           a family; also complete, complete_bipartite, cycle, bouquet, banana,
                            theta, dumbbell, wheel, prism, hypercube, petersen, hexagonal_torus
                            and truncated_hexagonal_torus
  graph NAME                another graph: another row of the table
  for n in 5..20 by 5       a row for each value; also: for a in 1, 1/2, 1/3
  stable_graphs(3)          a row for each stable graph of that genus
  read "graph.csv"          a graph from a file
  laplacian [[1, -1], ...]  a graph from a matrix; also: intersection [[-3, 3], [3, -3]]
  adjacency [[0, 3], ...]   the same, where an entry m is m edges of length 1
  stable_graph("4.9.17")    one stable graph, by its name
  $name                     a Python variable: a number, a graph or a list of graphs

your own families (a `for` after a statement repeats it within one graph):
  p[i] -- p[i+1] : b[i] for i in 1..n-1         p[3] is the vertex p_3, and b[3] the symbol b_3
  s[i] -- s[i mod n + 1] for i in 1..n
  v[i] -- v[j] for i in 1..n, j in 1..n if i < j
  for n in 2..              a range with no end: formulas in n, and their limits

curves (see also --show clusters and --show group):
  curve y^2 = x^7 - 3x + 9  a row for each bad prime, and the sums; add `at 3, 5` for these primes
                            only. With t, over Q(t). Also [f, h] as lists, or five a-invariants
  modular_curve(389)        X_0(N)
  cluster ((* *)_a (* *)_b (* *)_c)             a cluster picture, or an LMFDB cluster label
  reduction I{{2-3-4}}        a Kodaira or Namikawa–Ueno symbol

questions, in a row's tau, theta, phi, lambda, epsilon, Z, ell, genus, edges, vertices, delta_0, …:
  column slack = phi - ell/27                   another column
  where phi/ell < 1/10 and edges > 4            keep the rows that pass
  sort by phi/ell           the order of the rows; `descending` may follow
  prove theta <= 2/9 * ell  for all positive lengths; --export NAME.cert writes the certificate

{options}
In a file's name and in a label, $n or ${{n}} is the Python variable n.
Both forms return a Report. For the defaults and the limits, see %config PMGraphMagics.
"""
_SETTINGS = (
    "show",
    "per_length",
    "mode",
    "format",
    "jobs",
    "exact_seconds",
    "decimals",
    "screen_rows",
    "screen_terms",
)
_OPTIONS_WITH_VARIABLES = ("label", "digits", "jobs", "starts")
_FINISHED_ROWS = "pmgraph_finished"

_LimitTraits: Any = type(
    "_LimitTraits",
    (Magics,),
    {
        f"max_{name}": Int(limit.default, min=1, help=f"Limit on the {limit.meaning}.").tag(config=True)
        for name, limit in LIMITS.items()
    },
)


@magics_class
class PMGraphMagics(_LimitTraits):
    show = Unicode(",".join(Options.show), help="What to show without --show.").tag(config=True)
    per_length = Bool(False, help="Always divide by the total length.").tag(config=True)
    mode = CaselessStrEnum(MODES, None, allow_none=True, help="The arithmetic without --mode.").tag(
        config=True
    )
    format = CaselessStrEnum(FORMATS, None, allow_none=True, help="The rendering without --format.").tag(
        config=True
    )
    jobs = Int(Options.jobs, min=1, help="The number of processes without --jobs.").tag(config=True)
    exact_seconds = Float(EXACT_SECONDS, min=0, help="Use floats if exact values would take longer.").tag(
        config=True
    )
    decimals = Int(Options.decimals, min=1, help="Digits of the decimal beside a fraction.").tag(config=True)
    screen_rows = Int(Options.screen_rows, min=1, help="Rows shown of a long table.").tag(config=True)
    screen_terms = Int(Options.screen_terms, min=1, help="Terms shown of a long formula.").tag(config=True)

    def __init__(self, shell: InteractiveShell) -> None:
        super().__init__(shell)
        self.additions = ExitStack()  # closing it takes back what loading added to the shell

    @no_var_expand
    @needs_local_scope
    @line_cell_magic
    def pmgraph(
        self, line: str, cell: str | None = None, local_ns: dict[str, object] | None = None
    ) -> Report:
        try:
            arguments, rest = parse_line(line, build_parser(), has_description=cell is None)
            variables = ChainMap(local_ns or {}, self.shell.user_ns)
            configured = {name: getattr(self, f"max_{name}") for name in LIMITS}
            raised = {name: value for name, value in configured.items() if value != LIMITS[name].default}
            with (
                limits(**(raised | typed_limits(arguments))),
                job(silent=True) if arguments.quiet else nullcontext(),
            ):
                return self._run(rest if cell is None else cell, arguments, variables)
        except PMGraphError as error:
            display.without_traceback(error, "\n".join([str(error), *getattr(error, "__notes__", ())]))
            raise

    pmgraph.__doc__ = _HELP.format(
        options="options:"
        + build_parser().format_help().partition("options:")[2].rpartition("\n\n")[0]
        + "\n"
    )

    def _run(self, description: str, arguments: Namespace, variables: Mapping[str, object]) -> Report:
        """All that can fail comes before the first change to a file or a variable."""
        name = arguments.output
        if name is not None and (not name.isidentifier() or keyword.iskeyword(name)):
            raise OptionError(f"-o needs the name of a Python variable, such as -o result, not “{name}”.")
        options = {setting: getattr(self, setting) for setting in _SETTINGS} | report_options(arguments)
        if "at" in options:
            options["at"] = {
                key: value_of(str(text), variables) for key, text in assignments(options["at"]).items()
            }
        for option in _OPTIONS_WITH_VARIABLES:
            if isinstance(options.get(option), str):
                options[option] = expanded(options[option], variables)
        if arguments.interact:
            result = self._explored(description, arguments, variables, options)
        else:
            result = self._reported(description, arguments, variables, options)
        if name:
            self.shell.user_ns[name] = result
        sage.bypass_formatter(self.shell, self.additions)
        display.deliver(self.shell, result, quiet=arguments.quiet)
        return result

    def _reported(
        self,
        description: str,
        arguments: Namespace,
        variables: Mapping[str, object],
        options: dict[str, object],
    ) -> Report:
        paths = [expanded(path, variables) for path in arguments.export]
        if paths:
            from pmg_magic.render.export import files

            files.check_targets(paths, arguments.force)
        try:
            result = report(description, variables=variables, **options)
        except Interrupted as interrupt:
            self._keep(interrupt.report, arguments, interrupt, f"{interrupt} They are")
            raise
        try:
            if paths and arguments.show:
                result = Report(files.noting_omissions(results_of(result), paths))
            if not arguments.quiet:
                rendered(result)
            if paths:
                result.export(*paths, force=arguments.force)
        except KeyboardInterrupt as interrupt:
            self._keep(result, arguments, interrupt, "Interrupted after all the rows were computed. They are")
            raise
        except ExportError as error:  # the variable of -o stays as it is, as in every cell that fails
            self.shell.user_ns[_FINISHED_ROWS] = result
            if not arguments.quiet:  # it may say why, as a counterexample does
                show(result)
            error.add_note(f"The results are in the variable {_FINISHED_ROWS}, which has .export(NAME).")
            raise
        return result

    def _keep(self, finished: Report, arguments: Namespace, interrupt: KeyboardInterrupt, lead: str) -> None:
        name = arguments.output or _FINISHED_ROWS
        self.shell.user_ns[name] = finished
        display.without_traceback(interrupt, f"{lead} in the variable {name}.")

    def _explored(
        self,
        description: str,
        arguments: Namespace,
        variables: Mapping[str, object],
        options: dict[str, object],
    ) -> Report:
        from .explorer.widget import explore, report_of

        if arguments.export or arguments.force:
            raise OptionError("--interact does not export. Press “As a cell”, and export that cell.")
        # These settings are for ordinary cells. Typed as options, they are the explorer's to use or warn of.
        unwanted = {"show", "format", "jobs", "exact_seconds"} - report_options(arguments).keys()
        options = {name: value for name, value in options.items() if name not in unwanted}
        return report_of(explore(description, variables=variables, **options))


def load(shell: InteractiveShell) -> None:
    unload(shell)
    magics = PMGraphMagics(shell)
    shell.register_magics(magics)
    completer.install(shell.Completer, magics.additions)
    sage.bypass_formatter(shell, magics.additions)


def unload(shell: InteractiveShell) -> None:
    magics = shell.magics_manager.registry.pop(PMGraphMagics.__name__, None)
    if magics is not None:
        magics.additions.close()
        for table in shell.magics_manager.magics.values():
            table.pop("pmgraph", None)
        if magics in shell.configurables:
            shell.configurables.remove(magics)
