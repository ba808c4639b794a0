"""Word tables that fit the page and break well."""

from typing import Any

from docx.shared import Emu, Pt

from curvebook.report.word.styles import TABLE_FONT, element


def finish_table(table: Any, text_width: Emu) -> None:
    rows = [row.cells for row in table.rows]
    texts = [[cell.text for cell in row] for row in rows]
    subheadings = [i for i, row in enumerate(rows) if i and not any(texts[i][1:]) and _is_bold(row[0])]
    sized = (row for i, row in enumerate(texts) if i not in subheadings)
    widths, font_size = _fit(list(map(list, zip(*sized, strict=True))), text_width)
    table.autofit = False
    for width in table._tbl.tblPr.xpath("w:tblW"):
        width.getparent().replace(width, element('<w:tblW w:type="pct" w:w="5000"/>'))
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    for i, (row, cells) in enumerate(zip(table.rows, rows, strict=True)):
        row._tr.get_or_add_trPr().insert(0, element("<w:cantSplit/>"))
        for cell, width in zip(cells, widths, strict=True):
            cell.width = width
            for run in cell.paragraphs[0].runs if font_size < TABLE_FONT else []:
                run.font.size = Pt(font_size)
            # A short table stays on one page; a long one keeps its header with its first rows.
            cell.paragraphs[0].paragraph_format.keep_with_next = i < (len(rows) - 1 if len(rows) < 20 else 3)
    for i in subheadings:
        rows[i][0].merge(rows[i][-1]).paragraphs[0].paragraph_format.keep_with_next = True


def _is_bold(cell: Any) -> bool:
    return any(run.bold for run in cell.paragraphs[0].runs)


def _fit(columns: list[list[str]], text_width: Emu) -> tuple[list[Emu], float]:
    """Column widths and a font size at which no word or figure breaks."""
    letter, margins = 0.6, 8  # a bold letter as a share of the font size; cell margins in points
    least = [max(4, *(len(word) for text in column for word in text.split(" "))) for column in columns]
    room = text_width.pt - margins * len(columns)
    font_size = max(min(TABLE_FONT, int(2 * room / (letter * sum(least))) / 2), 5)
    # What is left goes mostly to the columns that hold sentences.
    wishes = [
        2 + min(max(map(len, column[1:]), default=0), 50) - n
        for column, n in zip(columns, least, strict=True)
    ]
    wishes = [max(wish, 2) for wish in wishes]
    spare = room - letter * font_size * sum(least)
    points = (
        margins + letter * font_size * n + spare * w / sum(wishes) for n, w in zip(least, wishes, strict=True)
    )
    return [Emu(Pt(width)) for width in points], font_size
