"""`dispatch optimize`: better orders of trains, for a line or a DISPLIB problem."""
