"""Workbooks of each format as grids, and the writing of .xlsx."""
