"""The Replay page: a tabu search, one iteration at a time."""
