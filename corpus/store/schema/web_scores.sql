-- What the web said of a term's translations. It is kept apart from the ranker's probabilities, so
-- it stays true through updates and rebuilds. The term need not be in the project's text.
CREATE TABLE web_scores (
    lang TEXT NOT NULL,
    id INTEGER NOT NULL,  -- of the term
    engines TEXT NOT NULL,  -- both languages'; a row counts only while they are the project's
    time TEXT NOT NULL,  -- of the oldest answer behind it; empty: to be checked again
    targets TEXT NOT NULL,  -- JSON, by folded translation; see lexicon/web/stored.py
    text TEXT NOT NULL DEFAULT '',  -- the term; empty in rows of format 1
    changed TEXT,  -- when the web last gave it a new good answer
    announced TEXT,  -- that answer
    previous TEXT,  -- the good answer before it
    PRIMARY KEY (lang, id)
);
