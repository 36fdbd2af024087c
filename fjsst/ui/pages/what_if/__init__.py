"""The What if page: a schedule that the visitor changes by hand."""
