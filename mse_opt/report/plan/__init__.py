"""A standard plan, as a document with a row for each layer or as one drawing sheet for each loading.

Start with `plan_report` or with `plan_sheets`.
"""
