"""What the data is: `reading.py` checks or infers the one `Description` that all else reads."""
