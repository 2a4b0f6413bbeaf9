"""Compile main.typ in the current folder, and leave main.pdf, or the error in main.log.

Typst keeps what it has laid out in a cache that cannot be emptied, so long jobs give each run a process.
"""

import os
from pathlib import Path

import typst

if __name__ == "__main__":
    try:
        # A fixed date makes the same source give the same bytes.
        typst.compile("main.typ", "main.pdf", root=".", pdf_tags=False, timestamp=0)
    except typst.TypstError as error:
        Path("main.log").write_text(error.diagnostic, encoding="utf-8")
    os._exit(0)  # freeing that cache piece by piece would only take time
