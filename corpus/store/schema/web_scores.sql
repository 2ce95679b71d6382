-- What the web said of a term's likeliest translations. It holds no probability of the ranker's,
-- so it stays true through updates and rebuilds.
CREATE TABLE web_scores (
    lang TEXT NOT NULL,
    id INTEGER NOT NULL,  -- of the term
    engines TEXT NOT NULL,  -- both languages'; a row counts only while they are the project's
    time TEXT NOT NULL,  -- of the oldest answer behind it; empty: to be checked again
    targets TEXT NOT NULL,  -- JSON, by folded translation; see lexicon/web/stored.py
    PRIMARY KEY (lang, id)
);
