import functools

import pytest

from tests.engines.morph.made_up import layer_in


@pytest.fixture
def layer(tmp_path):
    """Writes notes to an analysis, and gives the layer that plays them."""
    return functools.partial(layer_in, tmp_path)
