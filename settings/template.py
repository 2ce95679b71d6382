"""The yakugo.toml of a new project."""

import tomlkit

from settings.project import Settings

# Written as comments, so that a project follows the defaults until its owner chooses otherwise.
_EXPLANATIONS = {
    "crawl": {
        "contact": "Your e-mail address or web page, sent to the sites you crawl. Please set it.",
        "delay": "Seconds between two requests to one site.",
        "stale_days": "`yakugo status` calls a source stale after so many days without an article.",
    },
    "pairing": {
        "days_before": "The {1} counterpart of an article may appear this many days before it.",
        "days_after": "Or this many days after it. Raise it for sites whose translations lag.",
        "method": '"margin" needs no tuning; "threshold" pairs at a fixed cosine, `threshold`.',
        "translations": "Whether to search for translations with no date, or outside the window.",
        "mt_command": "A program that translates {0} lines into {1}, to pair articles by.",
    },
    "lexicon": {
        "unpaired": 'Whether to learn from text that has no counterparts: "auto", "on" or "off".',
        "workers": "Processes to use; 0 is one for each core, as memory allows.",
        "memory": "Gigabytes that learning everything should stay near. More is quicker.",
    },
    "web": {
        "query_budget": "The most searches that one update may make.",
    },
}

_OPENING = """\
# The settings of a yakugo project. Edit freely: commands keep your comments.
# A setting behind a # shows its default. Remove the # to change it.

# Fixed when the project was created. Look-ups work in both directions.
languages = ["{0}", "{1}"]

# Start from JMdict and JMnedict for Japanese, and from CC-CEDICT for Chinese.
default_dictionary = {2}
"""

_CLOSING = """
# `yakugo source add` and `yakugo engine add` write [[sources]] and [[engines]] below.
"""


def template(
    languages: tuple[str, str], default_dictionary: bool, window: tuple[int, int] | None = None
) -> str:
    """`window` is (days before, days after), where a preset's sites need more than the default."""
    defaults = Settings(languages=languages).model_dump()
    chosen = dict(zip(("days_before", "days_after"), window or (), strict=False))
    text = _OPENING.format(*languages, str(default_dictionary).lower())
    for section, explanations in _EXPLANATIONS.items():
        text += f"\n[{section}]\n"
        for key, explanation in explanations.items():
            default = defaults[section][key]
            value = chosen.get(key, default)
            text += f"# {explanation.format(*languages)}\n"
            text += ("# " if value == default else "") + tomlkit.dumps({key: value})
    return text + _CLOSING
