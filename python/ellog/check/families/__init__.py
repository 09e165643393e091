"""The check of an answer over the rationals, or with infinitely many solutions. Start at `answer.py`."""
