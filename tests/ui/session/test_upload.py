from fjsst.io import File
from fjsst.ui.session.upload import Upload

PLAN = File("plan.csv", b"Product,Step,Machine,Time\nA,1,Saw,3\nB,1,Saw,4")
ORDERS = File("orders.csv", b"Order,Product,Due\n7,A,9")


def test_further_files_join_the_shop_in_hand_but_another_shop_does_not():
    for first, second in ((PLAN, ORDERS), (ORDERS, PLAN)):
        joined = Upload((first,)).with_files([second])
        assert [job.name for job in joined.reading.instance.jobs] == ["7"]
    next_week = joined.with_files([ORDERS._replace(data=ORDERS.data.replace(b"7", b"8"))])
    assert [job.name for job in next_week.reading.instance.jobs] == ["8"]
    for other in (
        PLAN._replace(name="other.csv"),
        File("a.fjs", b"1 1 1\n1 1 1 3"),
        File("x", b"?"),
    ):
        assert joined.with_files([other]) is None
        assert Upload((PLAN,)).with_files([other]) is None
