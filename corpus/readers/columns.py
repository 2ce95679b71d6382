"""Which columns of a table hold the two languages, their synonyms and their status."""

import re
from collections.abc import Collection, Sequence
from itertools import permutations
from typing import NamedTuple

from corpus.languages.scripts import marked_language
from corpus.readers.contents import Contents
from corpus.readers.direction import other_languages
from corpus.readers.headers import squeezed
from corpus.readers.labels import Label, label
from corpus.readers.tables import Row, cell_at
from settings.errors import YakugoError

_WIDEST = 400
_CANDIDATES = 12
_WORDED = 0.25  # the share of rows in which a side's column has words
_NAMED_BONUS = 0.4
_NEIGHBOUR_BONUS = 0.1
_LEFT_BONUS = 0.03
_FIRST_TWO_BONUS = 0.2  # the commonest layout, with a comment in the third column
_SIDES = [Label("terms", role) for role in ("source", "target", "term")]


class Column(NamedTuple):
    number: int
    kind: str = "terms"  # or preferred; or synonyms or forbidden, which may be several to a cell
    statuses: tuple[int, ...] = ()  # columns that say "preferred", "deprecated" and so on
    bans: tuple[int, ...] = ()  # columns that are ticked for a forbidden term


class Layout(NamedTuple):
    """A concept on each row."""

    sides: tuple[list[Column], list[Column]]  # the source first; each begins with its main column
    languages: tuple[str, ...] = ()  # of the sides, if the header names them
    language_columns: tuple[int, ...] = ()  # or each row does, as in our own exports


class Stack(NamedTuple):
    """A term on each row, with its language and the id of its concept, as IATE exports them."""

    concept: int
    language: int
    terms: Column


