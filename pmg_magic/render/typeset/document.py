"""What a report shows, as blocks that every renderer reads."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import zip_longest
from typing import Literal, NamedTuple, Protocol, TypeAlias, TypeVar

from pmg_magic.base.errors import Caution
from pmg_magic.core.graph.data import GraphData
from pmg_magic.reports.workers import mapped

from .math_tree import EMPTY, Atom, Math, Style, break_lines

Alignment: TypeAlias = Literal["l", "c", "r"]
Prose: TypeAlias = Sequence[str | Math]
#: The lines of one cell.
Cell: TypeAlias = Sequence[Math]
Written = TypeVar("Written")

EQUALS = Atom(" = ", " = ", " = ", 1.34)
DASH = Atom(r"\text{--}", "–", "–", 0.5, r"\text{–}")
#: The space between two columns, in em.
GUTTER = 1.2


@dataclass
class Page:
    """The room that blocks are set in. A screen has limits on what it shows; an export has none."""

    width: float  # in em
    decimals: int = 6
    most_terms: int | None = None
    most_rows: int | None = None
    offers_export: bool = True  # a cell does, but not a result that shows itself
    has_shortened: bool = False

    @property
    def is_screen(self) -> bool:
        return self.most_rows is not None

    def lines(self, formula: Math, width: float) -> list[Math]:
        if self.most_terms is not None and formula.width > width:
            short = formula.shortened(self.most_terms)
            self.has_shortened |= short is not formula
            formula = short
        return break_lines(formula, width)

    def equations(self, pairs: Sequence[tuple[Math, Math]], width: float | None = None) -> list[Equation]:
        room = (width or self.width) - max((left.width for left, _ in pairs), default=0) - EQUALS.width
        return [Equation(left, self.lines(right, room)) for left, right in pairs]


#: An amsart page is 36 em wide, and an article 34.5.
PAPER_WIDTH = 34.0
#: A notebook on a laptop, beside the file browser; also the page of nbconvert's PDF.
SCREEN_WIDTH = 43.0


class Heading(NamedTuple):
    prose: Prose


class Paragraph(NamedTuple):
    prose: Prose


class Note(NamedTuple):
    """A remark for the user, not for the readers of their paper."""

    text: str

    @property
    def is_caution(self) -> bool:
        return isinstance(self.text, Caution)


class Equation(NamedTuple):
    left: Math
    lines: Cell


class Equations(NamedTuple):
    equations: Sequence[Equation]
    are_definitions: bool = False  # of letters in the block before


def with_definitions(equations: Sequence[Equation], definitions: Sequence[Equation]) -> list[Block]:
    return [Equations(equations), Equations(definitions, True)] if definitions else [Equations(equations)]


#: The width of a column of small drawings, in em.
ATLAS_COLUMN = 9.7


class Thumbnail(Math):
    """A small drawing of a graph, alone in a cell of a table. Each writer puts its own in this place."""

    width = ATLAS_COLUMN

    def __init__(self, data: GraphData) -> None:
        self.data = data

    def render(self, style: Style) -> str:
        return ""


class Column(NamedTuple):
    head: Math
    align: Alignment = "c"
    slack: float = 0  # room to spare, which makes the panels of a table equally wide


class TableRow(NamedTuple):
    """A row that failed has only its key cells, and a message. One that half failed has both in full."""

    cells: Sequence[Cell]
    message: str | None = None

    def lines(self) -> Iterator[Sequence[Math]]:
        return zip_longest(*self.cells, fillvalue=EMPTY)

    @property
    def is_tall(self) -> bool:
        return any(line.is_tall for cell in self.cells for line in cell)


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[TableRow]
    keys: int  # how many of the first columns say which row it is
    caption: Prose
    definitions: Sequence[Equation] = field(default_factory=tuple)

    @property
    def has_thumbnails(self) -> bool:
        return any(isinstance(cell[0], Thumbnail) for row in self.rows for cell in row.cells)

    def drawn(self, draw: Callable[[GraphData], Cell]) -> Table:
        """The table with what `draw` gives in place of each thumbnail."""

        def filled(cell: Cell) -> Cell:
            return draw(cell[0].data) if isinstance(cell[0], Thumbnail) else cell

        return replace(self, rows=[row._replace(cells=list(map(filled, row.cells))) for row in self.rows])

    def widths(self, measure: Callable[[Math], float] = lambda formula: formula.width) -> list[float]:
        widths = [measure(column.head) for column in self.columns]
        for row in self.rows:
            for index, cell in enumerate(row.cells):
                widths[index] = max(widths[index], *map(measure, cell))
        return widths

    def panels(self, room: float, widths: Sequence[float], gutter: float = GUTTER) -> list[Table]:
        """As few tables as fit `room`, equally wide with their slack, each with the key columns."""
        room -= sum(widths[: self.keys]) + gutter * (self.keys - 1)
        needs = [width + gutter for width in widths[self.keys :]]
        runs = _runs(needs, room)
        if len(runs) <= 1:
            return [self]
        while room > 1 and len(narrower := _runs(needs, room - 0.5)) == len(runs):
            room, runs = room - 0.5, narrower
        totals = [sum(needs[index] for index in run) for run in runs]
        return [
            self._panel([self.keys + index for index in run], max(totals) - total, run is runs[0])
            for run, total in zip(runs, totals, strict=True)
        ]

    def _panel(self, indices: list[int], slack: float, has_messages: bool) -> Table:
        columns = [*self.columns[: self.keys]]
        columns += [self.columns[index]._replace(slack=slack / len(indices)) for index in indices]
        indices = [*range(self.keys), *indices]
        rows = [
            row
            if has_messages and len(row.cells) == self.keys
            else TableRow(
                [row.cells[index] if index < len(row.cells) else [DASH] for index in indices],
                row.message if has_messages else None,
            )
            for row in self.rows
        ]
        return replace(self, columns=columns, rows=rows)


def _runs(needs: Sequence[float], room: float) -> list[list[int]]:
    runs: list[list[int]] = []
    left = 0.0
    for index, need in enumerate(needs):
        if not runs or need > left:
            runs.append([])
            left = room
        runs[-1].append(index)
        left -= need
    return runs


class Picture(NamedTuple):
    data: GraphData
    title: str | None = None
    shading: str | None = None  # what `shading_for` takes


class Figure(NamedTuple):
    pictures: Sequence[Picture]
    caption: Prose = ("The pm-graph.",)
    is_compact: bool = False  # on a screen, where a table has to fit under it


class Image(NamedTuple):
    content: bytes
    width: int  # in CSS pixels
    height: int


class Artwork(Protocol):
    """A picture that draws itself."""

    def image(self, format: str, screen: bool) -> Image: ...

    def tikz(self) -> str: ...

    def text(self) -> str:
        """Lines for a fixed-width font."""


class Illustration(NamedTuple):
    """A ready-made picture, which stays where it is put."""

    artwork: Artwork


class PlotLine(NamedTuple):
    quantity: Math
    legend: str | None
    x: Sequence[float]
    y: Sequence[float]


class Plot(NamedTuple):
    parameter: str
    lines: Sequence[PlotLine]
    caption: Prose


class AtlasEntry(NamedTuple):
    name: Math
    data: GraphData | None  # None if no drawing is wanted
    formulas: Sequence[Sequence[Equation]]  # in rows of one or two
    definitions: Sequence[Equation]
    message: str | None = None

    @property
    def equations(self) -> list[Equation]:
        return [*(equation for line in self.formulas for equation in line), *self.definitions]


class Atlas(NamedTuple):
    """Entries are made as they are written, so that a whole genus is never held and `jobs` can share it."""

    entries: Sequence[Callable[[], AtlasEntry]]
    caption: Prose
    jobs: int

    def written(self, write: Callable[[AtlasEntry], Written]) -> list[Written]:
        return mapped(partial(_written, write), self.entries, self.jobs, "Typesetting")


def _written(write: Callable[[AtlasEntry], Written], make: Callable[[], AtlasEntry]) -> Written:
    return write(make())


Block: TypeAlias = Heading | Paragraph | Note | Equations | Table | Figure | Illustration | Plot | Atlas


def prose_text(prose: Prose) -> str:
    return "".join(part if isinstance(part, str) else part.text() for part in prose)
