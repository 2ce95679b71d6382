"""What binding glossaries and people have settled about the terms of one language."""

from functools import cached_property

from corpus.folding import fold
from corpus.store import Store, binding, decisions
from lexicon import queries
from lexicon.results import Translation


class Authority:
    def __init__(self, store: Store, lang: str) -> None:
        self._store, self._lang = store, lang
        self._binds = binding.has_entries(store)
        # By folded form: as written, and the folded terms that the glossary lists it under.
        self.forbidden: dict[str, tuple[str, set[str]]] = {}
        for term, counterpart in binding.forbidden(store, store.other_language(lang)):
            self.forbidden.setdefault(fold(term), (term, set()))[1].add(fold(counterpart))
        self._lengths = sorted(set(map(len, self.forbidden)))

    def binding(self, text: str, key: int | None = None) -> list[str]:
        """The glossaries' translations of a term, whose id may be known."""
        if not self._binds:
            return []
        key = key or next(iter(queries.ids(self._lang, text)), 0)
        return binding.translations(self._store, self._lang, text, key)

    @cached_property
    def agreed(self) -> dict[str, list[str]]:
        """Every settled term's translations: the glossaries', or else those that were accepted."""
        turn = slice(None, None, 1 if self._lang == self._store.languages[0] else -1)
        listed = binding.entries(self._store, self._lang)
        bound = {fold(term) for term, _ in listed}
        for first, second, state in reversed(decisions.verdicts(self._store)):
            term, target = [first, second][turn]
            if state == "accepted" and fold(term) not in bound and not self._bars(term, target):
                listed.append((term, target))
        spellings: dict[str, str] = {}
        found: dict[str, dict[str, str]] = {}
        for term, target in listed:
            term = spellings.setdefault(fold(term), term)
            found.setdefault(term, {}).setdefault(fold(target), target)
        return {term: list(targets.values()) for term, targets in found.items()}

    def allows(self, term: str, one: Translation) -> bool:
        """A forbidden term is offered only where a glossary, or for some other term a person, has
        chosen it. Nor is a compound of it offered for a compound of its counterpart."""
        if not self.forbidden or one.origin == "binding":
            return True
        if one.state == "accepted":
            return not self._bars(term, one.target)
        source, target = fold(term), fold(one.target)
        pieces = {target[at : at + size] for size in self._lengths for at in range(len(target))}
        return target not in self.forbidden and not any(
            counterpart and counterpart in source and not self._renders(counterpart, target)
            for piece in pieces & self.forbidden.keys()
            for counterpart in self.forbidden[piece][1]
        )

    def _bars(self, term: str, target: str) -> bool:
        _, counterparts = self.forbidden.get(fold(target), ("", set()))
        return bool(counterparts & {"", fold(term)})

    def _renders(self, term: str, target: str) -> bool:
        return any(fold(agreed) in target for agreed in self.binding(term))
