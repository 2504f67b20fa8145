"""The battery: its tests, where their values come from, and its report."""
