"""Telling the public web from the user's own network."""

import asyncio
import ipaddress
import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from scrapy.utils.defer import maybe_deferred_to_future

from crawler.refusals import UNKNOWN_HOST, Reason, Refusal

Address = ipaddress.IPv4Address | ipaddress.IPv6Address

_NAT64 = ipaddress.ip_network("64:ff9b::/96")
# Parsers disagree on where the host is in anything fancier.
_PLAIN_HOST = re.compile(r"https?://([a-z0-9_.-]+|\[[0-9a-f:.]+\])(:\d+)?([/?#]|$)")


@dataclass(frozen=True)
class AddressRule:
    """Public addresses only, unless `guide`, which told us of the page, is itself private."""

    guide: Address | None = None

    async def check(self, url: str, resolver: "Resolver") -> None:
        if not _PLAIN_HOST.match(url):
            raise Refusal(Reason.BAD_ADDRESS)
        address = await resolver.address(url)
        if address is None:
            raise Refusal(Reason.CONNECTION, UNKNOWN_HOST)
        if not may_fetch(address, self.guide):
            raise Refusal(Reason.PRIVATE_ADDRESS, "only the public web may be fetched here")


def is_loopback(host: str) -> bool:
    """By its spelling alone: behind a proxy, other names may not resolve."""
    try:
        return _unwrapped(ipaddress.ip_address(host)).is_loopback
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"


def is_public(address: Address) -> bool:
    address = _unwrapped(address)
    site_local = isinstance(address, ipaddress.IPv6Address) and address.is_site_local
    return address.is_global and not (address.is_multicast or address.is_reserved or site_local)


def may_fetch(page: Address, guide: Address | None) -> bool:
    """Link-local addresses hold cloud machines' credentials, and never a page."""
    if is_public(page):
        return True
    return guide is not None and not is_public(guide) and not _unwrapped(page).is_link_local


def _unwrapped(address: Address) -> Address:
    """The IPv4 address that an IPv6 one leads to, if any."""
    if isinstance(address, ipaddress.IPv4Address):
        return address
    if address in _NAT64:
        return ipaddress.IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


class Resolver:
    """Looks each host up once, through the cache that Scrapy connects by.

    So the address that was judged is the address that is used, whatever DNS says later.
    """

    def __init__(self) -> None:
        self._lookups: dict[str, asyncio.Future[Address | None]] = {}

    async def address(self, url: str) -> Address | None:
        host = urlsplit(url).hostname or ""
        if host not in self._lookups:
            self._lookups[host] = asyncio.ensure_future(_look_up(host))
        return await self._lookups[host]


async def _look_up(host: str) -> Address | None:
    from twisted.internet import error, reactor  # importing the reactor early installs a wrong one

    running: Any = reactor
    try:
        if ":" not in host:
            host = await maybe_deferred_to_future(running.resolver.getHostByName(host))
        return ipaddress.ip_address(host)
    except (ValueError, OSError, error.TimeoutError):
        return None
