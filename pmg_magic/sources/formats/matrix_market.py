"""Matrix Market. SciPy reads it, once the text is known to hold what its first lines declare."""

from __future__ import annotations

import io
import re

from pmg_magic.base.errors import FormatError
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import NUMERAL
from pmg_magic.sources.objects.entries import from_items

from .keywords import MATRIX_KINDS
from .matrix_kinds import WHICH_MATRIX, matrix_reader

BANNER = re.compile(r"\s*%+ ?MatrixMarket\b", re.IGNORECASE)
_HEADER = re.compile(
    r" +matrix +(coordinate|array) +(real|double|integer|pattern) +(general|symmetric)\s", re.IGNORECASE
)
_MEND = "Save it again with scipy.io.mmwrite."


def read_matrix_market(text: str, kind: str | None) -> GraphData:
    import scipy.io
    import scipy.sparse

    if kind is None or kind not in MATRIX_KINDS:
        raise FormatError(f'This is Matrix Market. Add kind="…" to say which matrix it is: {WHICH_MATRIX}.')
    size, sound_text = _checked(text)
    try:
        matrix = scipy.sparse.coo_array(scipy.io.mmread(io.BytesIO(sound_text.encode())))
    except (ValueError, OverflowError, IndexError) as error:
        raise FormatError(f"This Matrix Market file cannot be read: {shown(error)}. {_MEND}") from None
    # The shortest text of a float is the decimal that was written, if that has up to 15 digits.
    places = zip(matrix.row.tolist(), matrix.col.tolist(), strict=True)
    entries = dict(zip(places, map(repr, matrix.data.tolist()), strict=True))
    if len(entries) < len(matrix.data):
        raise FormatError("This Matrix Market file gives an entry twice. Keep one, or declare it general.")
    return matrix_reader(kind)(from_items(size, sorted(entries.items())))


def _checked(text: str) -> tuple[int, str]:
    """The size and the bare text. SciPy would read 1/2 as 1, and take memory for any declared size."""
    banner = BANNER.match(text)
    header = banner and _HEADER.match(text, banner.end())
    rows = [line.split() for line in text.split("\n") if line.strip() and not line.lstrip().startswith("%")]
    if not header or not rows:
        raise FormatError(f"This Matrix Market file does not begin by declaring a real matrix. {_MEND}")
    layout, field, symmetry = map(str.lower, header.groups())
    sizes, *body = rows
    width = 1 if layout == "array" else 2 if field == "pattern" else 3
    for row in body:
        is_placed = all(cell.isdecimal() for cell in row[:2]) or width == 1
        if len(row) != width or not is_placed or not NUMERAL.fullmatch(row[-1].removeprefix("-")):
            raise FormatError(f"{shown(' '.join(row))} is no entry of this Matrix Market file. {_MEND}")
    size = int(sizes[0]) if re.fullmatch("[0-9]{1,9}", sizes[0]) else 0
    full = size * size if symmetry == "general" else size * (size + 1) // 2
    expected = [size, size] if width == 1 else [size, size, len(body)]
    if (
        sizes != list(map(str, expected))
        or not 0 < size <= len(body) + 1
        or (width == 1 and len(body) != full)
    ):
        raise FormatError(
            f"This Matrix Market file declares the size {shown(' '.join(sizes))}, and has {len(body):,} "
            "entries. Give the whole of the square matrix of a connected graph."
        )
    first = f"%%MatrixMarket matrix {layout} {'pattern' if width == 2 else 'real'} {symmetry}"
    return size, "\n".join([first, *map(" ".join, rows), ""])
