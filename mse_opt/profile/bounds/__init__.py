"""A lower bound for the whole wall, and a proposal for its joints and pads, from tables by height.

Each station is priced as if it had a schedule of its own. Start with `stepping`, the shortest path along the stations.
"""
