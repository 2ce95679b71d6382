"""News sites. On a shared server, visitors can name only public ones."""

from flask import Blueprint, Response

from settings.crawl import Source
from yakugo import configuring, status
from yakugo.folder import Folder
from yakugo.web.served import reading, served
from yakugo.web.wire import Parameters, reply

routes = Blueprint("sources", __name__)

_LONGEST_URL = 2000
_SAMPLE_CHARACTERS = 200


@routes.get("/sources")
def listed() -> Response:
    Parameters.of_query()
    with reading() as store:
        settings = served().folder.settings(store.languages)
        return reply(
            {"sources": status.sources(store, settings), "contact": settings.crawl.contact}
        )


@routes.post("/sources")
def add() -> Response:
    given, server = Parameters.of_body("url", "lang"), served()
    configuring.keep_source(server.folder, _source(given))
    return listed()


@routes.post("/sources/remove")
def remove() -> Response:
    url = Parameters.of_body("url").text("url", _LONGEST_URL)
    served().project.remove_source(url)
    return listed()


@routes.post("/sources/check")
def check() -> Response:
    from crawler.news.check import check_source

    source = _source(Parameters.of_body("url", "lang"))
    with served().folder.open() as store:
        found = check_source(source, served().folder.settings(store.languages), store)
    samples = [
        {"url": one.url, "date": one.date, "title": one.title}
        | {"opening": one.text[:_SAMPLE_CHARACTERS], "characters": len(one.text)}
        for one in found.samples
    ]
    return reply(vars(found) | {"samples": samples})


@routes.post("/sources/contact")
def set_contact() -> Response:
    contact = Parameters.of_body("contact").optional("contact") or ""
    configuring.set_contact(Folder(served().project.folder), contact)
    return listed()


def _source(given: Parameters) -> Source:
    """One that the project has is taken as its owner set it."""
    server = served()
    url, lang = given.text("url", _LONGEST_URL), given.required_language(server.project.languages)
    settings = server.folder.settings()
    known = (url, lang) in [(source.url, source.lang) for source in settings.sources]
    if server.access.shared and not known:
        return configuring.public_source(url, lang)
    return configuring.source_at(settings, url, lang, None)