class Columns:
    def __init__(
        self, name: str, header: list[str], rows: list[Row], languages: Sequence[str]
    ) -> None:
        self._name, self._rows, self._languages = name, rows, tuple(languages)
        width = min(max([2, len(header), *(len(cells) for _, cells in rows)]), _WIDEST)
        self._all = range(width)
        self._names = [cell_at(header, n).strip() for n in self._all]
        self._labels = [label(name, self._languages) for name in self._names]
        self._contents = [Contents(rows, n) for n in self._all]
        self._marked = marked = marked_language(languages)
        self._in_script = [one.in_script(marked) if marked else 0 for one in self._contents]
        self._used = {n for n in self._all if any(cell_at(cells, n).strip() for _, cells in rows)}

    def title(self, column: int) -> str:
        name = cell_at(self._names, column)[:40]
        return f"{column + 1} ({' '.join(name.split())})" if name else str(column + 1)

    def _titles(self) -> str:
        return ", ".join(map(self.title, self._all[:30]))

    def passed_over(self, taken: set[int]) -> list[int]:
        """The columns that were not taken, though nothing says that they hold no terms."""
        return [
            n
            for n in self._all
            if n not in taken and self._labels[n].kind in ("", "terms", "preferred", "synonyms")
            if self._labels[n].lang in (None, *self._languages)
            if self._contents[n].worded and self._contents[n].are_codes < 0.5
        ]

    def are_remarks(self, layout: Layout, sentences: bool) -> bool:
        """Whether even the best columns are keys, notes or a log, by their names or their looks."""
        return any(
            self._labels[n].kind in ("remark", "id")
            or self._contents[n].are_codes > 0.5
            or (not sentences and self._contents[n].are_sentences > 0.5)
            for n in (side[0].number for side in layout.sides)
        )

    def stack(self) -> Stack | None:
        labels = self._labels
        marks = self._find(Label("language")) or [
            n for n in self._all if self._contents[n].are_languages(self._languages)
        ]
        if len(marks) != 1 or labels[marks[0]].kind not in ("language", "id", ""):
            return None
        rest = [n for n in self._all if n != marks[0]]
        if not (grouping := [n for n in rest if n in self._used and self._groups(n, marks[0])]):
            return None
        concept = max(grouping, key=lambda n: (labels[n].kind == "id", -n))
        rest = [n for n in rest if n != concept and (labels[n].holds_terms or not labels[n].kind)]
        if not rest:
            raise YakugoError(f"{self._name} has languages but no column of terms. Name it Term.")
        terms = max(rest, key=lambda n: self._promise(n, False) + labels[n].holds_terms)
        statuses, bans = self._verdicts({terms, concept})
        return Stack(concept, marks[0], Column(terms, "terms", tuple(statuses), tuple(bans)))

    def _groups(self, column: int, language: int) -> bool:
        """Whether rows that share a value here are a few terms in several languages."""
        rows = [cells for _, cells in self._rows]
        values = {cell_at(cells, column) for cells in rows}
        marked = {(cell_at(cells, column), cell_at(cells, language)) for cells in rows}
        is_id = self._labels[column].kind == "id" or self._contents[column].are_codes > 0.9
        return is_id and len(marked) > len(values)

    def named(self, names: Sequence[str]) -> Layout:
        """Each of two names lists columns by header, number or letter, with commas between."""
        first, second = ([Column(n) for n in self._numbers(name)] for name in names)
        return self._with_verdicts(Layout((first, second)))

    def _numbers(self, name: str) -> list[int]:
        if same := [n for n in self._all if squeezed(self._names[n]) == squeezed(name) != ""]:
            return same
        if "," in name:
            return [n for part in name.split(",") for n in self._numbers(part)]
        word = name.strip().upper()
        if re.fullmatch("[0-9]{1,4}", word) and int(word) - 1 in self._all:
            return [int(word) - 1]
        if re.fullmatch("[A-Z]{1,2}", word):
            number = sum((ord(c) - 64) * 26**place for place, c in enumerate(reversed(word))) - 1
            if number in self._all:
                return [number]
        raise YakugoError(
            f"{self._name} has no column {name!r}. Give --columns two of: {self._titles()}."
        )

    def layout(self, sentences: bool, any_language: bool) -> Layout:
        """The best two columns, with those that belong to them."""
        marks = [self._find(Label("language", role)) for role in ("source", "target")]
        roles = [self._find(Label("terms", role)) for role in ("source", "target")]
        if all(marks) and all(roles):
            sides = [Column(roles[0][0])], [Column(roles[1][0])]
            return self._with_verdicts(Layout(sides, (), (marks[0][0], marks[1][0])))
        first, second = sorted(self._best_two(sentences, any_language))
        if self._labels[first].role == "target" or self._labels[second].role == "source":
            first, second = second, first
        layout = Layout(([Column(first)], [Column(second)]), self._stated(first, second))
        if not sentences:
            self._add_further_terms(layout)
        return self._with_verdicts(layout)

    def _find(self, wanted: Label) -> list[int]:
        return [n for n in self._all if self._labels[n] == wanted]

    def _best_two(self, sentences: bool, any_language: bool) -> tuple[int, int]:
        labels = self._labels
        headed = [n for n in self._all if labels[n].holds_terms and labels[n].lang]
        foreign = [n for n in headed if labels[n].lang not in self._languages]
        worded = [
            n
            for n in self._all
            if self._contents[n].worded >= _WORDED or (labels[n].holds_terms and n in self._used)
            if any_language or n not in foreign
        ]
        likely = [n for n in worded if labels[n].holds_terms or labels[n].kind in ("", "language")]
        own = [[n for n in headed if labels[n].lang == lang] for lang in self._languages]
        if all(own):
            first, second = (self._fullest(columns, sentences) for columns in own)
            return first, second
        if foreign and not any_language and not self._can_stand_in(likely, own):
            found = dict.fromkeys(str(labels[n].lang) for n in headed)
            raise other_languages(self._name, list(found), self._languages)
        choices = likely if self._covers_both(likely) else worded
        if len(choices) < 2:
            first = choices[0] if choices else 0
            return first, first + 1 if first + 1 in self._all else first - 1
        if len(choices) == 2:
            return choices[0], choices[1]
        choices = sorted(sorted(choices, key=lambda n: -self._promise(n, sentences))[:_CANDIDATES])
        best = max(permutations(choices, 2), key=lambda two: self._score(two, choices, sentences))
        if any(labels[n].kind in ("remark", "id", "status") for n in best):
            raise YakugoError(
                f"{self._name} does not seem to have a column for each of "
                f"{' and '.join(self._languages)}. Give --columns two of: {self._titles()}."
            )
        return best[0], best[1]

    def _can_stand_in(self, likely: list[int], own: list[list[int]]) -> bool:
        """Whether a column called `Term` or `Source` may be the language that is not named."""
        return any(own) and any(self._labels[n] in _SIDES for n in likely)

    def _covers_both(self, columns: list[int]) -> bool:
        if self._marked:
            return len({self._in_script[n] > 0.3 for n in columns}) == 2
        return len(columns) > 1

    def _fullest(self, columns: list[int], sentences: bool) -> int:
        """The first that is not much worse than the best."""
        best = max(self._promise(n, sentences) for n in columns)
        return next(n for n in columns if self._promise(n, sentences) >= 0.4 * best)

    def _promise(self, column: int, sentences: bool) -> float:
        return self._contents[column].promise(sentences)

    def _score(self, two: Sequence[int], choices: list[int], sentences: bool) -> float:
        """How good these are as the first language and the second."""
        places = [choices.index(n) for n in two]
        score = _NEIGHBOUR_BONUS * (abs(places[0] - places[1]) == 1) - _LEFT_BONUS * sum(places)
        score += _FIRST_TWO_BONUS * (sum(places) == 1)
        for n, lang in zip(two, self._languages, strict=True):
            fit, named = self._contents[n].fit(lang, self._languages), self._labels[n]
            bonus = _NAMED_BONUS * (named.holds_terms + (named.lang == lang))
            score += fit * (0.2 + self._promise(n, sentences) + bonus)
        return score

    def _stated(self, first: int, second: int) -> tuple[str, ...]:
        """The languages that the header gives the two columns, unless their script belies it."""
        for order in (self._languages, self._languages[::-1]):
            if self._labels[first].lang == order[0] or self._labels[second].lang == order[1]:
                apart = self._in_script[first] - self._in_script[second]
                if abs(apart) > 0.5:
                    return order if (apart > 0) == (order[0] == self._marked) else order[::-1]
                return order
        return ()

    def _add_further_terms(self, layout: Layout) -> None:
        mains = [side[0].number for side in layout.sides]
        for n in sorted(self._used.intersection(self._all).difference(mains)):
            named, contents = self._labels[n], self._contents[n]
            if named.kind in ("synonyms", "forbidden", "preferred") and not contents.are_ticks:
                side = self._side_of(n, layout)
            elif named.kind == "terms" and contents.are_sentences <= 0.5:
                side = next((s for s in (0, 1) if self._repeats(n, mains[s])), None)
            else:
                continue
            if side is not None:
                layout.sides[side].append(Column(n, named.kind))

    def _repeats(self, column: int, main: int) -> bool:
        """As `Japanese 2` repeats `Japanese`, and `Translation 2` repeats `Translation`."""
        named, first = self._labels[column], self._labels[main]
        if named.lang:
            return named.lang == first.lang
        numbered = re.search(r"\d", self._names[column]) or self._names[column] == self._names[main]
        return bool(numbered) and named.role == first.role

    def _side_of(self, column: int, layout: Layout) -> int | None:
        """By its name, else by its script, else by the column of terms that it follows."""
        named, mains = self._labels[column], [side[0].number for side in layout.sides]
        if named.lang:
            if named.lang not in self._languages:
                return None
            fits = [self._contents[n].fit(named.lang, self._languages) for n in mains]
            return layout.languages.index(named.lang) if layout.languages else fits[1] > fits[0]
        if named.role in ("source", "target"):
            return named.role == "target"
        before = self._preceding(column, mains)
        if before is not None and before not in mains:
            lang = self._labels[before].lang
            if lang not in self._languages:
                return None
            before = next((n for n in mains if self._labels[n].lang == lang), None)
        first, second = (self._in_script[n] for n in mains)
        if abs(first - second) > 0.5 and self._contents[column].cells:
            return (self._in_script[column] > 0.3) == (second > first)
        if before == max(mains) and not self._marked and layout.languages:
            fits = [self._contents[column].fit(lang, self._languages) for lang in layout.languages]
            if max(fits) > 2 * min(fits):
                return fits[1] > fits[0]
        return before != mains[0]

    def _preceding(self, column: int, taken: Sequence[int]) -> int | None:
        """The nearest column of terms on its left, in any language."""
        for n in reversed(range(column)):
            if n in taken or (self._labels[n].holds_terms and self._labels[n].lang):
                return n
        return None

    def _verdicts(self, taken: set[int]) -> tuple[list[int], list[int]]:
        """The columns that name a status, and those that are ticked for a forbidden term."""
        rest = [(n, self._labels[n].kind, self._contents[n]) for n in self._all if n not in taken]
        statuses = [
            n
            for n, kind, contents in rest
            if kind == "status" or (kind in ("", "remark") and self._are_statuses(n))
        ]
        return statuses, [n for n, kind, found in rest if kind == "forbidden" and found.are_ticks]

    def _are_statuses(self, column: int) -> bool:
        """A status column that is nearly always empty has nothing in the usual sample."""
        if self._contents[column].cells or column not in self._used:
            return self._contents[column].are_statuses
        filled = [row for row in self._rows if cell_at(row[1], column).strip()]
        return Contents(filled, column).are_statuses

    def _with_verdicts(self, layout: Layout) -> Layout:
        taken = [column.number for side in layout.sides for column in side]
        statuses, bans = self._verdicts(set(taken))

        judged = {n: self._judged(n, statuses + bans, layout, taken) for n in statuses + bans}
        first, second = (
            [
                column._replace(
                    statuses=tuple(n for n in statuses if column.number in judged[n]),
                    bans=tuple(n for n in bans if column.number in judged[n]),
                )
                for column in side
            ]
            for side in layout.sides
        )
        return layout._replace(sides=(first, second))

    def _judged(
        self, verdict: int, verdicts: list[int], layout: Layout, taken: list[int]
    ) -> Collection[int | None]:
        """A lone status column judges the row's translation; one of several, the term before it."""
        named = self._labels[verdict]
        namesakes = [n for n in verdicts if self._labels[n] == named]
        terms = [self._preceding(n, taken) for n in namesakes]
        if named.lang or named.role in ("source", "target"):
            side = self._side_of(verdict, layout)
        elif len(set(terms)) > 1:
            # A namesake between the two: this one follows a language that is not known.
            term = terms[namesakes.index(verdict)]
            own = not any(self._names[n] == self._names[verdict] for n in range(term or 0, verdict))
            return [term] if own else []
        else:
            side = self._target_side(layout)
        return [] if side is None else [column.number for column in layout.sides[side]]

    def _target_side(self, layout: Layout) -> int:
        """The second, unless only its terms recur, as a source does with its good and bad forms."""
        mains = [side[0].number for side in layout.sides]
        if self._labels[mains[1]].role == "target":
            return 1
        terms = ([cell for _, cells in self._rows if (cell := cell_at(cells, n))] for n in mains)
        first, second = (len(side) - len(set(side)) for side in terms)
        return int(second <= 2 * first)
