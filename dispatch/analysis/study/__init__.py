"""`dispatch study`: many random days, summed up."""
