"""The names of the files that go with the page. Light to import: planning needs it."""

WORKBOOK = "design_floods.xlsx"
MAP_LAYER = "places.geojson"
