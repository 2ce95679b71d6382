"""What the rest of the product knows about a default dictionary."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

ENGLISH = "en"

Weighted = tuple[str, str, float]  # a term, its translation, and a weight of at most 1


class Dictionary(ABC):
    """Cheap to make: nothing is read until it is asked for."""

    name: str
    slug: str  # names its index
    languages: tuple[str, str]  # English first, if it is one of them
    rule_files: tuple[str, ...]  # below corpus/, its own that decide what the index holds
    one_spelling = False  # it lists only the first of the language's `spellings`

    @property
    @abstractmethod
    def digest(self) -> str:
        """Twelve hexadecimal digits that change with its content."""

    @property
    @abstractmethod
    def date(self) -> str: ...

    @property
    @abstractmethod
    def credit(self) -> str:
        """What its licence asks a file with its entries to say."""

    @property
    @abstractmethod
    def notice(self) -> tuple[str, ...]:
        """Lines for `yakugo status`."""

    @property
    def is_large(self) -> bool:
        """Whether indexing it is worth starting processes for."""
        return True

    @abstractmethod
    def words(self) -> Iterator[Weighted]:
        """Weights favour common spellings and first senses."""

    @abstractmethod
    def names(self) -> Iterator[Weighted]: ...

    @abstractmethod
    def by_sound(self) -> Iterator[Weighted]:
        """Those of the words and names that may be written by their sound."""
