"""What every layer needs, and no standard decides: translation, encodings, errors, geodesy, workers."""
