-- The user's own dictionaries. `source` is in the project's first language.
CREATE TABLE seeds (
    dictionary TEXT NOT NULL,
    source TEXT NOT NULL,
    target TEXT NOT NULL,
    source_form TEXT NOT NULL,  -- folded, for look-ups
    target_form TEXT NOT NULL,
    PRIMARY KEY (dictionary, source, target)
) WITHOUT ROWID;
CREATE INDEX seeds_by_source ON seeds (source_form);
CREATE INDEX seeds_by_target ON seeds (target_form);

-- Dictionaries between one of the project's languages and a third, to translate through.
CREATE TABLE pivots (
    dictionary TEXT NOT NULL,
    lang TEXT NOT NULL,
    term TEXT NOT NULL,
    pivot_lang TEXT NOT NULL,
    pivot TEXT NOT NULL,
    PRIMARY KEY (dictionary, term, pivot)
) WITHOUT ROWID;
