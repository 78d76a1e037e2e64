import matplotlib
import pytest
import quickvis
from support import ROOM, WALL

matplotlib.use("agg")


@pytest.fixture(scope="session")
def world():
    return quickvis.Map(ROOM, walls=WALL)


@pytest.fixture(scope="session")
def source(world):
    return world.source((1, 0))
