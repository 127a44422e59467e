"""Grade a class: intake, then running on nbval, scoring and reports."""
