"""A whole wall: its grades by station, the keys of `[profile]`, and what its design found.

Start with `profile_keys`. Stations and elevations are in metres, and amounts are for the whole length.
"""
