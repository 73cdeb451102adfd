"""The search for better orders, on lines and on DISPLIB problems alike."""
