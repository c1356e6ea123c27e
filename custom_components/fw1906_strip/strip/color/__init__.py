"""Colours: their forms, their blends, and the duties that show them."""
