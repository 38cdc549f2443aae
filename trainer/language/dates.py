"""Dates, times and lengths of time as people say them."""

from datetime import date, datetime

from trainer.language.messages import N_, _

_MONTHS = (
    *(N_("Jan"), N_("Feb"), N_("Mar"), N_("Apr"), N_("May"), N_("Jun")),
    *(N_("Jul"), N_("Aug"), N_("Sep"), N_("Oct"), N_("Nov"), N_("Dec")),
)


def day(when: date) -> str:
    return _("{day} {month}", day=when.day, month=_month(when))


def day_and_year(when: date) -> str:
    return _("{day} {month} {year}", day=when.day, month=_month(when), year=when.year)


def month_and_year(when: date) -> str:
    return _("{month} {year}", month=_month(when), year=when.year)


def moment(when: datetime) -> str:
    """In full, on this computer's clock."""
    local = when.astimezone()
    return _("{date}, {time}", date=day_and_year(local), time=_time(local))


def day_and_time(when: datetime, now: datetime | None = None) -> str:
    """As briefly as is clear today."""
    now = now or datetime.now().astimezone()
    local = when.astimezone(now.tzinfo)
    days_ago = (now.date() - local.date()).days
    if days_ago == 0:
        return _("Today, {time}", time=_time(local))
    if days_ago == 1:
        return _("Yesterday, {time}", time=_time(local))
    return _(
        "{date}, {time}",
        date=day(local) if local.year == now.year else day_and_year(local),
        time=_time(local),
    )


def duration(seconds: float) -> str:
    if round(seconds) < 60:
        return _("{seconds} s", seconds=round(seconds))
    hours, minutes = divmod(round(seconds / 60), 60)
    if hours:
        return _("{hours} h {minutes} min", hours=hours, minutes=minutes)
    return _("{minutes} min", minutes=minutes)


def _month(when: date) -> str:
    return _(_MONTHS[when.month - 1])


def _time(when: datetime) -> str:
    return _("{hour:02}:{minute:02}", hour=when.hour, minute=when.minute)
