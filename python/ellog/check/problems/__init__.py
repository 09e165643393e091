"""The check of a problem: its own reduction, to the cases that the certificate proves. Start at `problem.py`."""
