"""What has happened since a plan was made: the time now, and the changes to the shop."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from fjsst.explain import shop_edits
from fjsst.model import InputError, Instance, Schedule, carry_over, freeze
from fjsst.model.clock import moment_text
from fjsst.model.times import Time


class ShopChange(NamedTuple):
    text: str
    apply: Callable[[Instance], Instance]


class Replanning:
    """`preview` is `plan` in the changed shop, with its machines and orders as they were.

    A change that is refused raises InputError, and leaves all as it was. Changes go by names and
    are made anew when now moves, since that decides how much of an order can be cancelled.
    """

    def __init__(self, plan: Schedule) -> None:
        self.plan = self.preview = plan
        self.now: Time = plan.instance.to_time(plan.instance.now_ticks)
        self.changes: Sequence[ShopChange] = ()

    @property
    def shop(self) -> Instance:
        return self.preview.instance

    def follow(self, plan: Schedule) -> None:
        """Make the same changes to another plan of the same shop."""
        self._take(plan, self.now, self.changes)

    def set_now(self, now: Time) -> None:
        self._take(self.plan, now, self.changes)

    def take_back(self, change: ShopChange) -> None:
        self._take(self.plan, self.now, [other for other in self.changes if other is not change])

    def mark_down(self, machine: int, start: Time, end: Time) -> None:
        shop = self.shop
        name = shop.machines[machine]
        begins, ends = (moment_text(shop, round(time * shop.scale)) for time in (start, end))
        if end <= start:
            raise InputError(f"{name} would be down from {begins} to {ends}. Give a later end.")
        self._add(
            f"{name} is down from {begins} to {ends}",
            lambda shop: shop_edits.mark_down(shop, machine, start, end),
        )

    def add_order(self, like: str, name: str, due: Time | None, weight: float, size: float) -> None:
        """One with the route of the job `like`, whose durations are `size` times as long."""

        def added(shop: Instance) -> Instance:
            original = _job(shop, like)
            shop = shop_edits.duplicate_job(
                shop,
                original,
                name.strip(),
                release=shop.to_time(shop.now_ticks),
                due=due,
                weight=weight,
            )
            *others, job = shop.jobs
            route = [
                replace(op, durations={m: round(t * size, 2) for m, t in op.durations.items()})
                for op in job.operations
            ]
            return (
                shop if size == 1 else shop.replace(jobs=[*others, replace(job, operations=route)])
            )

        self._add(f"New order {added(self.shop).jobs[-1].name}, like {like}", added)

    def cancel(self, name: str) -> None:
        if self.shop.frozen_start[self.shop.job_start[_job(self.shop, name) + 1] - 1] >= 0:
            raise InputError(f"Every step of {name} has started, so nothing is left to cancel.")
        self._add(
            f"{name} is cancelled", lambda shop: shop_edits.cancel_job(shop, _job(shop, name))
        )

    def lock(self, operation: int, machine: int | None) -> None:
        """`operation` is one of `shop`. With None for the machine, it is free again."""
        label, step = self.shop.labels[operation], self.shop.step_of.item(operation)
        name = self.shop.jobs[self.shop.job_of[operation]].name

        def locked(shop: Instance) -> Instance:
            job = _job(shop, name)
            if step >= len(shop.jobs[job].operations):
                raise InputError(f"{label} would be gone. Take back its lock first.")
            return shop_edits.lock_operation(shop, shop.job_start.item(job) + step, machine)

        state = "unlocked" if machine is None else f"locked to {self.shop.machines[machine]}"
        self._add(f"{label} is {state}", locked)

    def _add(self, text: str, apply: Callable[[Instance], Instance]) -> None:
        self._take(self.plan, self.now, [*self.changes, ShopChange(text, apply)])

    def _take(self, plan: Schedule, now: Time, changes: Sequence[ShopChange]) -> None:
        shop = plan.instance
        if now != shop.to_time(shop.now_ticks):
            shop = freeze(shop, plan, now) if now else shop.replace(frozen=None)
        for change in changes:
            shop = change.apply(shop)
        self.preview = carry_over(plan, shop)
        self.plan, self.now, self.changes = plan, now, changes


def _job(shop: Instance, name: str) -> int:
    names = [job.name for job in shop.jobs]
    if name not in names:
        raise InputError(f"A change needs the order {name}, which would be gone. Take that back.")
    return names.index(name)
