import pytest
from serving import serving


@pytest.fixture(scope="package")
def server():
    with serving() as started:
        yield started


@pytest.fixture
def wall(server):
    return server.ask("opening")["wall"]
