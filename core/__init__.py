"""Pension Desk without a window.

`core.api` is the public API. Every other module is private and may change in any release.
"""

__version__ = "0.1.0"
