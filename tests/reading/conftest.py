import io
import re

import openpyxl
import pytest

from asm_core.errors import InputError
from asm_core.reading.api import read_graph
from asm_core.reading.options import ReadOptions

REMEDY = re.compile(
    r"(^|[;:,.] |or )(add|check|choose|close|correct|download|export|fill|give|name|pack|remove"
    r"|save|separate|try|unpack)\b",
    re.I,
)


@pytest.fixture(scope="session")
def read():
    def read(content, **options):
        data = content.encode() if isinstance(content, str) else content
        return read_graph(data, ReadOptions(**options))

    return read


@pytest.fixture(scope="session")
def refusal(read):
    """The message with which a file is refused."""

    def refusal(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        assert len(str(caught.value).splitlines()) == 1
        assert REMEDY.search(str(caught.value)), caught.value
        return str(caught.value)

    return refusal


@pytest.fixture(scope="session")
def arcs():
    """A reading's arcs by label, each with its probabilities."""

    def arcs(reading):
        network = reading.network
        return {
            (network.labels[tail], network.labels[head]): tuple(
                float(column[arc]) for column in network.columns.values()
            )
            for arc, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True))
        }

    return arcs


@pytest.fixture(scope="session")
def workbook():
    def workbook(formats=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
            for row in sheet.iter_rows():
                for cell in row:
                    if cell.data_type == "f":
                        cell.data_type = "s"
            for address, number_format in (formats or {}).items():
                sheet[address].number_format = number_format
        saved = io.BytesIO()
        book.save(saved)
        return saved.getvalue()

    return workbook
