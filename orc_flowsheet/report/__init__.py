"""The result snapshot, and its tables, plots and pages."""
