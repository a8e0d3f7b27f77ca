"""One segment: its best length and schedule, its check at every station, and its takeoff.

Start with `segment_search`, which runs the search of a single section on a table that all its sections share.
"""
