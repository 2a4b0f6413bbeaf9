"""The local web page: a second door to the jobs that the commands run."""
