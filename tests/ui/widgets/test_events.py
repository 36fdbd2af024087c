from fjsst.ui.widgets.events import Inbox


def test_each_event_is_handled_once_in_order_unless_its_instance_has_gone():
    inbox, handled = Inbox(), []

    def deliver(sender, *numbers, subject="shop"):
        events = [{"type": "move", "number": n, "subject": subject} for n in numbers]
        handlers = {"move": lambda event: handled.append(f"{sender}{event['number']}")}
        inbox.receive({"sender": sender, "events": events}, "shop", handlers)

    deliver("a", 1)
    deliver("a", 1, 2, 3)
    deliver("a", 2, 3)
    deliver("a", 4, subject="earlier shop")
    assert inbox == Inbox("a", 4)
    deliver("b", 1)  # a new chart in the old one's place
    assert handled == ["a1", "a2", "a3", "b1"]
