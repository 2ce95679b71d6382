CREATE TABLE crawl_sources (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    url TEXT NOT NULL,
    lang TEXT NOT NULL,
    attempted TEXT,
    succeeded TEXT,
    failure TEXT NOT NULL DEFAULT '',  -- why the last attempt could not read the source
    newest TEXT,  -- day of the newest stored article, or of storing one without a date
    resting_until TEXT,  -- from a long Retry-After
    -- The last walk through the listings that reached its end: the first day it asked for
    -- ('' for none), and the highest page number then known.
    walked_since TEXT,
    walked_pages INTEGER NOT NULL DEFAULT 0,
    reviewed INTEGER NOT NULL DEFAULT 0,  -- no obstacle is left among its documents
    UNIQUE (url, lang)
);

-- Feeds, sitemaps and index pages. A row is written together with the pages that it lists, so
-- an unchanged listing never hides one.
CREATE TABLE crawl_listings (
    source INTEGER NOT NULL,
    url TEXT NOT NULL,
    etag TEXT NOT NULL,
    modified TEXT NOT NULL,
    digest TEXT NOT NULL,
    lastmod TEXT NOT NULL,  -- as its sitemap index gave it
    read TEXT NOT NULL,
    outline TEXT NOT NULL,  -- JSON: its kind, and what it leads to
    PRIMARY KEY (source, url)
);

CREATE TABLE crawl_pages (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    source INTEGER NOT NULL,
    url TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'waiting',  -- then 'stored' or 'rejected'
    outcome TEXT NOT NULL DEFAULT '',  -- the document's id, or the reason for rejecting it
    failures INTEGER NOT NULL DEFAULT 0,
    revisions INTEGER NOT NULL DEFAULT 0,  -- how often its feed has called it updated
    found TEXT NOT NULL,
    recency TEXT NOT NULL,  -- the day by which it is queued
    earliest TEXT NOT NULL,  -- bounds on its day of publication
    latest TEXT NOT NULL,
    published TEXT NOT NULL,
    updated TEXT NOT NULL,
    alternates TEXT NOT NULL,  -- one URL a line
    guid TEXT NOT NULL DEFAULT '',  -- as its listing gave them
    title TEXT NOT NULL DEFAULT '',
    read_at TEXT NOT NULL DEFAULT '',  -- where its text was read, if the document has another id
    doubt TEXT NOT NULL DEFAULT '',  -- the digest of its text, if nothing marked that as an article
    UNIQUE (url, source)
);
CREATE INDEX crawl_pages_by_state ON crawl_pages (source, state);
CREATE INDEX crawl_pages_by_guid ON crawl_pages (guid) WHERE guid != '';
CREATE INDEX crawl_pages_by_alias ON crawl_pages (outcome) WHERE state = 'stored' AND outcome != url;
CREATE INDEX crawl_pages_by_doubt ON crawl_pages (doubt) WHERE doubt != '';
