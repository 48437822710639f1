"""The drawing engine: a sheet records marks, which become an SVG or a PNG."""
