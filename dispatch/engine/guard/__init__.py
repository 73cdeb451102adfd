"""The guard: could every train still finish?"""
