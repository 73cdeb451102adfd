"""`dispatch capacity`: how full a line is, and how much more it could take."""
