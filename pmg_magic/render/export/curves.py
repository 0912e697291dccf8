"""The places of curves and the sums over them, as records for CSV, JSON and pandas."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.algebra.values import of_scalar
from pmg_magic.dsl.plans import CurveCase
from pmg_magic.render.sections.curves.clusters import picture_of
from pmg_magic.render.sections.curves.groups import group_math, group_of
from pmg_magic.render.sections.curves.notation import base_field, curve_math, sum_decimal, sum_math
from pmg_magic.render.sections.curves.sums import summed_names
from pmg_magic.reports.options import Options
from pmg_magic.reports.rows import RowResult
from pmg_magic.sources.curves.study import Intersections, Reduction

from .records import DECIMAL_DIGITS, Record, Sheet


def row_record(row: RowResult, options: Options) -> Record:
    """What a place adds to its row, and the sections `clusters` and `group` to any row."""
    record: Record = {}
    if isinstance(row.origin, Reduction) and row.origin.model.is_over_q_t:
        record["place_degree"] = int(row.origin.place.weight)
    if isinstance(row.origin, Reduction) and row.origin.liu_type:
        record["liu_type"] = row.origin.liu_type
    if "clusters" in options.show:
        picture = picture_of(row)
        record |= {"clusters_error": picture} if isinstance(picture, str) else {"clusters": picture.text()}
    if "group" in options.show:
        group = group_of(row)
        if isinstance(group, str):
            return record | {"group_error": group}
        record |= {
            "group": group_math(group).text(),
            "group_order": of_scalar(group.order),
            "group_scale": of_scalar(group.scale),
        }
    return record


def curve_record(curve: CurveCase, options: Options) -> Record:
    """A curve and its sums, which are over all its places, whatever rows the report has kept."""
    study, model = curve.study, curve.study.model
    record: Record = {
        "curve": curve_math(model).text(),
        "field": base_field(model).text(),
        "genus": model.genus,
        "partial": bool(study.gaps),
        "partial_reason": study.partial_reason,
    }
    for name in summed_names(study, options.only):
        column = f"sum_{name.rstrip('_')}"
        record[column] = sum_math(study, name).text()
        record[f"{column}_decimal"] = sum_decimal(study, name, options.digits or DECIMAL_DIGITS)
    if model.is_over_q_t and not study.gaps:
        record |= zip(Intersections._fields, study.intersections(), strict=True)
    return record


def curve_sheets(curves: Sequence[CurveCase], options: Options) -> list[Sheet]:
    """One sheet with a row for each curve, if there is any."""
    records = [curve_record(curve, options) for curve in curves]
    columns = list(dict.fromkeys(name for record in records for name in record))
    parameters = list(dict.fromkeys(name for curve in curves for name in curve.parameters))
    heads = [f"{name} (parameter)" if name in (*columns, "name") else name for name in parameters]
    lines = [
        [
            curve.name or number,
            *(of_scalar(curve.parameters[name]) if name in curve.parameters else None for name in parameters),
            *map(record.get, columns),
        ]
        for number, (curve, record) in enumerate(zip(curves, records, strict=True), 1)
    ]
    return [Sheet("sums", ["name", *heads, *columns], lines)] if curves else []
