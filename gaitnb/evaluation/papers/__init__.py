"""Scoring that only one paper's chapter uses. ``gaitnb.evaluation`` offers its public names."""
