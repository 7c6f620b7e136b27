"""How wide the columns of a printed table are."""

from collections.abc import Sequence

from proxfert.publish.document import Cell, Table

_PAGE_LETTERS, _WIDEST = 122, 40  # Of a table's type: across the page, and in one column.


def of(table: Table) -> tuple[list[float], float]:
    """Each column's share of the page, and the share of its size at which the type then fits.

    Words may go on a new line, and so may what stands beside a figure. Nothing else breaks.
    """
    columns = zip(*(line.cells for line in table.lines if line.cells[1:]), strict=True)
    least, wished = [], []
    for heading, cells in zip(table.header, columns, strict=True):
        own = max(
            1.15 * _longest(heading.split(" ")) + 1, _longest([p for c in cells for p in pieces(c)])
        )
        least.append(own + 1.5)
        wished.append(max(own, _longest([" ".join(pieces(cell)) for cell in cells])) + 1.5)
    spare, short = _PAGE_LETTERS - sum(least), sum(wished) - sum(least)
    part = max(0, min(1, spare / short)) if short else 0
    letters = [low + part * (high - low) for low, high in zip(least, wished, strict=True)]
    return [own / sum(letters) for own in letters], min(1, _PAGE_LETTERS / sum(least))


def pieces(cell: Cell) -> list[str]:
    """The parts of a cell that stay whole."""
    return cell.text.split(" ") if cell.number is None else [cell.text, *cell.beside]


def _longest(texts: Sequence[str]) -> int:
    return min(max(map(len, texts)), _WIDEST)
