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
