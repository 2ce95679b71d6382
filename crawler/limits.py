"""What a site may cost. Every figure here is stated in docs/crawling.md."""

MEGABYTE = 1024 * 1024

PAGE_BYTES = 10 * MEGABYTE  # as sent, and again once decompressed
LISTING_BYTES = 50 * MEGABYTE  # the sitemap protocol's own limit
PAGE_ELEMENTS = 100_000
EXTRACTION_SECONDS = 30
REDIRECTS = 10
URL_CHARACTERS = 2000
ARTICLE_PAGES = 30
LISTING_ENTRIES = 100_000  # twice the sitemap protocol's limit
SITEMAP_NESTING = 4
SECTIONS = 30  # of a home page
LISTINGS_A_RUN = 5000  # of one source
RETRIES = 2  # within a run
RETRY_AFTER_SECONDS = 120  # a site that asks for more is left until a later run
CRAWL_DELAY_SECONDS = 300
FAILURES_IN_A_ROW = 20  # then the source is left until the next run
BLOCKED_DAYS = 90  # for which a page behind a consent page or a bot check is tried again
WAITING_PAGES = 500_000  # of one source; its older listings wait until there is room
