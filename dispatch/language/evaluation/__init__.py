"""The value of a checked term in a scene, and the reasons for it."""
