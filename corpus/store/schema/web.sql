-- The engine whose results count for each language. Other engines' results stay, unread, until
-- the cache needs their room.
CREATE TABLE web_engines (
    lang TEXT PRIMARY KEY,
    engine TEXT NOT NULL,
    fresh_days REAL NOT NULL
) WITHOUT ROWID;

CREATE TABLE web_sizes (
    engine TEXT NOT NULL,
    lang TEXT NOT NULL,
    documents INTEGER,  -- NULL: the engine was asked and does not tell
    time TEXT NOT NULL,
    PRIMARY KEY (engine, lang)
) WITHOUT ROWID;

CREATE TABLE web_searches (
    engine TEXT NOT NULL,
    lang TEXT NOT NULL,
    phrase TEXT NOT NULL,  -- lower case, single spaces
    time TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    hits INTEGER,  -- NULL: unknown
    estimated INTEGER NOT NULL,
    complete INTEGER NOT NULL,  -- the engine has no further results
    depth INTEGER NOT NULL,  -- the largest number of wanted results that this row answers
    results TEXT NOT NULL,  -- JSON: [[url, title, snippet, page key], ...]
    UNIQUE (engine, lang, phrase)
);
CREATE INDEX web_searches_by_time ON web_searches (time, bytes);

CREATE TABLE web_pages (
    engine TEXT NOT NULL,
    lang TEXT NOT NULL,
    key TEXT NOT NULL,
    time TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    text TEXT NOT NULL,  -- empty: the page is gone, forbidden or not text
    UNIQUE (engine, lang, key)
);
CREATE INDEX web_pages_by_time ON web_pages (time, bytes);

-- Where a phrase's page on a wiki leads in the project's other language.
CREATE TABLE web_links (
    engine TEXT NOT NULL,
    lang TEXT NOT NULL,
    phrase TEXT NOT NULL,  -- letter case counts, as in titles
    time TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    senses TEXT NOT NULL,  -- JSON, one item a linked page; see Sense in corpus/store/web.py
    UNIQUE (engine, lang, phrase)
);
