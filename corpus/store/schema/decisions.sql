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
