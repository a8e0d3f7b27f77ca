"""The page in the browser: a thin door to the same calls as the command line, with no engineering of its own.

The browser holds the text of the wall file, and sends it with each job. A job runs in a lane, which is a process of its
own, on a folder that holds only that wall and the uploaded files. Start reading at `routes.py`; the page is in `page/`.
"""
