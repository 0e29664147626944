"""Certificates: `writer` makes one, `checker` checks one, and `api` hands it the caller's graph."""
