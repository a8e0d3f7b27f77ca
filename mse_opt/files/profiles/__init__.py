"""The grades of a whole wall, from a table or a LandXML file, and its ranges of stations.

Start with `profile_file`. `grade_table` and `landxml` each give named lines in the file's own units.
"""
