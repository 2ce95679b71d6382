"""Single requests through Scrapy, and why they fail. No other module calls Scrapy's engine."""

import re
from collections.abc import Mapping
from urllib.parse import urlsplit

from scrapy import Request, exceptions
from scrapy.crawler import Crawler
from scrapy.http import Response

from crawler import limits
from crawler.http import certificates
from crawler.http.addresses import Resolver, is_loopback
from crawler.http.pacing import Pace
from crawler.http.robots import RobotsCache
from crawler.refusals import REFUSED, UNKNOWN_HOST, Reason, Refusal

_FAILURES = (
    (exceptions.DownloadTimeoutError, Reason.TIMEOUT, ""),
    (exceptions.ResponseDataLossError, Reason.CUT_SHORT, ""),
    (exceptions.DownloadCancelledError, Reason.TOO_LARGE, ""),
    (exceptions.IgnoreRequest, Reason.TOO_LARGE, "once decompressed"),
    (exceptions.CannotResolveHostError, Reason.CONNECTION, UNKNOWN_HOST),
    (exceptions.DownloadConnectionRefusedError, Reason.CONNECTION, REFUSED),
)
_TUNNEL_STATUS = re.compile(r"CONNECT tunnel.*?'status': (\d{3})")
_WRONG_NAME = re.compile(r"VerificationError|IDMismatch")


class Downloader:
    """With what all the fetchers of one run share: paces, robots.txt and DNS answers."""

    def __init__(self, crawler: Crawler) -> None:
        self._crawler = crawler
        self._paces: dict[str, Pace] = {}
        self.robots = RobotsCache()
        self.resolver = Resolver()

    def pace(self, host: str, delay: float) -> Pace:
        """`delay` counts only for a host that has no pace yet."""
        if host not in self._paces:
            self._paces[host] = Pace(delay)
        return self._paces[host]

    async def send(
        self,
        url: str,
        headers: Mapping[str, str],
        size: int = limits.PAGE_BYTES,
        posted: str | None = None,
    ) -> Response:
        """The answer, whatever its status. Raises Refusal if none came from the host itself."""
        try:
            method = "GET" if posted is None else "POST"
            request = Request(url, method=method, headers=dict(headers), body=posted)
        except ValueError:
            raise Refusal(Reason.BAD_ADDRESS) from None
        request.meta["download_maxsize"] = size
        if is_loopback(urlsplit(request.url).hostname or ""):
            request.meta["proxy"] = None  # to a proxy, loopback is its own computer
        if request.url.startswith("https:"):
            certificates.trust_system_authorities()
        try:
            response = await self._crawler.engine.download_async(request)
        except Exception as error:  # Twisted, OpenSSL and each decompressor have their own
            raise _refusal(error, request) from None
        if response.status == 407:
            raise _proxy_refusal(request, "407")
        return response


def header(response: Response, name: str) -> str:
    text = (response.headers.get(name) or b"").decode(errors="replace")
    return "".join(filter(str.isprintable, text[: limits.URL_CHARACTERS + 1]))


def _refusal(error: Exception, request: Request) -> Refusal:
    if tunnel := _TUNNEL_STATUS.search(str(error)):
        return _proxy_refusal(request, tunnel[1])
    for kind, reason, detail in _FAILURES:
        if isinstance(error, kind):
            # Through a proxy, the only host that is looked up and connected to is the proxy.
            if reason == Reason.CONNECTION and request.meta.get("proxy"):
                return _proxy_refusal(request, "")
            return Refusal(reason, detail)
    if _WRONG_NAME.search(str(error)):
        return Refusal(Reason.CERTIFICATE, "it was issued for another host; check the address")
    if "certificate" in str(error).lower():
        return Refusal(Reason.CERTIFICATE, certificates.REMEDY)
    return Refusal(Reason.CONNECTION, type(error).__name__)


def _proxy_refusal(request: Request, status: str) -> Refusal:
    """Scrapy has taken any password out of the proxy's address."""
    address = (request.meta.get("proxy") or "").rpartition("/")[2] or "the network's proxy"
    variable = f"{request.url.partition(':')[0]}_proxy"
    if status == "407":
        why = (
            "wants a user name and password, HTTP 407; set "
            f"{variable}=http://USER:PASSWORD@HOST:PORT, or for a Windows login (NTLM, Kerberos) "
            "point it at a local relay such as Px"
        )
    elif status:
        why = f"would not connect to the site, HTTP {status}; ask its administrator to allow it"
    else:
        why = f"cannot be reached; correct {variable}, or name the site in no_proxy"
    return Refusal(Reason.PROXY, f"{address} {why}")
