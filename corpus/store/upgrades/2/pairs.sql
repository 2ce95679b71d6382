-- Finds the texts that a new one may translate; see clir/document_alignment/retrieval.py.
CREATE TABLE profiles (
    lang TEXT NOT NULL,  -- of the texts
    feature INTEGER NOT NULL,
    texts BLOB NOT NULL,  -- numbers and weights of those in which it weighs most
    PRIMARY KEY (lang, feature)
);
