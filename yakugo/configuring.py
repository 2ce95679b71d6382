"""Creating a project, changing its sources and engines, and backing it up."""

from collections.abc import Callable, Sequence
from ipaddress import ip_address
from urllib.parse import urlsplit

from corpus.atomic import atomic_file
from corpus.store import Store, backup, crawls
from settings import editing
from settings.crawl import Source
from settings.errors import YakugoError
from settings.parsing import validated
from settings.project import Settings
from settings.template import template
from yakugo.folder import Folder


def create(
    folder: Folder, languages: Sequence[str], preset: str | None, default_dictionary: bool
) -> None:
    """Write whichever of the two files is missing, so a settings file alone can seed a project."""
    pair = _language_pair(languages)
    if folder.store_path.exists():
        if folder.settings_path.exists():
            raise YakugoError(f"{folder.path} is already a project. Choose another folder with -p.")
        with folder.open() as store:
            if store.languages != pair:
                raise YakugoError(
                    f"{folder.store_path} holds {' and '.join(store.languages)}. "
                    "Give those languages, or choose another folder with -p."
                )
    if not folder.settings_path.exists():
        folder.write_settings(_first_settings(pair, preset, default_dictionary))
    elif folder.settings(pair).default_dictionary > default_dictionary or preset:
        raise YakugoError(
            f"{folder.settings_path} exists, and would be kept as it is. "
            "Leave out --preset and --no-default-dictionary, or move the file away."
        )
    if not folder.store_path.exists():
        with atomic_file(folder.store_path) as partial, folder.explaining_errors():
            Store.create(partial, pair).close()
            folder.discard_journal()


def _language_pair(languages: Sequence[str]) -> tuple[str, str]:
    from corpus.languages import language

    codes = [code.strip().lower() for code in languages]
    if len(codes) != 2 or codes[0] == codes[1]:
        raise YakugoError("A project needs two different languages, such as en and ja.")
    for code in codes:
        language(code).require()
    return codes[0], codes[1]


def _first_settings(
    languages: tuple[str, str], preset: str | None, default_dictionary: bool
) -> str:
    if preset is None:
        return template(languages, default_dictionary)
    from settings.presets import preset_sources, preset_window

    sources = preset_sources(preset, languages)
    text = template(languages, default_dictionary, preset_window(preset, languages))
    for source in sources:
        text = editing.with_table(
            text, "sources", source.model_dump(exclude_defaults=True), ["url"]
        )
    return text


def add_source(folder: Folder, url: str, lang: str, delay: float | None) -> None:
    keep_source(folder, validated(Source, {"url": url.strip(), "lang": lang, "delay": delay}, url))


def public_source(url: str, lang: str) -> Source:
    """One that a visitor names. No crawl of it, now or later, may reach a private address."""
    from crawler.http.addresses import is_public

    source = validated(Source, {"url": url, "lang": lang, "public_only": True}, url)
    host = (urlsplit(url).hostname or "").rstrip(".")
    try:
        private = not is_public(ip_address(host))
    except ValueError:  # any other name is judged by where it leads, when it is fetched
        private = host.rpartition(".")[2] == "localhost"
    if private:
        raise YakugoError(
            f"{host} is a private address, which a shared page may not crawl. "
            "Whoever runs the server can add it with `yakugo source add`."
        )
    return source


def keep_source(folder: Folder, source: Source) -> None:
    values = source.model_dump(exclude_defaults=True)
    folder.edit_settings(lambda text: editing.with_table(text, "sources", values, ["url"]))


def source_at(settings: Settings, url: str, lang: str | None, delay: float | None) -> Source:
    """The project's source at an address, or a trial one in `lang`."""
    for source in settings.sources:
        if source.url == url and lang in (None, source.lang):
            return (
                source if delay is None else validated(Source, dict(source) | {"delay": delay}, url)
            )
    if lang is None:
        raise YakugoError(f"{url} is not a source yet. To try it, give its language with --lang.")
    return validated(Source, {"url": url, "lang": lang, "delay": delay}, url)


def remove_source(folder: Folder, url: str) -> None:
    if url not in [source.url for source in folder.settings().sources]:
        raise YakugoError(f"{url} is not a source. `yakugo source list` shows them.")
    folder.edit_settings(lambda text: editing.without_tables(text, "sources", {"url": url}))
    with folder.open() as store:
        crawls.forget(store, url)


def set_contact(folder: Folder, contact: str) -> None:
    """Say whom the crawled sites can write to. It travels in an HTTP header."""
    if not (contact.isascii() and contact.isprintable()):
        raise YakugoError(
            f"{contact!r} cannot be sent to sites. Give an e-mail or web address in plain ASCII."
        )
    folder.edit_settings(lambda text: editing.with_value(text, "crawl", "contact", contact))


def add_engine(folder: Folder, kind: str, url: str, lang: str | None, delay: float | None) -> None:
    from crawler.search import make_engine

    engine = make_engine(kind, url, lang, delay)
    values, same_language = engine.model_dump(exclude_defaults=True), {"lang": engine.lang}

    def replace(text: str) -> str:
        others = editing.without_tables(text, "engines", same_language)
        return editing.with_table(others, "engines", values, ["lang"])

    _edit_engines(folder, replace)


def remove_engines(folder: Folder, kind: str, lang: str | None) -> int:
    wanted = {"kind": kind.lower()} | ({"lang": lang} if lang else {})
    engines = folder.settings().engines
    count = sum(wanted.items() <= engine.model_dump().items() for engine in engines)
    if not count:
        raise YakugoError(f"No such engine: {' '.join(wanted.values())}. See `yakugo engine list`.")
    _edit_engines(folder, lambda text: editing.without_tables(text, "engines", wanted))
    return count


def _edit_engines(folder: Folder, edit: Callable[[str], str]) -> None:
    from crawler.search import use_engines

    folder.edit_settings(edit)
    with folder.open() as store:  # look-ups stop using what the old engines said
        use_engines(store, folder.settings())


def back_up(folder: Folder, copy: Folder, overwrite: bool) -> None:
    if copy.path.resolve() == folder.path.resolve():
        raise YakugoError(f"{copy.path} is the project itself. Name another folder.")
    if not overwrite and (copy.store_path.exists() or copy.settings_path.exists()):
        raise YakugoError(
            f"{copy.path} already holds a project. Name a new folder, or --overwrite."
        )
    with folder.open() as store:
        # Copied unread: a mistake in the settings must not stand in the way of a backup.
        settings = (
            folder.settings_path.read_bytes()
            if folder.settings_path.is_file()
            else template(store.languages, True).encode()
        )
        with atomic_file(copy.store_path) as partial:
            backup.copy(store, partial)
            copy.discard_journal()
    with atomic_file(copy.settings_path) as partial:
        partial.write_bytes(settings)
