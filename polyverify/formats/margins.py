"""Finds the labels or remarks at the right of a table."""

from polyverify.errors import InputError
from polyverify.formats.delimited import Record, counts_up, filled_width, is_data
from polyverify.formats.layout import Layout

_HEADINGS = ("label", "name", "id", "index", "row", "remark", "note", "comment", "description")


def _numeric_width(cells: list[str]) -> int:
    """The number of cells up to the last one that holds a number."""
    return next((k for k in range(len(cells), 0, -1) if cells[k - 1] and is_data(cells[k - 1])), 0)


def _is_label_heading(cell: str) -> bool:
    return cell.lower().removesuffix("s") in _HEADINGS


def _could_be_diagonal(records: list[Record], width: int) -> bool:
    """A triangular matrix has one entry in its last column, so text there may be a mistyped number."""
    *above, last = (any(cells[width : width + 1]) for _, cells in records)
    labelled = not is_data(records[-1][1][0]) or counts_up([cells[0] for _, cells in records])
    return last and not any(above) and (len(records) == width + 1 or (labelled and len(records) == width))


def _widths_before_text(records: list[Record], numeric: list[int], triangular: bool) -> list[int]:
    """For each row, how many cells precede the text at its right."""
    width = max(numeric)
    filled = [filled_width(cells) for _, cells in records]
    texts = [end - start for start, end in zip(numeric, filled)]
    if triangular and all(texts) and len(set(texts)) == 1 and len(set(filled)) > 1:
        return numeric  # In a triangle, each label may follow its row's last number.
    if triangular and _could_be_diagonal(records, width):
        width += 1
    return [width] * len(records)


def _kept_widths(
    records: list[Record], header: list[str], layout: Layout, triangular: bool
) -> list[int] | None:
    """How many cells of each row are not remarks, or None if there are no remarks."""
    filled = [filled_width(cells) for _, cells in records]
    numeric = [_numeric_width(cells) for _, cells in records]
    widest, forced = max(filled), layout.has_labels("right")
    has_label_heading = len(header) > 1 and _is_label_heading(header[-1])
    if max(numeric) < widest:
        widths = _widths_before_text(records, numeric, triangular)
        if forced or has_label_heading:
            return [min(width, widest - 1) for width in widths]
        return widths if len(records) > 1 and max(widths) < widest else None
    if forced:
        is_triangle = triangular and filled == sorted(filled) and filled[0] < widest
        return [cells - 1 if is_triangle else widest - 1 for cells in filled]
    if has_label_heading and len(header) == widest:
        last = [cells[widest - 1] if len(cells) >= widest else "" for _, cells in records]
        if counts_up(last) and len(records) > 2:
            return [widest - 1] * len(records)
    return None


def without_remarks(
    headings: list[Record], records: list[Record], layout: Layout, triangular: bool
) -> tuple[list[Record], list[Record], list[str]]:
    """The headings and the rows without the remarks, and a note if there were any."""
    header = headings[-1][1][: filled_width(headings[-1][1])] if headings else []
    widths = (
        None if layout.has_labels("right") is False else _kept_widths(records, header, layout, triangular)
    )
    if widths is None:
        return headings, records, []
    width = kept = max(widths)
    if not width:
        raise InputError(f"line {records[0][0]}: no numbers stand before the labels")
    if len(header) == width > 1 and header[0]:
        # Either the remarks have no heading, or, as R writes it, the row numbers at the left have none.
        is_numbered = len(records) > 2 and [cells[0] for _, cells in records[:3]] == ["1", "2", "3"]
        if _is_label_heading(header[-1]):
            kept -= 1
        elif is_numbered and not _is_label_heading(header[0]) and layout.labels != "right":
            raise InputError(
                f"line {headings[-1][0]}: the header is one short, at the left or at the right: "
                "complete it, or say --labels right if the first column is data"
            )
    return (
        [(line, cells[:kept] if any(cells[:kept]) else cells) for line, cells in headings],
        [(line, cells[:own] or [""]) for (line, cells), own in zip(records, widths)],
        ["the labels or remarks at the right are passed over"],
    )
