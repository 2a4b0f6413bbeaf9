"""Reading text files in any encoding, and writing files so that none is lost."""
