-- A client's glossaries, which outrank what was learned. Their entries are in `seeds` too.
CREATE TABLE binding (
    number INTEGER PRIMARY KEY,  -- in the glossary's order: preferred terms come first
    dictionary TEXT NOT NULL,
    source TEXT NOT NULL,  -- in the project's first language
    target TEXT NOT NULL,
    source_form TEXT NOT NULL,
    target_form TEXT NOT NULL,
    source_id INTEGER NOT NULL,  -- so that other inflections find it
    target_id INTEGER NOT NULL
);
CREATE INDEX binding_by_source ON binding (source_form);
CREATE INDEX binding_by_target ON binding (target_form);
CREATE INDEX binding_by_source_id ON binding (source_id);
CREATE INDEX binding_by_target_id ON binding (target_id);

CREATE TABLE forbidden (
    dictionary TEXT NOT NULL,
    lang TEXT NOT NULL,
    term TEXT NOT NULL,
    counterpart TEXT NOT NULL,  -- what the glossary lists it under, in the other language, or ''
    PRIMARY KEY (lang, term, counterpart, dictionary)
) WITHOUT ROWID;
