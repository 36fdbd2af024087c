"""The templates of HTML tables and offline pages."""

from functools import cache

import jinja2

from fjsst import web
from fjsst._version import __version__
from fjsst.plots import theme


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fjsst.plots"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"installer": web.installer, "theme": theme, "version": __version__}
    return environment
