"""The cache: a result is used again only for the code, the settings and the data that made it."""
