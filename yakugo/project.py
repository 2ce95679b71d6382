"""The Project class. Each method imports what it needs, so that a look-up loads next to nothing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Self, Unpack

from corpus.progress import Progress, silent
from yakugo import arguments
from yakugo.arguments import Day, PathLike
from yakugo.folder import Folder

if TYPE_CHECKING:
    from corpus.document import Document
    from corpus.store.decisions import Decision
    from corpus.store.runs import Run
    from corpus.termhood.entries import Term
    from crawler.news.check import SourceCheck
    from lexicon.evaluation import Evaluation
    from lexicon.exports import ExportReport
    from lexicon.results import Answer, Change, CheckReport, Concordance, Entry, TermUse
    from yakugo.exporting import Filters
    from yakugo.importing import ImportReport
    from yakugo.searching import LookupOptions
    from yakugo.terminology import TermFilters


class Project:
    """A folder with yakugo.toml and yakugo.db.

    It keeps no file open, so it needs no closing, sees what other processes commit, and may be
    shared between threads. `progress` is called with (stage, steps done, steps in all or None).
    """

    def __init__(self, folder: PathLike = ".", *, progress: Progress = silent) -> None:
        self._files = Folder(folder)
        self._progress = progress
        self.folder = self._files.path
        with self._files.open() as store:
            self.languages: tuple[str, str] = store.languages

    def __repr__(self) -> str:
        return f"Project({str(self.folder)!r})"

    @classmethod
    def create(
        cls,
        folder: PathLike,
        languages: Sequence[str],
        *,
        preset: str | None = None,
        default_dictionary: bool = True,
        progress: Progress = silent,
    ) -> Self:
        """Start a project in two languages, such as ("en", "ja")."""
        from yakugo import configuring

        configuring.create(Folder(folder), languages, preset, default_dictionary)
        return cls(folder, progress=progress)

    def add_source(self, url: str, lang: str, *, delay: float | None = None) -> None:
        """Crawl a feed, sitemap, index page or home page from now on."""
        from yakugo import configuring

        configuring.add_source(self._files, url, self._language(lang), delay)

    def remove_source(self, url: str) -> None:
        """Stop crawling a source. Its documents stay until `remove_documents`."""
        from yakugo import configuring

        configuring.remove_source(self._files, url)

    def check_source(
        self, url: str, lang: str | None = None, *, delay: float | None = None
    ) -> SourceCheck:
        """Fetch a sample and say what a source yields. One that is not added yet needs `lang`."""
        from crawler.news.check import check_source
        from yakugo import configuring

        settings = self._files.settings()
        source = configuring.source_at(settings, url, self._optional_language(lang), delay)
        with self._files.open() as store:
            return check_source(source, settings, store)

    def add_engine(
        self, kind: str, url: str = "", *, lang: str | None = None, delay: float | None = None
    ) -> None:
        """Make this the search engine of one language or, without `lang`, of both."""
        from yakugo import configuring

        configuring.add_engine(self._files, kind, url, self._optional_language(lang), delay)

    def remove_engine(self, kind: str, *, lang: str | None = None) -> int:
        """Remove the engines of a kind, for one language or both, and return their number."""
        from yakugo import configuring

        return configuring.remove_engines(self._files, kind, self._optional_language(lang))

    def add_dictionary(
        self,
        path: PathLike,
        *,
        name: str | None = None,
        languages: tuple[str, str] | None = None,
        format: str | None = None,
        encoding: str | None = None,
        swap: bool | None = None,
        columns: tuple[str, str] | None = None,
        binding: bool = False,
    ) -> ImportReport:
        """Add seed entries. With a third language in `languages`, it is a pivot dictionary.

        A `binding` glossary outranks what was learned, and its forbidden terms are never offered.
        """
        from yakugo import importing

        file = arguments.path(path)
        first, second = (code.lower() for code in languages or self.languages)
        with self._files.open() as store:
            return importing.add_dictionary(
                store,
                file,
                name or file.name,
                (first, second),
                format,
                encoding,
                swap,
                columns,
                binding,
            )

    def remove_dictionary(self, name: str) -> int:
        """Remove a dictionary, and return how many entries it had."""
        from yakugo import importing

        with self._files.open() as store:
            return importing.remove_dictionary(store, name)

    def import_documents(
        self,
        *paths: PathLike,
        lang: str | None = None,
        encoding: str | None = None,
        date_order: str | None = None,
        web_index: bool = False,
    ) -> ImportReport:
        """Store the documents in files and folders; with `web_index`, for the local engine only."""
        from yakugo import importing

        files, lang = [*map(arguments.path, paths)], self._optional_language(lang)
        with self._files.open() as store:
            return importing.import_documents(
                store, files, lang, encoding, date_order, web_index, self._progress
            )

    def import_parallel(
        self,
        path: PathLike,
        *more: PathLike,
        encoding: str | None = None,
        swap: bool | None = None,
        columns: tuple[str, str] | None = None,
    ) -> ImportReport:
        """Store bilingual files, or two files or folders that translate each other."""
        from yakugo import importing

        files = [*map(arguments.path, (path, *more))]
        with self._files.open() as store:
            return importing.import_parallel(store, files, encoding, swap, columns, self._progress)

    def remove_documents(self, origin: PathLike) -> int:
        """Withdraw the documents of an imported file or a source URL, and return their number."""
        from yakugo import importing

        with self._files.open() as store:
            return importing.remove_documents(store, str(origin))

    def crawl(
        self, *, since: Day | None = None, until: Day | None = None, max_pages: int | None = None
    ) -> Run:
        """Fetch new articles. A source that fails shows in the Run and raises nothing."""
        from yakugo import pipeline

        if max_pages is not None:
            arguments.at_least(max_pages, 1, "The page budget")
        return pipeline.crawl(
            self._files, *arguments.period(since, until), max_pages, self._progress
        )

    def update(
        self,
        *,
        crawl: bool = True,
        web: bool = True,
        rebuild: bool = False,
        scheduler: str | None = None,
    ) -> Run:
        """Crawl, bring the lexicon up to date, and re-check rare terms if there is an engine."""
        from yakugo import pipeline

        return pipeline.update(self._files, crawl, web, rebuild, scheduler, self._progress)

    def lookup(self, term: str, **options: Unpack[LookupOptions]) -> Answer:
        """The translations of a term in either language, best first.

        Options: lang, top=10, method="ranker", learned, web, explain, examples=2.
        """
        return self.lookup_many([term], **options)[0]

    def lookup_many(self, terms: Iterable[str], **options: Unpack[LookupOptions]) -> list[Answer]:
        """One Answer a term, in order, all from one state of the lexicon."""
        from yakugo import searching

        return searching.look_up(self._files, terms, self._progress, **options)

    def concordance(
        self, phrase: str, *, lang: str | None = None, limit: int | None = 20, offset: int = 0
    ) -> Concordance:
        """The sentences that hold a word or phrase, each with its linked sentence if it has one.

        `limit=None` gives all of them.
        """
        from yakugo import searching

        return searching.concordance(self._files, phrase, lang, limit, offset, self._progress)

    def accept(self, term: str, translation: str, *, lang: str | None = None) -> list[Decision]:
        """Confirm a translation. `lang` is the term's, needed only where the pair leaves doubt."""
        from yakugo import deciding

        return deciding.decide(self._files, term, lang, right=translation)

    def reject(self, term: str, translation: str, *, lang: str | None = None) -> list[Decision]:
        """Rule a translation out."""
        from yakugo import deciding

        return deciding.decide(self._files, term, lang, wrong=translation)

    def correct(
        self, term: str, wrong: str, right: str, *, lang: str | None = None
    ) -> list[Decision]:
        """Reject one translation and accept another, as one step for `undo`."""
        from yakugo import deciding

        return deciding.decide(self._files, term, lang, wrong=wrong, right=right)

    def ignore(self, *terms: str, lang: str | None = None, restore: bool = False) -> list[Decision]:
        """Say that these are not terms, or with `restore` that they may be after all."""
        action = "restore" if restore else "ignore"
        return self.decide([(term, "", action) for term in terms], lang=lang)

    def decide(
        self, rows: Iterable[tuple[str, str, str]], *, lang: str | None = None
    ) -> list[Decision]:
        """Rows of (term, translation, accept|reject|ignore|restore), as one step for `undo`."""
        from yakugo import deciding

        return deciding.decide_many(self._files, rows, lang)

    def undo(self) -> list[Decision]:
        """Take back the latest step of decisions, and return what it had decided."""
        from corpus.store import decisions

        with self._files.open() as store:
            return decisions.undo(store)

    def decisions(self) -> list[Decision]:
        """The decisions in force, oldest first."""
        from corpus.store import decisions

        with self._files.open() as store:
            return decisions.in_force(store)

    def entries(self, **filters: Unpack[Filters]) -> Iterator[Entry]:
        """The lexicon; by default each term's first answer, if good and not rejected.

        Filters: lang, min_score=0.5, since, until, states, top=1, coverage, learned, examples.
        """
        from lexicon.query import listing
        from yakugo import exporting

        with self._files.open() as store, store.reading():
            yield from listing.entries(store, exporting.selection(store, filters))

    def export(
        self, path: PathLike, format: str | None = None, **filters: Unpack[Filters]
    ) -> ExportReport:
        """Write `entries` to a file, by default in the format that its name implies."""
        from yakugo import exporting

        return exporting.export(self._files, arguments.path(path), format, filters)

    def terms(self, *files: PathLike, **filters: Unpack[TermFilters]) -> list[Term]:
        """The terms and names of the files, or else of the project, best first.

        Filters: lang, top, kinds, min_count, min_termhood=0.5, stop_lists, encoding.
        """
        from yakugo import terminology

        return terminology.terms(self._files, [*map(arguments.path, files)], filters)

    def glossary(
        self,
        document: PathLike,
        *,
        lang: str | None = None,
        encoding: str | None = None,
        output: PathLike | None = None,
        format: str | None = None,
        web: bool = False,
        budget: int | None = None,
    ) -> list[Entry]:
        """The terms of a document, also written to `output`. No answer is an empty target.

        With `web`, the search engines are asked about those, in at most `budget` requests.
        """
        from yakugo import exporting, searching

        fill = searching.glossary_filler(self._files, web, budget, self._progress)
        path, lang = (
            None if output is None else arguments.path(output),
            self._optional_language(lang),
        )
        return exporting.glossary(
            self._files, arguments.path(document), lang, encoding, path, format, fill
        )

    def check(
        self,
        source: PathLike,
        target: PathLike | None = None,
        *,
        lang: str | None = None,
        encoding: str | None = None,
        output: PathLike | None = None,
        format: str | None = None,
    ) -> CheckReport:
        """Check the terms of a translation, or of one bilingual file. `output` is xlsx or JSON."""
        from yakugo import checking

        other, path = (None if one is None else arguments.path(one) for one in (target, output))
        return checking.check(
            self._files, arguments.path(source), other, lang, encoding, path, format, self._progress
        )

    def disagreements(self, *, lang: str | None = None) -> list[TermUse]:
        """The binding and accepted terms that past translations render otherwise."""
        from yakugo import checking

        return checking.disagreements(self._files, lang, self._progress)

    def inconsistencies(self, *, lang: str | None = None, limit: int = 50) -> list[TermUse]:
        """The best of the terms that the project's own text translates in several ways."""
        from yakugo import checking

        return checking.inconsistencies(self._files, lang, limit, self._progress)

    def changes(
        self, since: Day, *, lang: str | None = None, min_score: float = 0.5
    ) -> list[Change]:
        """The terms that updates or the web have answered anew, since a day or a time."""
        from lexicon.query import listing

        lang, min_score = self._optional_language(lang), arguments.share(min_score, "A score")
        with self._files.open() as store, store.reading():
            return listing.changes(store, arguments.moment(since), lang, min_score)

    def documents(self, lang: str | None = None) -> Iterator[Document]:
        """The stored documents, in the order of their arrival."""
        from corpus.store import documents

        with self._files.open() as store:
            yield from documents.each(store, self._optional_language(lang))

    def pairs(self) -> Iterator[tuple[str, str, float]]:
        """(id in the first language, id in the second, score) of the paired articles."""
        from corpus.store import pairs

        with self._files.open() as store, store.reading():
            yield from pairs.listed(store)

    def evaluate(
        self,
        gold: PathLike | None = None,
        *,
        lang: str | None = None,
        method: str = "ranker",
        encoding: str | None = None,
    ) -> Evaluation:
        """Accuracy on a gold list or, without one, on dictionary entries held out."""
        from yakugo import searching

        path, lang = None if gold is None else arguments.path(gold), self._optional_language(lang)
        return searching.evaluate(self._files, path, lang, method, encoding, self._progress)

    def status(self) -> dict[str, Any]:
        """What `yakugo status --format json` prints."""
        from yakugo import status

        return status.status(self._files)

    def backup(self, folder: PathLike, *, overwrite: bool = False) -> Project:
        """Copy the project, even during an update, and return the copy."""
        from yakugo import configuring

        configuring.back_up(self._files, Folder(folder), overwrite)
        return Project(folder)

    def _language(self, lang: str) -> str:
        return arguments.project_language(lang, self.languages)

    def _optional_language(self, lang: str | None) -> str | None:
        return arguments.optional_language(lang, self.languages)
