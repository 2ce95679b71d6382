"""Serving documents as a news site on loopback."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from corpus.document import Document

_ARTICLE = """<!doctype html>
<html lang="{lang}"><head><meta charset="utf-8"><title>{title}</title>
<meta property="og:type" content="article">
<meta property="article:published_time" content="{date}"></head>
<body><nav><a href="/{lang}/feed.xml">The Velmora Courier</a></nav>
<article><h1>{title}</h1>{paragraphs}</article>
<footer>A fictional site. Its stories are model-written.</footer></body></html>"""

_FEED = """<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom"><title>The Velmora Courier</title>{entries}</feed>"""

_ENTRY = """<entry><id>{url}</id><link href="{url}"/><title>{title}</title>
<published>{date}T12:00:00Z</published></entry>"""


@dataclass
class Site:
    documents: Sequence[Document]  # each is served at /ID
    url: str = ""
    requests: list[str] = field(default_factory=list)  # the paths asked for

    def feed(self, lang: str) -> str:
        return f"{self.url}/{lang}/feed.xml"

    def page(self, path: str) -> tuple[str, str] | None:
        """(media type, body)."""
        if path == "/robots.txt":
            return "text/plain", "User-agent: *\nAllow: /\n"
        for document in self.documents:
            if path == f"/{document.id}":
                return "text/html", _article(document)
        entries = [
            _ENTRY.format(url=f"{self.url}/{d.id}", title=escape(d.title), date=d.date)
            for d in reversed(self.documents)
            if self.url + path == self.feed(d.lang)
        ]
        return ("application/atom+xml", _FEED.format(entries="".join(entries))) if entries else None


def _article(document: Document) -> str:
    paragraphs = "".join(f"<p>{escape(line)}</p>" for line in document.text.splitlines())
    return _ARTICLE.format(
        lang=document.lang, title=escape(document.title), date=document.date, paragraphs=paragraphs
    )


@contextmanager
def serving(documents: Sequence[Document]) -> Iterator[Site]:
    site = Site(documents)

    class Handler(BaseHTTPRequestHandler):
        def handle(self) -> None:
            with suppress(ConnectionError):  # the crawler was stopped
                super().handle()

        def do_GET(self) -> None:
            site.requests.append(self.path)
            if (page := site.page(self.path)) is None:
                self.send_error(404)
                return
            body = page[1].encode()
            self.send_response(200)
            self.send_header("Content-Type", f"{page[0]}; charset=utf-8")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *args: object) -> None:
            """Keeps the server's log off standard error."""

    class Server(ThreadingHTTPServer):
        request_queue_size = 64  # the default drops some of a crawler's parallel connections

    with Server(("127.0.0.1", 0), Handler) as server:
        site.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield site
        finally:
            server.shutdown()
