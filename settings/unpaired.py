"""Settings of learning from unpaired text."""

from typing import Literal

from pydantic import Field

from settings.base import Section


class UnpairedSettings(Section):
    # Whether paired text (bilingual documents, `import --parallel`, news pairs) is evidence too.
    parallel: bool = True
    # The rest concerns only the methods that run alone. The ranker has no settings.
    window: int = Field(default=3, ge=1, le=50)  # content words on each side
    association: Literal["mi", "log-likelihood"] = "mi"
    similarity: Literal["cosine", "jaccard"] = "cosine"
    # Where bilingual templates come from. "generated": from entries and cognates.
    templates: Literal["both", "generated", "parallel"] = "both"
    bootstrap: Literal["none", "similar", "generated"] = "none"
    dispersion: float = Field(default=0.05, gt=0, le=1)  # largest share of lemmas in a template
    imbalance: float = Field(default=10.0, ge=1)  # largest ratio of two templates' frequencies
