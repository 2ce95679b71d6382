-- What each term is, apart from how it is translated. Rebuilt from the documents. It has a row for
-- every row of `terms`, and for every listed term of the text that has no translation.
CREATE TABLE termhood (
    lang TEXT NOT NULL,
    id INTEGER NOT NULL,
    text TEXT NOT NULL,
    kind TEXT NOT NULL,  -- see corpus/termhood/kinds.py
    termhood REAL NOT NULL,  -- from 0 to 1
    count INTEGER NOT NULL,  -- occurrences
    fragment INTEGER NOT NULL,  -- a piece of something longer, whose translation it tends to get
    entry INTEGER NOT NULL,  -- the id of the term that heads its variants; mostly its own
    odds REAL NOT NULL DEFAULT 0,  -- log-odds from its own language's text
    bilingual REAL NOT NULL DEFAULT 0,  -- what its translation adds to them
    whole REAL NOT NULL DEFAULT 1,  -- the share of its occurrences in which it stands free
    piece INTEGER NOT NULL DEFAULT 0,  -- a fragment by its own language's text
    PRIMARY KEY (lang, id)
) WITHOUT ROWID;
