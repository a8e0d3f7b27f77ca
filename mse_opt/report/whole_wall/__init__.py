"""What is handed in for a whole wall: its elevation, its takeoff and estimate, and its margins.

Start with `whole_report`. `elevation` draws any length of the wall, and `elevation_sheets` breaks it over sheets.
"""
