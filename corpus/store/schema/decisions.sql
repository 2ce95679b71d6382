-- Every decision ever made, so that undo is exact. The latest row of a pair that is not undone
-- is the one in force. `source` is in the project's first language.
CREATE TABLE decisions (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    action INTEGER NOT NULL,  -- rows made together, as by a correction, are undone together
    source TEXT NOT NULL,
    target TEXT NOT NULL,
    source_form TEXT NOT NULL,
    target_form TEXT NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('accepted', 'rejected')),
    made TEXT NOT NULL,
    undone INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX decisions_by_source ON decisions (source_form, target_form);
CREATE INDEX decisions_by_target ON decisions (target_form);
CREATE INDEX decisions_by_action ON decisions (action);

CREATE VIEW verdicts AS
SELECT source, target, source_form, target_form, state, made, number FROM decisions AS this
WHERE number = (
    SELECT max(number) FROM decisions
    WHERE source_form = this.source_form AND target_form = this.target_form AND NOT undone
);

-- Terms that a person has said are not terms. Its actions are numbered with those of `decisions`.
CREATE TABLE ignorings (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    action INTEGER NOT NULL,
    lang TEXT NOT NULL,
    term TEXT NOT NULL,
    form TEXT NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('ignored', 'restored')),
    made TEXT NOT NULL,
    undone INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX ignorings_by_form ON ignorings (lang, form);
CREATE INDEX ignorings_by_action ON ignorings (action);

CREATE VIEW ignored AS
SELECT lang, term, form, made, action, number FROM ignorings AS this
WHERE state = 'ignored' AND number = (
    SELECT max(number) FROM ignorings WHERE lang = this.lang AND form = this.form AND NOT undone
);
