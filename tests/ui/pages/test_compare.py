from tests.ui.driving import settled, visit


def test_where_the_papers_algorithms_do_not_serve_each_objective_gets_a_run():
    app = settled(visit("pages/5_Compare.py", sample="week", iterations=50))
    assert app.button("run_three").label == "Run for 2 objectives"
    runs = [entry.result.settings for entry in app.session_state["workspace"].entries]
    assert [(run.algorithm, run.objective) for run in runs] == [
        ("memetic", ("makespan",)),
        ("memetic", ("tardiness",)),
    ]
    assert "**Convergence: tardiness**" in [text.value for text in app.markdown]
