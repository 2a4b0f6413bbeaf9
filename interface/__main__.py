"""`python -m varisheet`, for where the `varisheet` command is not on the path."""

from varisheet.cli import main

main()
