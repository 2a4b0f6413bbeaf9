"""Running LaTeX and Typst, and splitting and joining their PDFs."""
