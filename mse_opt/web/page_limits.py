"""Limits on what the page may ask, beside those on any file. Larger work is for the command line."""

from mse_opt.files.limits import MEGABYTE

REQUEST_BYTES = 3 * MEGABYTE
UPLOAD_BYTES = 50 * MEGABYTE
ALL_UPLOADS_BYTES = 250 * MEGABYTE
FILES = 20
CHANGES = 200
STUDY_INPUTS, STUDY_CASES = 2, 400
COMPARED_OPTIONS = 5
CONNECTIONS = 100
# In each lane.
WAITING_JOBS, KEPT_JOBS = 8, 40
