import pytest


@pytest.fixture(autouse=True, scope="session")
def cache_of_the_session(tmp_path_factory):
    """Studies keep their finished solves on disk, and a test's do not belong among the user's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MEETPASS_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
