"""The manual, served beside the page: the README and `docs` as plain HTML, which needs no script and no login."""
