"""Commands for the news sources and the search engines."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from corpus.store import census
from settings.errors import YakugoError
from yakugo.cli import options, status_table, terminal
from yakugo.cli.options import Delay, TableOrJson, argument, flag, project
from yakugo.cli.terminal import ExitCode, counted, safe
from yakugo.folder import Folder

if TYPE_CHECKING:
    from crawler.news.check import SourceCheck

source = typer.Typer(
    name="source", help="News sites to crawl.\n\n\b\nExample:\n  yakugo source list"
)
engine = typer.Typer(
    name="engine", help="Search engines for rare terms.\n\n\b\nExample:\n  yakugo engine list"
)

Url = Annotated[str, argument("URL", "A feed, sitemap, index page or home page.")]
Kind = Annotated[
    str, argument("KIND", "mediawiki, searxng, elasticsearch, opensearch, brave or local.")
]


@source.command("add")
def add_source(
    context: typer.Context,
    url: Url,
    lang: Annotated[str, options.language("The language of its articles.")],
    delay: Delay = None,
) -> None:
    """Crawl a site at every update.

    \b
    Example:
      yakugo source add https://www.nippon.com/ja/feed/ --lang ja
    """
    project(context).add_source(url, lang, delay=delay)
    terminal.say(f"Added {url}. `yakugo source check` tries it; `yakugo update` crawls it.")


@source.command("list")
def list_sources(context: typer.Context, format: TableOrJson = "table") -> None:
    """List the sources, and say which are stale.

    \b
    Example:
      yakugo source list
    """
    from yakugo import status

    folder = Folder(context.obj)
    with folder.open() as store:
        rows = status.sources(store, folder.settings())
    terminal.out([terminal.as_json(rows, 2)] if format == "json" else status_table.sources(rows))


@source.command("remove")
def remove_source(
    context: typer.Context,
    url: Url,
    documents: Annotated[bool, flag("--documents", "Withdraw its articles too.")] = False,
) -> None:
    """Stop crawling a site.

    \b
    Example:
      yakugo source remove https://www.nippon.com/ja/feed/ --documents
    """
    opened, folder = project(context), Folder(context.obj)
    with folder.open() as store:
        count = census.origins(store).get(url, 0)
    # Its articles can still be withdrawn after the source itself has gone.
    if not (documents and count) or url in [each.url for each in folder.settings().sources]:
        opened.remove_source(url)
    if documents and count:
        terminal.say(f"Removed {url} and {counted(opened.remove_documents(url), 'article')}.")
    elif count:
        terminal.say(
            f"Removed {url}. Kept {counted(count, 'article')}; --documents withdraws them."
        )
    else:
        terminal.say(f"Removed {url}.")


@source.command("check")
def check_source(
    context: typer.Context,
    url: Annotated[str | None, argument("URL", "By default, every source.")] = None,
    lang: Annotated[str | None, options.language("For a site that is not added yet.")] = None,
    delay: Delay = None,
) -> None:
    """Try a source, and say what it yields or why it is stale. Stores nothing.

    \b
    Example:
      yakugo source check https://www.nippon.com/en/feed/ --lang en
    """
    opened = project(context)
    known = Folder(context.obj).settings().sources
    urls = [url] if url else [each.url for each in known if lang in (None, each.lang)]
    if not urls:
        raise YakugoError("There is no source to check. Give a URL and --lang to try one.")
    working = 0
    for address in urls:
        terminal.progress(f"Trying {address}", 0, None)
        check = opened.check_source(address, lang, delay=delay)
        terminal.out(map(safe, _findings(check)))
        working += check.ok
    if working < len(urls):
        raise typer.Exit(ExitCode.PARTIAL if working else ExitCode.FAILURE)


@source.command("retry")
def retry_source(
    context: typer.Context,
    url: Annotated[str | None, argument("URL", "By default, every source.")] = None,
) -> None:
    """Ask again for the pages that gave no article, at the next crawl.

    Stored consent pages, bot checks and error pages are withdrawn.

    \b
    Example:
      yakugo source retry https://www.nippon.com/ja/feed/
    """
    from corpus.store.crawls import SourceState
    from crawler.news import recovery
    from yakugo.locking import exclusive

    folder = Folder(project(context).folder)
    chosen = [each for each in folder.settings().sources if url in (None, each.url)]
    if not chosen:
        raise YakugoError(f"{url or 'There'} is no source. `yakugo source list` shows them.")
    with folder.open() as store, exclusive(folder), folder.explaining_errors():
        for each in chosen:
            withdrawn, queued = recovery.retry(SourceState(store, each.url, each.lang), each.url)
            for document in withdrawn:
                terminal.say(safe(f"Withdrew {document.id} ({document.title})."))
            terminal.say(f"{each.url}: the next crawl asks again for {counted(queued, 'page')}.")


def _findings(check: "SourceCheck") -> Iterator[str]:
    yield check.url
    yield f"  {check.verdict}"
    for sample in check.samples:
        yield f"  {sample.date or 'undated'}  {sample.title}  ({len(sample.text):,} characters)"
    if check.ok:  # otherwise the verdict has said why
        yield from (f"  Rejected: {reason} ({count})" for reason, count in check.rejected.items())
        yield from (f"  Failed: {failure}" for failure in check.failures)
    if check.health and check.health.stale:
        yield f"  Stale in this project: {check.health.why}."


@engine.command("add")
def add_engine(
    context: typer.Context,
    kind: Kind,
    url: Annotated[str, argument("URL", "Its address; for mediawiki, that of api.php.")] = "",
    lang: Annotated[str | None, options.language("By default, both languages.")] = None,
    delay: Delay = None,
) -> None:
    """Use a search engine to re-check rare terms. It replaces the language's earlier one.

    \b
    Example:
      yakugo engine add mediawiki https://ja.wikipedia.org/w/api.php --lang ja
      yakugo engine add searxng http://localhost:8080
    """
    from yakugo import status

    opened = project(context)
    opened.add_engine(kind, url, lang=lang, delay=delay)
    terminal.say(f"Added the {kind} engine. `update` and `lookup --web` will send it terms.")
    served = {row["lang"] for row in status.engines(Folder(opened.folder).settings())}
    for missing in set(opened.languages) - served:
        terminal.say(f"They need an engine for {missing} too: add one with --lang {missing}.")


@engine.command("list")
def list_engines(context: typer.Context, format: TableOrJson = "table") -> None:
    """List each language's engine.

    \b
    Example:
      yakugo engine list
    """
    from yakugo import status

    rows = status.engines(Folder(project(context).folder).settings())
    terminal.out([terminal.as_json(rows, 2)] if format == "json" else status_table.engines(rows))


@engine.command("remove")
def remove_engine(
    context: typer.Context,
    kind: Kind,
    lang: Annotated[str | None, options.language("Only the one added for this language.")] = None,
) -> None:
    """Stop using an engine.

    \b
    Example:
      yakugo engine remove mediawiki --lang ja
    """
    terminal.say(f"Removed {counted(project(context).remove_engine(kind, lang=lang), 'engine')}.")
