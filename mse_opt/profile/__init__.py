"""The cheapest whole wall along a profile: its pad steps, its segments, and a length and a schedule for each.

Start with `whole_design`. `space/` says what may be built, `bounds/` where the joints should go and what no wall can
beat, and `segments/` designs and checks what lies between two joints.
"""
