-- The pseudo-parallel corpus. Everything here is rebuilt from the documents.
CREATE TABLE pairs (
    first INTEGER NOT NULL,  -- texts
    second INTEGER NOT NULL,
    -- 'news', 'related' (learned from, but too unsure to list), 'translation' (found whatever the
    -- dates), 'hreflang', 'parallel', 'bilingual'
    kind TEXT NOT NULL,
    score REAL NOT NULL,
    key INTEGER NOT NULL,  -- a hash of both digests: a fixed random order for sampling
    day INTEGER,  -- of the first text
    links BLOB,  -- NULL in a pair of copies, which is not counted; see clir/stored.py
    alignment BLOB,
    PRIMARY KEY (first, second)
);
CREATE INDEX pairs_by_second ON pairs (second);
CREATE INDEX pairs_by_day ON pairs (day);
CREATE INDEX pairs_by_key ON pairs (key) WHERE links IS NOT NULL;

-- Every term of the counted pairs.
CREATE TABLE postings (
    lang TEXT NOT NULL,
    id INTEGER NOT NULL,
    pairs INTEGER NOT NULL,
    frequency INTEGER NOT NULL,
    sample BLOB NOT NULL,  -- the lowest keys of its pairs
    PRIMARY KEY (lang, id)
) WITHOUT ROWID;

-- How often two words were aligned. With 0 for either word, the other's total.
CREATE TABLE aligned (
    first INTEGER NOT NULL,
    second INTEGER NOT NULL,
    count REAL NOT NULL,
    PRIMARY KEY (first, second)
) WITHOUT ROWID;

-- Finds the texts that a new one may translate; see clir/document_alignment/retrieval.py.
CREATE TABLE profiles (
    lang TEXT NOT NULL,  -- of the texts
    feature INTEGER NOT NULL,
    texts BLOB NOT NULL,  -- numbers and weights of those in which it weighs most
    PRIMARY KEY (lang, feature)
);
