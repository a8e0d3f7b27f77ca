"""What may be built along a profile: where joints may fall, the grid of courses, and the sections that result.

Start with `wall_space`.
"""
