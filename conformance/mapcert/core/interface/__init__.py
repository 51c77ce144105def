"""What a standard offers, and how the installed ones are found."""
