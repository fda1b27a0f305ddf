"""The names of the files that go with the page. Light to import: planning needs it."""

WORKBOOK, MAP_LAYER = "design_floods.xlsx", "places.geojson"
