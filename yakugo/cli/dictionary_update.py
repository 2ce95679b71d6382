"""The `dict update` command."""

from typing import Annotated

import typer

from yakugo.cli import terminal
from yakugo.cli.options import flag, option


def update(
    source: Annotated[
        str | None,
        option("PLACE", "A mirror or folder with JMdict_e.gz and JMnedict.xml.gz.", "--from"),
    ] = None,
    force: Annotated[bool, flag("--force", "Take them even if older or much smaller.")] = False,
    reset: Annotated[bool, flag("--reset", "Go back to the installed edition.")] = False,
) -> None:
    """Fetch the current JMdict and JMnedict from EDRDG, for all your projects.

    \b
    Example:
      yakugo dict update
      yakugo dict update --from ~/Downloads
    """
    from corpus.seeds import editions
    from yakugo import dictionary_update

    if reset and (source is not None or force):
        raise typer.BadParameter("--reset goes with no other option")
    if reset:
        changed = dictionary_update.reset()
    else:
        place = dictionary_update.PUBLISHER if source is None else source
        converted = dictionary_update.update(place, force, terminal.progress)
        for name, file in converted.items():
            terminal.say(f"{name}: {terminal.counted(file.entries, 'entry', 'entries')}.")
        changed = bool(converted)
    date = editions.current().date
    terminal.say(
        f"The dictionary now dates from {date}. Each project learns from it at its next update."
        if changed
        else f"Nothing changed: the dictionary of {date} is already in use."
    )
    terminal.say(f"It is EDRDG's, under this licence: {editions.LICENCE_URL}")
