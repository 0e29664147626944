"""Files and objects to graphs.

Bytes become text in `source`, and text becomes cells in `tables`. A reader in `formats` collects a
`Graph` through `builder`. `objects` takes the graphs of other libraries.
"""
