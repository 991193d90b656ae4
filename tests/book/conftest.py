import pytest

from booktools import BookError


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """A fault in the book names its own place, so a traceback through our tools would be noise."""
    try:
        return (yield)
    except BookError as error:
        message = str(error)
    pytest.fail(message, pytrace=False)
