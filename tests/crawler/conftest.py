from contextlib import closing

import pytest

from tests.crawler.site import Site


@pytest.fixture
def site():
    with closing(Site()) as served:
        yield served


@pytest.fixture
def other_site():
    with closing(Site()) as served:
        yield served
