"""The pages in a web archive."""

import zlib
from collections.abc import Iterator
from contextlib import redirect_stderr, suppress
from io import BytesIO, StringIO
from typing import Any, NamedTuple

from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from corpus.readers.inputs import Input, Problem
from settings.errors import YakugoError


class Capture(NamedTuple):
    url: str
    body: bytes
    is_html: bool  # otherwise text that was extracted already, as in WET files


def captures(file: Input, problem: Problem) -> Iterator[Capture]:
    """Successful HTML responses. Requests, errors, redirects and other media are passed over."""
    from warcio.archiveiterator import ArchiveIterator

    records = iter(ArchiveIterator(file))
    while True:
        try:
            with redirect_stderr(StringIO()):  # warcio prints its own warnings
                record = next(records, None)
        except YakugoError:
            raise
        except Exception as error:
            raise YakugoError(
                f"{file.name} has a damaged record, so reading stopped there. Copy it again."
            ) from error
        if record is None:
            return
        url = clean_line(record.rec_headers.get_header("WARC-Target-URI", ""))
        headers = record.http_headers or record.rec_headers
        is_html = "html" in headers.get_header("Content-Type", "text/html").lower()
        answered = not record.http_headers or record.http_headers.get_statuscode() == "200"
        if record.rec_type == "conversion" or (
            record.rec_type in ("response", "resource") and is_html and answered
        ):
            if body := _body(record):
                yield Capture(url, body, is_html)
            else:
                problem(
                    f"{file.name}, {url}: skipped, because it is empty, cut short, damaged "
                    f"or larger than {limits.PAGE_BYTES // limits.MB} MB."
                )


def _body(record: Any) -> bytes | None:
    """warcio would unpack a response whole, however large it grew."""
    from warcio.bufferedreaders import ChunkedDataReader

    most = limits.PAGE_BYTES
    body = record.raw_stream.read(most + 1)
    if len(body) > most or getattr(record.raw_stream, "limit", None):
        return None
    headers = record.http_headers or record.rec_headers
    if headers.get_header("Transfer-Encoding", "").lower() == "chunked":
        body = ChunkedDataReader(BytesIO(body)).read()
    packing = headers.get_header("Content-Encoding", "").lower()
    # Some archivers store the body unpacked and leave the header.
    if packing in ("gzip", "x-gzip", "deflate", "br") and not body.lstrip().startswith(b"<"):
        body = _unpacked(body, packing, most + 1)
    return body if len(body) <= most else None


def _unpacked(body: bytes, packing: str, most: int) -> bytes:
    if packing == "br":
        import brotli

        with suppress(brotli.error):
            return bytes(brotli.Decompressor().process(body, output_buffer_limit=most))
        return b""
    for window in (32 + zlib.MAX_WBITS, -zlib.MAX_WBITS):  # with a header, then without
        with suppress(zlib.error):
            return zlib.decompressobj(window).decompress(body, most)
    return b""
