"""From the paths that a user names to a delivery, and the standard that it follows."""
