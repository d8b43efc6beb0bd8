"""The collector's setting belongs to the program that uses the library."""

import gc

import pytest

from meetpass.model.collecting import seldom_collecting


def test_the_setting_comes_back_when_the_outermost_work_ends_even_by_an_error():
    usual = gc.get_threshold()
    with pytest.raises(KeyError), seldom_collecting:  # noqa: PT012
        with seldom_collecting:
            pass
        assert gc.get_threshold()[0] > usual[0]
        raise KeyError
    assert gc.get_threshold() == usual
