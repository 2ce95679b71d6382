"""A loopback server that plays search engines and the sites they point to."""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, quote, urlsplit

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


class Wiki:
    """MediaWiki's page queries and its search.

    `pages` maps a title to any of `text`, `redirect`, `ja` (its link to that language), and `lists`
    (the links of a disambiguation page).
    """

    def __init__(self, pages, links_at_once=500):
        self.pages, self.links_at_once = pages, links_at_once

    def __call__(self, seen):
        return self.answer(seen.query)

    def answer(self, query):
        if "srsearch" in query:
            phrase = query["srsearch"].strip('"').lower()
            rows = [
                {"pageid": self._id(title), "title": title, "snippet": page["text"]}
                for title, page in self.pages.items()
                if phrase in page.get("text", "").lower()
            ]
            return {"query": {"searchinfo": {"totalhits": len(rows)}, "search": rows}}
        if "titles" not in query:
            return {"query": {"statistics": {"articles": len(self.pages)}}}
        told = {"normalized": [], "redirects": []}
        titles = self._resolved(query["titles"].split("|"), told)
        if query.get("generator") == "links":
            titles = self._resolved(self.pages[titles[0]]["lists"], told)
        linked = [title for title in titles if "ja" in self.pages.get(title, {})]
        start = int(query.get("llcontinue", 0))
        end = start + self.links_at_once
        pages = [self._page(t, query["prop"], t in linked[start:end]) for t in titles]
        reply = {"query": {name: rows for name, rows in told.items() if rows} | {"pages": pages}}
        if "langlinks" in query["prop"] and end < len(linked):
            return reply | {"continue": {"llcontinue": str(end), "continue": "||"}}
        return reply | {"batchcomplete": True}

    def _resolved(self, titles, told):
        found = []
        for given in titles:
            title, passed = given[0].upper() + given[1:], set()
            told["normalized"] += [{"fromencoded": False, "from": given, "to": title}] * (
                title != given
            )
            while title not in passed and (target := self.pages.get(title, {}).get("redirect")):
                passed.add(title)
                to, _, section = target.partition("#")
                told["redirects"].append(
                    {"from": title, "to": to} | ({"tofragment": section} if section else {})
                )
                title = to
            found += [title] * (title not in passed and title not in found)
        return found

    def _page(self, title, wanted, with_link):
        if title not in self.pages:
            return {"ns": 0, "title": title, "missing": True}
        page, row = self.pages[title], {"pageid": self._id(title), "ns": 0, "title": title}
        if "langlinks" in wanted and with_link:
            url = f"https://ja.wiki.example/wiki/{quote(page['ja'])}"
            row["langlinks"] = [{"lang": "ja", "url": url, "title": page["ja"]}]
        if "pageprops" in wanted and "lists" in page:
            row["pageprops"] = {"disambiguation": ""}
        return row | ({"extract": page.get("text", "")} if "extracts" in wanted else {})

    def _id(self, title):
        return list(self.pages).index(title) + 1
