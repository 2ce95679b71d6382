ALTER TABLE crawl_sources ADD COLUMN reviewed INTEGER NOT NULL DEFAULT 0;

ALTER TABLE crawl_pages ADD COLUMN guid TEXT NOT NULL DEFAULT '';
ALTER TABLE crawl_pages ADD COLUMN title TEXT NOT NULL DEFAULT '';
ALTER TABLE crawl_pages ADD COLUMN read_at TEXT NOT NULL DEFAULT '';
ALTER TABLE crawl_pages ADD COLUMN doubt TEXT NOT NULL DEFAULT '';
CREATE INDEX crawl_pages_by_guid ON crawl_pages (guid) WHERE guid != '';
CREATE INDEX crawl_pages_by_alias ON crawl_pages (outcome) WHERE state = 'stored' AND outcome != url;
CREATE INDEX crawl_pages_by_doubt ON crawl_pages (doubt) WHERE doubt != '';
