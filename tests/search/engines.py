"""A loopback server that plays search engines and the sites they point to."""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from crawler.search import make_engine
from settings.crawl import CrawlSettings
from settings.project import Settings
from settings.web import WebSettings


@dataclass
class Seen:
    path: str
    query: dict
    headers: dict
    body: dict | None


class Server:
    """`routes` maps a path to a reply, or to a function from Seen to a reply.

    A reply is JSON data, an HTML string, or (status, headers, either of them or bytes).
    """

    def __init__(self, host="127.0.0.1"):
        self.routes, self.seen = {}, []
        self.closing = threading.Event()
        owner = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                url = urlsplit(self.path)
                sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                body = json.loads(sent) if sent else None
                seen = Seen(url.path, dict(parse_qsl(url.query)), dict(self.headers), body)
                owner.seen.append(seen)
                status, headers, data = owner.reply(seen)
                with suppress(ConnectionError):
                    self.send_response(status)
                    for name, value in {"Content-Length": len(data), **headers}.items():
                        self.send_header(name, str(value))
                    self.end_headers()
                    self.wfile.write(data)

            do_POST = do_GET

            def log_message(self, *_):
                pass

        self._http = ThreadingHTTPServer((host, 0), Handler)
        self.port = self._http.server_port
        self.url = f"http://{host}:{self.port}"
        threading.Thread(target=self._http.serve_forever, args=(0.01,), daemon=True).start()

    def reply(self, seen):
        reply = self.routes.get(seen.path, (404, {}, "not found"))
        reply = reply(seen) if callable(reply) else reply
        status, headers, body = reply if isinstance(reply, tuple) else (200, {}, reply)
        text = json.dumps(body) if isinstance(body, dict) else body
        return status, headers, text.encode() if isinstance(text, str) else text

    def paths(self):
        return [seen.path for seen in self.seen]

    def close(self):
        self.closing.set()
        self._http.shutdown()
        self._http.server_close()


def configured(en=None, ja=None, **web):
    """Settings with one (kind, url) engine a language, and no delays."""
    engines = [make_engine(*pair, lang, 0) for lang, pair in (("en", en), ("ja", ja)) if pair]
    crawl = CrawlSettings(delay=0, contact="lexicon@example.org")
    return Settings(languages=("en", "ja"), engines=engines, crawl=crawl, web=WebSettings(**web))


def wiki(hits, articles=None):
    """MediaWiki, with `hits[phrase]` pages for each phrase."""

    def answer(seen):
        if seen.query.get("list") == "search":
            phrase = seen.query["srsearch"].strip('"')
            total, limit = hits.get(phrase, 0), int(seen.query["srlimit"])
            snippet = f'R&amp;D on <span class="searchmatch">{phrase}</span>'
            rows = [
                {"pageid": number + 1, "title": f"Page {number + 1}", "snippet": snippet}
                for number in range(min(total, limit))
            ]
            more = {"continue": {"sroffset": limit}} if total > limit else {}
            return {**more, "query": {"searchinfo": {"totalhits": total}, "search": rows}}
        if "pageids" in seen.query:
            return {"query": {"pages": [{"extract": f"Text of {seen.query['pageids']}."}]}}
        if articles is None:
            return {"error": {"code": "badvalue", "info": "no such module"}}
        return {"query": {"statistics": {"articles": articles}}}

    return answer


def searxng(urls):
    """SearXNG, with `urls[phrase]` served twenty at a time."""

    def answer(seen):
        end = int(seen.query["pageno"]) * 20
        listed = urls.get(seen.query["q"].strip('"'), [])[end - 20 : end]
        return {"results": [{"url": url, "title": "T", "content": "C"} for url in listed]}

    return answer


def links(number):
    return [f"https://example.org/{index}" for index in range(number)]
