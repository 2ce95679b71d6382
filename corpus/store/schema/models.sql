-- Learned arrays, in NumPy's own format. All can be learned again.
CREATE TABLE models (name TEXT PRIMARY KEY, arrays BLOB NOT NULL);
