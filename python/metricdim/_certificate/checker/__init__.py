"""Checks a certificate. This folder and VeriPB are all that a claim rests on.

It imports only the standard library and NumPy, and can be copied out of the package. Read
`definitions.py` for what is true of a graph, then `certificate.py` for what a folder must show.
"""
