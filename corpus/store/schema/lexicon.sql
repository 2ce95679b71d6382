-- The lexicon: one row a term, with its ranked translations. Rebuilt from the documents.
CREATE TABLE terms (
    lang TEXT NOT NULL,
    id INTEGER NOT NULL,
    text TEXT NOT NULL,
    form TEXT NOT NULL,  -- folded
    pos TEXT NOT NULL,
    count INTEGER NOT NULL,  -- article pairs that hold it; in unpaired text, occurrences
    frequency INTEGER NOT NULL,
    first_seen TEXT,
    best TEXT NOT NULL,
    score REAL NOT NULL,  -- of the best translation
    targets TEXT NOT NULL,  -- best first, separated by tabs
    answers BLOB NOT NULL,  -- one record a target; see lexicon/records.py
    examples BLOB NOT NULL,
    derivations TEXT,  -- JSON, one item a target
    unpaired INTEGER NOT NULL,  -- ranked with the signals of unpaired text
    edition INTEGER NOT NULL,  -- the update that last ranked it
    changed TEXT,  -- when it last got a new good answer
    announced TEXT,  -- that answer
    previous TEXT,  -- the good answer before it
    UNIQUE (lang, id)
);
CREATE INDEX terms_by_form ON terms (lang, form);
