"""`python -m yakugo`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # -m puts the current folder first, where a user's settings.py or corpus/ would hide ours.
    if (
        not sys.flags.safe_path
        and Path(sys.path[0]).resolve() != Path(__file__).resolve().parents[1]
    ):
        del sys.path[0]

    from yakugo.cli import main

    main()
