"""Dates and counts as people say them."""

from datetime import datetime

from trainer.progress.review.wording import counted

__all__ = ["counted", "day_and_time"]


def day_and_time(moment: datetime, now: datetime | None = None) -> str:
    now = now or datetime.now().astimezone()
    local = moment.astimezone(now.tzinfo)
    days_ago = (now.date() - local.date()).days
    date = f"{local.day} {local:%b}" + ("" if local.year == now.year else f" {local.year}")
    return f"{ {0: 'Today', 1: 'Yesterday'}.get(days_ago, date) }, {local:%H:%M}"
