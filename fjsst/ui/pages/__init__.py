"""A module or package per page, each with a function `show`."""
