"""What a user has who installed it with only a C compiler: no formats library, and only NumPy."""

import os
import subprocess
import sys
import textwrap

PREAMBLE = """
import sys
for name in "shapely", "geopandas", "pandas", "pyproj", "matplotlib":
    sys.modules[name] = None  # so that importing it fails
import pickle, pytest, quickvis
assert not quickvis.HAS_FORMATS
square = {"type": "Polygon", "coordinates": [[(0, 0), (9, 0), (9, 9), (0, 9), (0, 0)]]}
"""


def run_bare(code):
    """scripts/python builds that variant, and names its folder."""
    environment = {**os.environ, "PYTHONPATH": os.environ["QUICKVIS_WITHOUT_FORMATS"]}
    script = PREAMBLE + textwrap.dedent(code)
    subprocess.run([sys.executable, "-c", script], env=environment, check=True)


def test_planar_maps_need_nothing_more():
    run_bare("""
        world = pickle.loads(pickle.dumps(quickvis.Map(square, walls=[(4, 0), (4, 4)])))
        walks = world.source((1, 0)).path([(7, 0)])
        assert walks.length.tolist() == [10]
        assert walks._repr_svg_().startswith("<svg")
    """)


def test_what_needs_more_says_what_to_install():
    run_bare("""
        with pytest.raises(ImportError, match="libjansson-dev"):
            quickvis.Map.read("map.wkt")
        with pytest.raises(ImportError, match="pip install shapely"):
            quickvis.Map(square).to_shapely()
        with pytest.raises(ImportError, match="pip install matplotlib"):
            quickvis.Map(square).plot()
    """)


def test_degrees_are_refused_with_the_way_out():
    run_bare("""
        named = {**square, "crs": {"properties": {"name": "EPSG:4326"}}}
        for area, lonlat in (square, True), (named, None):
            with pytest.raises(quickvis.Error, match="to_crs.*lonlat=False.*libproj-dev"):
                quickvis.Map(area, lonlat=lonlat)
        assert quickvis.Map(named, lonlat=False).area == 81
    """)
