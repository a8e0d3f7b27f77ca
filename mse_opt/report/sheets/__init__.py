"""Drawing sheets of 11 × 17 in or A3: lines and lettering on paper, which the PDF, SVG and DXF writers all take.

Start with `canvas`. `border` adds the frame and the title block, and `lettering` sets paragraphs and tables.
"""
