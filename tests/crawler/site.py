"""A loopback news site whose pages a test sets. All of its text is model-written and fictional."""

import datetime as dt
import hashlib
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from corpus.store import documents
from crawler.news import crawl
from settings.project import Settings

FIRST_DAY = dt.date(2024, 3, 1)
ENGLISH = (
    "The harbour council of Port Ansel voted on Tuesday to rebuild the old ferry pier.",
    "Work is to begin in the spring, and the island service will run from a barge until then.",
)
JAPANESE = (
    "汐見町の港湾委員会は５日、古い連絡船の桟橋を建て替えることを決めた。",
    "工事は春に始まり、それまで島への便は台船から発着する。",
)


def html(body, head="", title="", lang="en"):
    return (
        f'<!doctype html><html lang="{lang}"><head><title>{title}</title>{head}</head><body>'
        '<nav><a href="/">Front page</a> <a href="/private/account">Your account</a></nav>'
        f"{body}<footer>&copy; 2031 The Ansel Courier, all rights kept.</footer></body></html>"
    )


def paragraphs(lines):
    return "".join(f"<p>{line}</p>" for line in lines)


def article(title="Pier to be rebuilt", lines=ENGLISH, byline="", head="", after="", lang="en"):
    body = f"<article><h1>{title}</h1>{byline}{paragraphs(lines)}</article>{after}"
    return html(body, head, title, lang)


def day(number):
    return FIRST_DAY + dt.timedelta(number)


def story(number, **parts):
    """An article with a text of its own, published `number` days after the first day."""
    lines = [*ENGLISH, f"This is the report that carries the number {number} in our series."]
    byline = f'<div class="date">{day(number):%d %B %Y}</div>'
    return article(f"Harbour report {number}", lines, byline, **parts)


def sitemap(paths, tag="url"):
    """Each of `paths` is an address, or one with further markup."""
    rows = (path if isinstance(path, tuple) else (path, "") for path in paths)
    entries = "".join(f"<{tag}><loc>{path}</loc>{more}</{tag}>" for path, more in rows)
    root = "urlset" if tag == "url" else "sitemapindex"
    return (
        f'<?xml version="1.0"?><{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" '
        f'xmlns:x="http://www.w3.org/1999/xhtml">{entries}</{root}>'
    )


def rss(paths, channel=""):
    rows = (path if isinstance(path, tuple) else (path, "") for path in paths)
    items = "".join(
        f"<item><title>t</title><link>{path}</link>{more}</item>" for path, more in rows
    )
    return f'<rss version="2.0"><channel><title>News</title>{channel}{items}</channel></rss>'


def index(paths, older=None):
    items = "".join(
        f'<li><a href="{path}">The news that is told at {path}</a></li>' for path in paths
    )
    return html(f"<ul>{items}</ul>" + (f'<a href="{older}">Older posts</a>' if older else ""))


def reply(status, body=b"", **headers):
    def send(handler):
        handler.send_response(status)
        for name, value in {"Content_Length": len(body), **headers}.items():
            handler.send_header(name.replace("_", "-"), str(value))
        handler.end_headers()
        handler.wfile.write(body)

    return send


def in_turn(*pages):
    """One page for each request; the last one stays."""
    waiting = list(pages)
    return lambda handler: handler.send(waiting.pop(0) if len(waiting) > 1 else waiting[0])


class Site:
    def __init__(self, host="127.0.0.1", tls=None):
        self.pages = {"/robots.txt": "User-agent: *\nDisallow: /private/\n"}
        self.log = []  # (path, time, headers)
        self.unchanged = []  # paths that were answered with 304
        self.closing = threading.Event()
        site = self

        class Handler(BaseHTTPRequestHandler):
            protocol_version = "HTTP/1.1"
            disable_nagle_algorithm = True

            def handle(self):
                with suppress(OSError):
                    super().handle()

            def do_GET(self):
                site.log.append((self.path, time.monotonic(), self.headers))
                self.send(site.pages.get(self.path, reply(404)))

            do_CONNECT = do_GET

            def send(self, page):
                if callable(page):
                    return page(self)
                body = page.encode() if isinstance(page, str) else page
                tag = f'"{hashlib.sha256(body).hexdigest()[:12]}"'
                if self.headers["If-None-Match"] == tag:
                    site.unchanged.append(self.path)
                    return reply(304)(self)
                return reply(200, body, Content_Type="text/html", ETag=tag)(self)

            def log_message(self, *_):
                pass

        class Server(ThreadingHTTPServer):
            request_queue_size = 64

        self._server = Server((host, 0), Handler)
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.port = self._server.server_port
        self.base = f"http{'s' if tls else ''}://{host}:{self.port}"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def close(self):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()

    def stall(self, handler):
        self.closing.wait()

    def publish(self, numbers, folder="/news"):
        """Serve stories, and return their paths."""
        paths = [f"{folder}/{number}.html" for number in numbers]
        self.pages |= {path: story(number) for path, number in zip(paths, numbers, strict=True)}
        return paths

    def asked(self, prefix=""):
        return [path for path, _, _ in self.log if path.startswith(prefix)]

    def times(self, prefix=""):
        return [moment for path, moment, _ in self.log if path.startswith(prefix)]

    def source(self, path, **more):
        return {"url": self.base + path, "lang": "en", "delay": 0} | more

    def settings(self, *sources, **crawl_settings):
        tables = [self.source(source) if isinstance(source, str) else source for source in sources]
        return Settings(languages=("en", "ja"), sources=tables, crawl=crawl_settings)

    def crawl(self, store, *sources, timeout=30, **scope):
        """Start a fresh log, and return the report of each source."""
        self.log.clear()
        settings = self.settings(*sources, timeout=timeout, contact="desk@example.org")
        return crawl(store.path, settings, **scope).sources

    def stored(self, store):
        return {found.id.removeprefix(self.base): found for found in documents.each(store)}
