"""From exercises, a sheet file and a roster to the record and the PDFs."""
