"""The shortest walk until a point is in sight: exact paths, views, cover and tours.

>>> import quickvis
>>> room = [(0, 0), (10, 0), (10, 10), (0, 10)]
>>> world = quickvis.Map(room, walls=[(4, 0), (4, 4)])
>>> source = world.source((1, 0))
>>> source.path((7, 0)).points.tolist()
[[1.0, 0.0], [4.0, 4.0], [7.0, 0.0]]
>>> source.see([(2, 9), (8, 4), (20, 20)]).length
array([ 0.,  4., nan])
"""

from . import _core
from ._errors import Error, MapWarning
from ._fields import Field
from ._files import HAS_FORMATS
from ._map import Map
from ._sensors import Sensor
from ._sources import Source, Target
from ._tours import Stop, Tour
from ._views import View, Views
from ._walks import Walk, Walks

__version__: str = _core.VERSION

__all__ = [
    "HAS_FORMATS",
    "Error",
    "Field",
    "Map",
    "MapWarning",
    "Sensor",
    "Source",
    "Stop",
    "Target",
    "Tour",
    "View",
    "Views",
    "Walk",
    "Walks",
]
