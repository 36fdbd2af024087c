from playwright.sync_api import expect

ORDERS = "Order,Article,Qty,Customer,Priority\nPO-1,Hinge,{},Acme,1\nPO-2,Latch,6,Bolt & Co,2\n"
ROUTINGS = """Article,Step,Work centre,Time (min)
Hinge,10,Press,2
Hinge,20,Tumbler,1
Latch,10,Tumbler,3
"""


def test_questions_are_answered_and_the_mapping_serves_next_week(app, visitor, server, tmp_path):
    def written(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    routings = written("routings.csv", ROUTINGS)
    app.open(sample="tiny").upload([written("week 9.csv", ORDERS.format(10)), routings])
    question = app.widget("question")
    expect(question).to_contain_text("for one piece, or for all of them?")
    expect(question).to_contain_text("20 min on Press")
    expect(app.widget("cells")).to_contain_text("Bolt & Co")
    assert len(app.bars()) == 6  # the sample's, since nothing is solved yet
    app.press("For one piece: multiply by the quantity")
    expect(question).to_contain_text("Which way does 'Priority' count?")
    app.press("1 is the most important")
    expect(app.widget("first_job")).to_contain_text("PO-1: 20 min on Press → 10 min on Tumbler")
    mapping = written("mapping.json", app.download("Save mapping").decode())
    app.press("Open")
    assert sorted(round(bar.end - bar.start) for bar in app.bars()) == [10, 18, 20]
    expect(app.widget("upload").get_by_role("button", name="Add files")).to_be_visible()

    later = visitor(server).open(sample="tiny")
    later.upload([written("week 10.csv", ORDERS.format(25)), routings, mapping])
    expect(later.widget("understood")).to_contain_text("2 jobs, 3 operations")
    expect(later.widget("question")).to_have_count(0)
    assert sorted(round(bar.end - bar.start) for bar in later.bars()) == [18, 25, 50]
