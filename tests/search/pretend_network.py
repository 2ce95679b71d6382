"""Children's jobs in which 127.0.0.1 counts as public, 127.0.0.2 as private, and DNS is a table."""

import socket

from crawler.http import addresses
from crawler.news import spider
from crawler.search.spider import collect

_ANSWERS = {
    "site.test": ["127.0.0.1"],
    "intranet.test": ["127.0.0.2"],
    "rebinding.test": ["127.0.0.1", "127.0.0.2"],
}


def _resolve(host):
    answers = _ANSWERS.get(host, [host] if host.startswith("127.0.0.") else [])
    if not answers:
        raise socket.gaierror(host)
    return answers.pop(0) if len(answers) > 1 else answers[0]


def _pretend():
    socket.gethostbyname = _resolve
    addresses.is_public = lambda address: str(address) == "127.0.0.1"


def collect_there(*arguments):
    _pretend()
    return collect(*arguments)


def crawl_there(*arguments):
    _pretend()
    return spider.run(*arguments)
