"""`dispatch verify`: can a policy bring trains to a standstill?"""
