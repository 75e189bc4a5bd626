"""Cataloguing knowledge that plugins share."""
