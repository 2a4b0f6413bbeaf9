"""Sheets that were filled in and handed in as PDFs."""
