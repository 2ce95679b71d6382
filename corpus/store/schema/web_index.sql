-- The local engine's documents. They are searched, but never paired or counted as news.
CREATE TABLE web_documents (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    lang TEXT NOT NULL,
    id TEXT NOT NULL,
    source TEXT NOT NULL,
    url TEXT NOT NULL,
    title TEXT NOT NULL,
    text TEXT NOT NULL,
    UNIQUE (lang, id)
);

-- Its rowid is a document's number. The text arrives cut into tokens, with spaces between them.
CREATE VIRTUAL TABLE web_tokens USING fts5 (tokens, content = '', tokenize = 'ascii');
