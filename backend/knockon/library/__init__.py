"""Knockon from Python: plain JSON values in and out."""
