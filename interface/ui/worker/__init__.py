"""The process that does the page's long jobs, and runs the exercises. The server does neither."""
