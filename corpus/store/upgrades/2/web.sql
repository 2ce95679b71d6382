CREATE TABLE web_links (
    engine TEXT NOT NULL,
    lang TEXT NOT NULL,
    phrase TEXT NOT NULL,
    time TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    senses TEXT NOT NULL,
    UNIQUE (engine, lang, phrase)
);

ALTER TABLE web_scores ADD COLUMN text TEXT NOT NULL DEFAULT '';
ALTER TABLE web_scores ADD COLUMN changed TEXT;
ALTER TABLE web_scores ADD COLUMN announced TEXT;
ALTER TABLE web_scores ADD COLUMN previous TEXT;
-- These stay in use, but the web was never asked to propose anything for them.
UPDATE web_scores SET time = '';
