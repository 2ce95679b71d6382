"""How much text a rebuild holds at once, from the setting `lexicon.memory`.

The constants are peaks measured on the benchmark sets; see docs/benchmarks.md.
"""

from dataclasses import dataclass

PAIR_OVERHEAD = 10  # tokens that a pair's own bookkeeping weighs; it matters for short segments
_BASE = 0.8  # gigabytes: libraries, compiled code, dictionaries and the batches being ranked
_PAIRED_TOKENS, _COMPARABLE_TOKENS, _ARCHIVE_TERMS = 1_700_000, 3_000_000, 400_000  # a gigabyte
_PROCESS = 0.8  # gigabytes: two taggers, and what they remember of a large vocabulary


@dataclass(frozen=True)
class Budget:
    paired_tokens: int  # of a shard, in both languages together
    comparable_tokens: int  # of a shard, in one language
    archive_terms: int  # of one language; after these, further shards only count the known ones
    processes: int  # that analyse at once

    @classmethod
    def of(cls, gigabytes: float) -> "Budget":
        room = gigabytes - _BASE
        paired, comparable, terms = (
            int(room * n) for n in (_PAIRED_TOKENS, _COMPARABLE_TOKENS, _ARCHIVE_TERMS)
        )
        return cls(paired, comparable, terms, max(int(gigabytes / _PROCESS), 1))
