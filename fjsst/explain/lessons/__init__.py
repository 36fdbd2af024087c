"""What the lessons compute: example schedules, cases of Theorem 1, tenures and exercises."""
