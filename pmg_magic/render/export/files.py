"""A report as files. Nothing is shortened or cut here."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from pmg_magic.analysis.proofs.certificates import certificate_text
from pmg_magic.base.errors import ExportError, caution, did_you_mean
from pmg_magic.base.progress import job
from pmg_magic.core.evaluation.effectiveness import effectiveness_refusal
from pmg_magic.dsl.evaluate import Case
from pmg_magic.dsl.writer import describe_all
from pmg_magic.render.drawing.pictures import image_of
from pmg_magic.render.sections.atlas import is_atlas
from pmg_magic.render.sections.curves.clusters import pictures_of
from pmg_magic.render.sections.curves.places import is_of_curves
from pmg_magic.render.sections.plot import plot
from pmg_magic.render.sections.report import blocks_of, titles
from pmg_magic.render.sections.rows import title_of
from pmg_magic.render.typeset.document import (
    PAPER_WIDTH,
    SCREEN_WIDTH,
    Block,
    Figure,
    Illustration,
    Note,
    Page,
    Paragraph,
    Picture,
    Plot,
)
from pmg_magic.render.typeset.escaping import latex_text
from pmg_magic.render.writers import html, latex, markdown
from pmg_magic.reports.results import Results
from pmg_magic.reports.rows import RowResult

from .data_formats import csv_bytes, to_csv, to_json
from .safe_files import MARK, check_writable, sealed, sealed_image, write_all

_MOST_IN_ONE_PICTURE = 500


def _blocks(report: Results, width: float) -> list[Block]:
    return blocks_of(report, Page(width, report.options.decimals))


def to_latex(report: Results) -> str:
    """The tables, formulas and plots. Drawings belong in a `.tikz` file, unless there is no table."""
    options = report.options
    if options.show == ("plot",) and not options.goal:
        report = replace(report, options=replace(options, show=("invariants", "plot")))
    blocks = _blocks(report, PAPER_WIDTH)
    if not all(isinstance(block, Figure | Plot | Note) for block in blocks):
        blocks = [block for block in blocks if not isinstance(block, Figure)]
    caption = options.caption_tex or (latex_text(options.caption) if options.caption else None)
    return latex.write(blocks, caption, options.label)


def _left_out_of_latex(report: Results) -> dict[str, str]:
    """The sections that a `.tex` file lacks, each with the sentence that says so."""
    options, rows = report.options, report.rows
    is_drawing_alone = set(options.show) <= {"graph", "plot"} and len(rows) == 1 and not options.goal
    sentences = {}
    if (
        rows
        and "graph" in options.show
        and not is_drawing_alone
        and not is_atlas(rows)
        and not is_of_curves(report)
    ):
        mend = "export a .tikz file without the plot" if "plot" in options.show else "export a .tikz file too"
        sentences["graph"] = f"The .tex file has no drawing. For that, {mend}."
    return sentences


def noting_omissions(report: Results, paths: Sequence[str]) -> Results:
    """`report`, with a warning for each section that was asked for and that none of these files will hold."""
    endings = {Path(path).suffix.lower() for path in paths}
    if ".tex" not in endings or ".html" in endings:
        return report
    has_picture = endings & {".tikz", ".pdf", ".svg", ".png"} and "plot" not in report.options.show
    exported = {"graph"} if has_picture else set()
    warnings = [
        caution(text) for section, text in _left_out_of_latex(report).items() if section not in exported
    ]
    return report.noting(*warnings)


def _tex_file(report: Results) -> bytes:
    unsaid = [text for text in _left_out_of_latex(report).values() if caution(text) not in report.notes]
    return _text(f"% {MARK}\n{to_latex(report)}" + "".join(f"% {text}\n" for text in unsaid))


def _captioned(report: Results) -> list[Block]:
    return titles(report) + _blocks(report, SCREEN_WIDTH)


def to_html(report: Results) -> str:
    source = report.options.caption_tex  # which a page without TeX can only quote
    body = html.write(
        [*([Paragraph([source])] if source else []), *_captioned(report)], SCREEN_WIDTH, screen=False
    )
    return html.page(body, report.options.caption or "Invariants of pm-graphs")


def _to_markdown(report: Results) -> str:
    if caption := report.options.caption_tex:  # its math is Markdown's too
        return f"{caption}\n\n{markdown.write(_captioned(report))}"
    return markdown.write(_captioned(report))


def _require_rows(report: Results) -> Sequence[RowResult]:
    if not report.rows:
        raise ExportError(
            "The table has no rows, so there is no graph for this file. Export a .tex or .csv file."
        )
    return report.rows


def _figure(report: Results) -> Figure:
    """The graphs, coloured as the first section that colours them would; or where they are least."""
    options, rows = report.options, _require_rows(report)
    coloured = next((section for section in options.show if section in ("measures", "green")), None)
    pictures = []
    for number, row in enumerate(rows, 1):
        data, title = row.data, title_of(row, number) if len(rows) > 1 else None
        if coloured and not row.error and effectiveness_refusal(data):
            pictures.append(Picture(data, title, "canonical" if coloured == "measures" else None))
        elif coloured and not row.error:
            pictures.append(Picture(data, title, "admissible" if coloured == "measures" else "green"))
        else:
            pictures.append(Picture(row.extremum.data if row.extremum else data, title))
    return Figure(pictures)


def _picture(report: Results) -> Figure | Illustration | Plot:
    if "plot" in report.options.show:
        return plot(_require_rows(report), report.options, report.subject)
    if "clusters" not in report.options.show:
        return _figure(report)
    artwork, reasons = pictures_of(_require_rows(report))
    if not artwork.pictures:
        raise ExportError(f"{' '.join(reasons)} To export the graphs, leave out --show clusters.")
    return Illustration(artwork)


def _tikz_file(report: Results) -> bytes:
    block = _picture(report)
    code = block.artwork.tikz() if isinstance(block, Illustration) else latex.pictures(block)
    return _text(f"% {MARK}\n{latex.with_packages(code)}")


def _image(format: str, report: Results) -> bytes:
    options = report.options
    if "plot" not in options.show and len(report.rows) > _MOST_IN_ONE_PICTURE:
        raise ExportError(
            f"{len(report.rows):,} drawings are too many for one .{format} picture, which takes "
            f"{_MOST_IN_ONE_PICTURE}. Export a .tikz file, which runs over pages, or take fewer graphs."
        )
    return sealed_image(image_of(_picture(report), format, screen=False).content, format)


def _to_description(report: Results) -> str:
    cases = [Case(row.name, row.parameters, row.data) for row in _require_rows(report)]
    return describe_all(cases).rstrip("\n") + "\n"


def _text(content: str) -> bytes:
    return sealed(content.encode("utf-8", "replace"))


_WRITERS: dict[str, Callable[[Results], bytes]] = {
    ".tex": _tex_file,
    ".tikz": _tikz_file,
    **{f".{format}": partial(_image, format) for format in ("pdf", "svg", "png")},
    ".html": lambda report: _text(to_html(report).replace("\n", f"\n<!-- {MARK} -->\n", 1)),
    ".md": lambda report: _text(f"<!-- {MARK} -->\n\n{_to_markdown(report)}"),
    ".csv": lambda report: csv_bytes(to_csv(report)),
    ".json": lambda report: _text(to_json(report, MARK)),
    ".cert": lambda report: _text(certificate_text(report.proof, MARK)),
    ".pmg": lambda report: _text(f"# {MARK}\n{_to_description(report)}"),
}


def check_targets(paths: Sequence[str | os.PathLike[str]], force: bool = False) -> list[Path]:
    """Refuse now, before anything is computed, what `export` would refuse about these paths."""
    targets = []
    for given in paths:
        if not isinstance(given, str | os.PathLike):
            raise ExportError(
                f'A {type(given).__name__} is not a file\'s name. Give one such as "table.tex".'
            )
        path = Path(os.path.expanduser(given))
        if path.suffix.lower() not in _WRITERS:
            raise ExportError(
                f"The ending of “{given}” names no format.{did_you_mean(path.suffix, _WRITERS)} "
                f"Use one of {', '.join(_WRITERS)}."
            )
        check_writable(path, force)
        targets.append(path)
    return targets


def export(report: Results, paths: Sequence[str | os.PathLike[str]], force: bool = False) -> None:
    """Write all the files, or none."""
    if not paths:
        raise ExportError('There is no file to export to. Give a name such as "table.tex".')
    targets = check_targets(paths, force)
    with job():
        contents = {path: _WRITERS[path.suffix.lower()](report) for path in targets}
    for path, content in contents.items():  # again, as the rendering may have taken long
        check_writable(path, force, content)
    write_all(contents)
