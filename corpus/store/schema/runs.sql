-- The latest crawls and updates.
CREATE TABLE runs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    command TEXT NOT NULL,
    started TEXT NOT NULL,
    finished TEXT,
    outcome TEXT NOT NULL DEFAULT 'running',
    counts TEXT NOT NULL DEFAULT '{}',  -- JSON, as are the next two
    failures TEXT NOT NULL DEFAULT '[]',
    seconds TEXT NOT NULL DEFAULT '{}'
);
