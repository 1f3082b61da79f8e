"""Holds the stand-in for Boolean functions."""
