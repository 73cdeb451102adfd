"""Everything that runs the engine many times."""
