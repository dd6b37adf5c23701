import pytest

RIGHT = """
def normal_lod(background, sd):
    return background + 3 * sd

def concentration(density, volume, filter_area):
    return density * filter_area / (1000 * volume)
"""


@pytest.fixture
def lab(tmp_path):
    """A user's folder, holding `lab.py` with two right functions."""
    (tmp_path / "lab.py").write_text(RIGHT)
    return tmp_path
