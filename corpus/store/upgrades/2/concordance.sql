-- Which documents hold a phrase; see corpus/store/concordance.py. Its rowid is a document's number.
CREATE VIRTUAL TABLE concordance USING fts5 (tokens, content = '', columnsize = 0);
