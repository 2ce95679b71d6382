"""The remote engines, one module each."""

from crawler.search.engines.base import Api
from crawler.search.engines.brave import Brave
from crawler.search.engines.elasticsearch import Elasticsearch
from crawler.search.engines.mediawiki import MediaWiki
from crawler.search.engines.searxng import SearXng

APIS: dict[str, type[Api]] = {
    "mediawiki": MediaWiki,
    "searxng": SearXng,
    "elasticsearch": Elasticsearch,
    "opensearch": Elasticsearch,
    "brave": Brave,
}
