"""The cells of workbooks, and the failures of the libraries that read office files."""

import datetime as dt
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from corpus.readers.archives import check_package, open_zip
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

_SHEET_ROWS = 2**20  # Excel's own limit


@contextmanager
def library_failures(name: str, kind: str) -> Iterator[None]:
    """These libraries meet a damaged file with almost any exception, and chatter on the way."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except YakugoError:
        raise
    except Exception as error:
        raise YakugoError(
            f"{name} cannot be read as {kind} ({type(error).__name__}). "
            "Open it and save it again, without a password."
        ) from error


def sheets(stream: IO[bytes], name: str) -> Iterator[tuple[str, Iterator[tuple[int, list[str]]]]]:
    """Each visible sheet's title and numbered rows. A formula gives its last computed value."""
    import openpyxl

    check_package(open_zip(stream, name), name)
    with library_failures(name, "an Excel workbook"):
        workbook = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    for sheet in workbook.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, _sheet_rows(sheet, name)
        else:
            log.warning(f"{name}: the hidden sheet {sheet.title} was passed over.")


def _sheet_rows(sheet: Any, name: str) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # many writers state them wrongly
    rows = sheet.iter_rows(values_only=True)
    for first in range(1, _SHEET_ROWS, 256):
        with library_failures(name, "an Excel workbook"):
            batch = list(zip(range(first, first + 256), rows, strict=False))
        if not batch:
            return
        for number, row in batch:
            cells = list(map(_cell_text, row))
            if any(map(str.strip, cells)):
                yield number, cells


def _cell_text(value: object) -> str:
    if isinstance(value, dt.date):
        return value.isoformat()[:10]
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).replace("_x000D_", "")
