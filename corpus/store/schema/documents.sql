CREATE TABLE meta (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- A row's text never changes, because the lexicon points into it. A changed or removed document
-- is retired, and deleted when the next lexicon is committed.
CREATE TABLE documents (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,  -- 'document', or 'parallel' for one side of an aligned segment
    id TEXT NOT NULL,
    lang TEXT NOT NULL,
    date TEXT,
    digest TEXT NOT NULL,
    retired INTEGER NOT NULL DEFAULT 0,
    source TEXT NOT NULL,
    url TEXT NOT NULL,
    alternates TEXT NOT NULL,  -- one URL a line
    added TEXT NOT NULL,
    title TEXT NOT NULL,
    text TEXT NOT NULL
);
CREATE UNIQUE INDEX documents_by_id ON documents (id, lang) WHERE NOT retired;
CREATE INDEX documents_by_digest ON documents (digest, lang);
CREATE INDEX documents_by_date ON documents (lang, date, kind, retired);
CREATE INDEX documents_by_url ON documents (url) WHERE url != '';
CREATE INDEX documents_retired ON documents (number) WHERE retired;

-- Each line of documents.alternates, so that an article finds those that name it.
CREATE TABLE alternates (
    document INTEGER NOT NULL,
    url TEXT NOT NULL,
    PRIMARY KEY (document, url)
) WITHOUT ROWID;
CREATE INDEX alternates_by_url ON alternates (url);
