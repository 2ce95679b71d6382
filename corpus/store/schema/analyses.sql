-- Everything here is rebuilt from the documents.
CREATE TABLE words (
    number INTEGER PRIMARY KEY,
    lang TEXT NOT NULL,
    fields TEXT NOT NULL,  -- the fields of a Word, separated by tabs
    key INTEGER NOT NULL,  -- the id of the word alone
    stem INTEGER NOT NULL,  -- the id of its share of a compound
    shift INTEGER NOT NULL,
    UNIQUE (lang, fields)
);

-- A document's text in one language. A bilingual document has two.
CREATE TABLE texts (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    document INTEGER NOT NULL,
    lang TEXT NOT NULL,
    kind TEXT NOT NULL,  -- 'document', 'parallel', or 'embedded' in a document of the other language
    day INTEGER,  -- the date's ordinal
    size INTEGER NOT NULL,  -- in tokens
    digest TEXT NOT NULL,  -- shared by copies, which count once
    stale INTEGER NOT NULL DEFAULT 0,  -- withdrawn, but the committed lexicon may still need it
    tokens BLOB NOT NULL
);
CREATE INDEX texts_by_document ON texts (document);
CREATE INDEX texts_by_day ON texts (lang, day, kind, size, stale);
CREATE INDEX texts_stale ON texts (number) WHERE stale;
CREATE INDEX texts_by_digest ON texts (digest, lang);

-- In how many texts each word stands.
CREATE TABLE spread (
    lang TEXT NOT NULL,
    key INTEGER NOT NULL,
    texts INTEGER NOT NULL,
    PRIMARY KEY (lang, key)
) WITHOUT ROWID;
