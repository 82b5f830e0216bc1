"""Expressions as data. Nothing that a user wrote is ever run as code."""
