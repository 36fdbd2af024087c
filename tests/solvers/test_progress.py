from fjsst import load_sample, solve, validate


def test_progress_gives_the_best_schedule_of_its_moment():
    reports = []
    result = solve(load_sample("flexible-20x15"), "ts", iterations=5_000, progress=reports.append)
    schedules = [report.schedule for report in reports if report.schedule]
    for schedule in schedules:
        validate(schedule)
    makespans = [schedule.makespan for schedule in schedules]
    assert makespans == sorted(makespans, reverse=True)
    assert schedules[-1] == result.schedule
