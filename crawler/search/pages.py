"""Fetching result pages from the sites that hold them.

Redirects are followed here, a step at a time, so that every address on the way, and every
robots.txt, passes the same checks.
"""

import asyncio
import re
from collections.abc import Callable, Sequence
from urllib.parse import urljoin, urlsplit

from protego import Protego
from scrapy import Request, exceptions
from scrapy.http import Response

from corpus.decoding import decode
from crawler import limits
from crawler.http.addresses import Address, Resolver, may_fetch
from crawler.http.scrapy_settings import ROBOT_NAME
from crawler.search.client import REDIRECT_STATUSES, Download
from crawler.search.engines.base import PAGE_CHARACTERS, plain, web_address
from crawler.search.plan import SearchReport
from settings.errors import YakugoError

_PARALLEL_SITES = 16
_FAILURES_IN_A_ROW = 3
_LONGEST_CRAWL_DELAY_SECONDS = 10


class Refused(Exception):
    """Asking again would change nothing."""


class Unavailable(Exception):
    """A later run may have more luck."""


class SiteBusy(Unavailable):
    """The same holds for the rest of the site."""


class PageFetcher:
    """The pages that one engine pointed to, in one language."""

    def __init__(
        self,
        download: Download,
        resolver: Resolver,
        engine: Address | None,
        lang: str,
        report: SearchReport,
    ) -> None:
        self._download = download
        self._resolver = resolver
        self._engine = engine
        self._lang = lang
        self._report = report
        self._sites = asyncio.Semaphore(_PARALLEL_SITES)
        self._robots: dict[str, asyncio.Future[Protego]] = {}
        self._visited: set[str] = set()

    async def fetch(self, urls: Sequence[str], keep: Callable[[str, str], None]) -> None:
        """Call `keep(url, text)` for each page; the text is empty for one that cannot be had."""
        by_site: dict[str, list[str]] = {}
        for url in urls:
            by_site.setdefault(url.split("/")[2], []).append(url)
        await asyncio.gather(*(self._fetch_site(listed, keep) for listed in by_site.values()))

    async def _fetch_site(self, urls: list[str], keep: Callable[[str, str], None]) -> None:
        failures = 0
        async with self._sites:
            for done, url in enumerate(urls):
                try:
                    text = self._text(await self._get(url, obey_robots=True))
                except Refused as refusal:
                    self._report.skip_pages(str(refusal))
                    text = ""
                except Unavailable as failure:
                    failures += 1
                    if failures >= _FAILURES_IN_A_ROW or isinstance(failure, SiteBusy):
                        self._report.skip_pages(str(failure), len(urls) - done)
                        return
                    self._report.skip_pages(str(failure))
                    continue
                failures = 0
                keep(url, text)

    async def _get(self, url: str, obey_robots: bool) -> Response:
        for _ in range(limits.REDIRECTS + 1):
            request = await self._checked(url)
            if obey_robots:
                await self._obey_robots(request.url)
            response = await self._send(request)
            location = response.headers.get("Location")
            if response.status not in REDIRECT_STATUSES or not location:
                return response
            try:
                url = urljoin(request.url, location.decode(errors="replace"))
            except ValueError:
                raise Refused("bad address") from None
        raise Refused("too many redirects")

    async def _checked(self, url: str) -> Request:
        try:
            request = Request(web_address(url))
        except ValueError:
            raise Refused("bad address") from None
        # Parsers disagree on where the host is in anything fancier.
        if not re.match(r"https?://([a-z0-9_.-]+|\[[0-9a-f:.]+\])(:\d+)?([/?#]|$)", request.url):
            raise Refused("bad address")
        address = await self._resolver.address(request.url)
        if address is None:
            raise SiteBusy("host not found")
        if not may_fetch(address, self._engine):
            raise Refused("private address")
        return request

    async def _send(self, request: Request) -> Response:
        try:
            response = await self._download(request)
        except (exceptions.DownloadCancelledError, exceptions.IgnoreRequest):
            raise Refused("too large") from None
        except exceptions.DownloadTimeoutError:
            raise SiteBusy("timed out") from None
        except Exception:  # whatever the network raises costs this page alone
            raise Unavailable("connection failed") from None
        if response.status == 429 or (response.status >= 500 and "Retry-After" in response.headers):
            raise SiteBusy(f"HTTP {response.status}")
        if response.status >= 500:
            raise Unavailable(f"HTTP {response.status}")
        return response

    async def _obey_robots(self, url: str) -> None:
        site = "://".join(urlsplit(url)[:2])
        if site not in self._robots:
            self._robots[site] = asyncio.ensure_future(self._read_robots(site))
        rules = await self._robots[site]
        if not rules.can_fetch(url, ROBOT_NAME):
            raise Refused("robots.txt")
        if site in self._visited and (delay := rules.crawl_delay(ROBOT_NAME)):
            if delay > _LONGEST_CRAWL_DELAY_SECONDS:
                raise SiteBusy("long Crawl-delay")
            await asyncio.sleep(delay)
        self._visited.add(site)

    async def _read_robots(self, site: str) -> Protego:
        """A missing file allows everything. One that cannot be read raises, and allows nothing."""
        response = await self._get(f"{site}/robots.txt", obey_robots=False)
        return Protego.parse(decode(response.body) if response.status == 200 else "")

    def _text(self, response: Response) -> str:
        from crawler.extract.pages import read_html  # slow to import, and snippets do not need it

        if response.status != 200:
            raise Refused(f"HTTP {response.status}")
        label = (response.headers.get("Content-Type") or b"text/html").decode("latin-1").lower()
        charset = label.partition("charset=")[2].partition(";")[0]
        if label.startswith("text/plain"):
            return plain(decode(response.body, charset, self._lang), PAGE_CHARACTERS)
        if "html" not in label:
            raise Refused("not text")
        page = decode(response.body, charset, self._lang).encode() if charset else response.body
        try:
            return plain(read_html(page, response.url, self._lang).text, PAGE_CHARACTERS)
        except YakugoError:
            raise Refused("no main text") from None
