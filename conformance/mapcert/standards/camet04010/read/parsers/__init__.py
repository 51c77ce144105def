"""Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand."""
