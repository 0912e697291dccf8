"""The section `clusters`: the cluster picture of each row, or why it has none."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.base.errors import OptionError
from pmg_magic.render.drawing.clusters import ClusterPictures
from pmg_magic.render.sections.rows import cut_note, sentence, shown_count, title_of
from pmg_magic.render.typeset.document import Block, Illustration, Page, Paragraph
from pmg_magic.reports.options import Options
from pmg_magic.reports.rows import RowResult
from pmg_magic.sources.curves.clusters import Cluster
from pmg_magic.sources.curves.study import Reduction

_MOST_ON_SCREEN = 24
_NO_CURVE = "A graph has a cluster picture only if it comes from a `curve` or a `cluster` statement."


def picture_of(row: RowResult) -> Cluster | str:
    """The row's picture, or a sentence that says why there is none."""
    if isinstance(row.origin, Cluster):
        return row.origin
    if not isinstance(row.origin, Reduction):
        return _NO_CURVE
    try:
        return row.origin.model.cluster_picture(row.origin.place)
    except OptionError as refusal:
        return sentence(refusal)


def pictures_of(rows: Sequence[RowResult]) -> tuple[ClusterPictures, list[str]]:
    """The pictures that there are, and the reasons for the others."""
    pictures, reasons = [], []
    for number, row in enumerate(rows, 1):
        found = picture_of(row)
        if isinstance(found, Cluster):
            has_title = len(rows) > 1 or isinstance(row.origin, Reduction)
            pictures.append((found, title_of(row, number) if has_title else None))
        else:
            reasons.append(found)
    return ClusterPictures(pictures), list(dict.fromkeys(reasons))


def clusters_section(rows: Sequence[RowResult], page: Page) -> list[Block]:
    count = shown_count(page, len(rows), _MOST_ON_SCREEN)
    artwork, reasons = pictures_of(rows[:count])
    blocks: list[Block] = [Illustration(artwork)] if artwork.pictures else []
    if reasons:
        blocks.append(Paragraph([" ".join(reasons)]))
    return [*blocks, *cut_note(page, count, len(rows), "cluster pictures")]


def typed_picture(rows: Sequence[RowResult], options: Options, page: Page) -> list[Block]:
    """On screen, a picture that was typed is drawn above its graph, to show how it was read."""
    is_typed = len(rows) == 1 and isinstance(rows[0].origin, Cluster)
    is_wanted = page.is_screen and "graph" in options.show and "clusters" not in options.show
    return clusters_section(rows, page) if is_typed and is_wanted else []
