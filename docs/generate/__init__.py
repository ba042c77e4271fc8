"""The parts of the manual that are made from the code, each as Markdown."""

from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """It has only the columns that some row fills."""
    columns = [column for column in zip(header, *rows, strict=True) if any(column[1:])]
    names, *body = ([cell.replace("|", r"\|") for cell in row] for row in zip(*columns, strict=True))
    return "\n".join(f"| {' | '.join(row)} |" for row in (names, ["---"] * len(names), *body))
