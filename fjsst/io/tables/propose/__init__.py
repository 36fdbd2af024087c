"""The first step of reading: propose the role of every table and column, or ask."""
