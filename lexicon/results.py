"""What look-ups and listings return. Imports nothing heavy, since every look-up loads it."""

from dataclasses import dataclass, field
from typing import Literal

Origin = Literal["learned", "dictionary", "person", "coined", "binding", "web"]
# A wiki's interlanguage link, a gloss in brackets, or a search for the term's translated parts.
WebSource = Literal["link", "brackets", "parts"]
State = Literal["unreviewed", "accepted", "rejected"]
RenderingStatus = Literal["agreed", "forbidden", "other"]
FindingKind = Literal["missing", "forbidden", "inconsistent"]

GOOD_ANSWER = 0.5  # below this probability the product says that it has no good answer


@dataclass(frozen=True)
class Sentence:
    """`text[start:end]` is the term."""

    text: str
    start: int
    end: int
    date: str | None = None
    url: str = ""
    document: str = ""  # the document's id

    @property
    def term(self) -> str:
        return self.text[self.start : self.end]


@dataclass(frozen=True)
class Example:
    source: Sentence | None
    target: Sentence | None
    linked: bool = False  # the two sentences say the same thing


@dataclass(frozen=True)
class Hits:
    count: int | None  # None: the engine does not say
    exact: bool = False


@dataclass(frozen=True)
class WebEvidence:
    source_hits: Hits
    target_hits: Hits
    similarity: float | None  # None: a side has no contexts
    examples: tuple[Example, ...] = ()
    found_by: tuple[WebSource, ...] = ()  # empty: the web only checked it


@dataclass(frozen=True)
class Translation:
    target: str
    score: float  # a probability, unless a single method was asked for
    origin: Origin = "learned"  # "dictionary": a plain entry, with no evidence from the text
    in_dictionary: bool = False
    state: State = "unreviewed"
    together: int = 0  # article pairs that hold both terms
    count: int = 0  # article pairs that hold the target; in unpaired text, its occurrences
    variants: tuple[str, ...] = ()  # other spellings, as the examples have them
    examples: tuple[Example, ...] = ()
    signals: dict[str, float] = field(default_factory=dict)  # filled when explaining
    derivation: tuple[tuple[str, ...], ...] = ()  # one chain a part: (glycémique, glycémie, 血糖)
    web: WebEvidence | None = None
    share: float | None = None  # of the term's pairs, those that hold it too; None outside pairs

    @property
    def example(self) -> Example | None:
        """The first from the project's text, or else from the web."""
        return next(iter(self.examples or (self.web.examples if self.web else ())), None)

    @property
    def listed_origin(self) -> Origin:
        """In a list, what was learned but is also in a dictionary counts as the dictionary's."""
        return "dictionary" if self.in_dictionary and self.origin != "binding" else self.origin


@dataclass(frozen=True)
class Answer:
    query: str  # as typed
    term: str  # as the lexicon lists it
    lang: str
    target_lang: str
    method: str = "ranker"
    count: int = 0  # as Translation.count
    translations: tuple[Translation, ...] = ()  # best first
    suggestions: tuple[str, ...] = ()  # near matches for an unknown term
    example: Example | None = None  # a sentence that holds the term, if there is no good answer
    # If `term` was found by its reading: other words that are read so, with their translations.
    homophones: dict[str, str] = field(default_factory=dict, hash=False)

    @property
    def confident(self) -> bool:
        if not self.translations:
            return False
        return self.method != "ranker" or self.translations[0].score >= GOOD_ANSWER


@dataclass(frozen=True)
class Concordance:
    """One page of the sentences that hold a phrase."""

    phrase: str
    lang: str
    target_lang: str
    sentences: tuple[Example, ...]  # a target is the linked sentence, with the rendering if known
    offset: int
    total: int
    complete: bool  # False: counting stopped some way past this page, so `total` is a minimum


@dataclass(frozen=True)
class Entry:
    """One line of a glossary."""

    source: str
    target: str
    source_lang: str
    target_lang: str
    score: float
    origin: Origin = "learned"
    state: State = "unreviewed"
    rank: int = 1  # among the translations of this source
    pos: str = "noun"  # noun, name, verb, adj or adv
    count: int = 0  # of the source, as Translation.count
    first_seen: str | None = None  # the date of the earliest paired document that holds the source
    example: Example | None = None
    concept: str = ""  # shared by a term's variants, such as an acronym and its long form


@dataclass(frozen=True)
class SentencePair:
    """Two linked sentences, first language first."""

    source: Sentence
    target: Sentence
    score: float


@dataclass(frozen=True)
class Change:
    time: str  # of the update or the search, UTC
    lang: str
    source: str
    target: str
    score: float
    previous: str | None  # None: a new term
    by_web: bool = False  # the web found this answer, or decided for it


@dataclass(frozen=True)
class Rendering:
    """One way in which the project's own text translates a term."""

    target: str  # empty for the sentences that hold no known rendering
    count: int  # linked sentences
    status: RenderingStatus
    examples: tuple[Example, ...]


@dataclass(frozen=True)
class TermUse:
    term: str
    lang: str
    agreed: tuple[str, ...]  # by a binding glossary, or else by a person
    renderings: tuple[Rendering, ...]  # commonest first

    @property
    def disagreeing(self) -> int:
        return sum(one.count for one in self.renderings if one.status != "agreed")


@dataclass(frozen=True)
class Finding:
    kind: FindingKind
    term: str  # of the source; empty for a forbidden term that renders none that is known
    expected: tuple[str, ...]  # as agreed; if inconsistent, as rendered elsewhere in the text
    found: str  # what the translation has instead; empty if that is not known
    place: str  # such as "paragraph 4" or "unit 12"
    source: Sentence | None  # None: the translation has a sentence that the source lacks
    target: Sentence | None  # None: the sentence was not translated


@dataclass(frozen=True)
class CheckReport:
    source_lang: str
    target_lang: str
    segments: int
    checked: int  # occurrences of binding and accepted terms
    findings: tuple[Finding, ...]  # in the order of the text
