"""All that changes in a run: where the trains are, the state machines and the interlocking."""
