"""Compares winppd with Windows' own PostScript driver. docs/conformance.md gives the method."""
