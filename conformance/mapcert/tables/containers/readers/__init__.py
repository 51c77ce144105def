"""One module a container, each with `read(request)`, which yields batches of rows."""
