"""Timestamps as forms and course systems write them, and the deadline."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.words import header_key
from varisheet.grader.submissions.date_words import month_in, with_am_or_pm

DATE_ORDERS = ("dmy", "mdy")

Stamp = dict[str, datetime]
"""The moment under each date order that can read it. Empty if the text is no timestamp."""

_WEST = {-8: "pst", -7: "pdt mst", -6: "mdt cst", -5: "cdt est", -4: "edt"}
_EAST = {0: "z ut utc gmt wet", 1: "cet sec mez bst west", 2: "cest selc mesz eet", 3: "eest msk"}
_ZONES = {name: hours for hours, names in (_WEST | _EAST).items() for name in names.split()}
_CLOCK = re.compile(
    r"""(?:^|[ T,]) (?P<hour>\d{1,2})
    (?: : | [ ]?h[ ]? | \.(?=\d\d(?:\.\d\d)?(?:[ ][^\d]|$)) )      # 9:05, 9 h 05 or 9.05, but not 1.04.2026
    (?P<minute>\d\d)
    (?: [:.](?P<second>\d\d) (?:[.,]\d+)? )?                        # :30.250
    [ ]? (?: (?P<half>[ap])\.?[ ]?m\b\.? | (?P<czech_half>dop|odp)\.? )?  # PM, p. m., odp.
    [ ]? (?P<zone>[^\W\d]{1,5})?                                    # CET
    [ ]? (?: (?P<sign>[-+]) (?P<hours>\d{1,2}) (?::?(?P<minutes>\d\d))? )? $  # +2, -05:00""",
    re.IGNORECASE | re.VERBOSE,
)
_SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")
_UNIX = re.compile(r"[12][0-9]{9}(?:[0-9]{3})?")
_COMPACT = re.compile(r"20[0-9]{6}T[0-9]{4}")
_SERIAL_START = datetime(1899, 12, 30)


def read_stamp(text: str) -> Stamp:
    text = _tidied(text)
    try:
        if _UNIX.fullmatch(text):
            return dict.fromkeys(DATE_ORDERS, datetime.fromtimestamp(int(text[:10]), UTC))
        if _COMPACT.match(text):
            return dict.fromkeys(DATE_ORDERS, datetime.fromisoformat(text))
        if _SERIAL.fullmatch(text):  # a spreadsheet's count of days, with the format lost
            seconds = round(float(text.replace(",", ".")) * 86400)
            return dict.fromkeys(DATE_ORDERS, _SERIAL_START + timedelta(seconds=seconds))
        clock = _clock_in(text)
        day_text, moment = (text[: clock.start()], _time_of_day(clock)) if clock else (text, time())
    except ValueError:
        return {}
    stamp = {}
    for order, (year, month, day) in _days(day_text).items():
        try:
            if 1990 < (year := year + 2000 if year < 100 else year) < 2200:
                stamp[order] = datetime.combine(datetime(year, month, day), moment)
        except (ValueError, OverflowError):
            continue
    return stamp


def is_timestamp(text: str) -> bool:
    """Tell whether a text is a date with a time of day, and not just numbers that could be one."""
    return bool(re.search("[0-9] ?[:.h] ?[0-9]{2}", text) and _clock_in(_tidied(text)) and read_stamp(text))


def _tidied(text: str) -> str:
    plain = re.sub(r"(?<=[0-9]) \([^()]*\)$", "", text[:100]).replace("−", "-")
    return with_am_or_pm(" ".join(plain.split()), _ZONES)


def proven_order(stamps: Iterable[Stamp]) -> str | None:
    """Return the date order that some of a column's dates need, if the others allow it."""
    needed = {order for stamp in stamps if len(stamp) == 1 for order in stamp}
    return needed.pop() if len(needed) == 1 else None


def settle(stamp: Stamp, order: str | None) -> Stamp:
    """Give both orders the same moment, unless the doubt between them remains."""
    if order in stamp or len(stamp) == 1:
        return dict.fromkeys(DATE_ORDERS, stamp.get(order or "") or next(iter(stamp.values())))
    return stamp


@dataclass(frozen=True)
class Clock:
    """The zone that times are compared in, and the deadline."""

    zone: tzinfo | None
    deadline: datetime | None

    def local(self, moment: datetime) -> datetime:
        """Convert a moment to the clock's zone and drop the zone. With none set, it stays as written."""
        return (moment.astimezone(self.zone) if self.zone and moment.tzinfo else moment).replace(tzinfo=None)

    def days_late(self, moment: datetime | None) -> int:
        """Count the days begun since the deadline: 0 for work on time, and 1 for a minute after it."""
        if not (moment and self.deadline):
            return 0
        return max(0, math.ceil((self.local(moment) - self.local(self.deadline)) / timedelta(days=1)))

    def extended(self, extensions: Iterable[datetime]) -> "Clock":
        """Return the clock of a student who has extensions. They never bring the deadline forward."""
        return Clock(self.zone, self.deadline and max([self.deadline, *extensions], key=self.local))


def read_clock(deadline: str | None, date_order: str | None, zone_name: str | None) -> Clock:
    if date_order not in (None, *DATE_ORDERS):
        raise InputError("submissions.unknown_date_order", order=date_order)
    try:
        zone = ZoneInfo(zone_name) if zone_name else None
    except (KeyError, ValueError, OSError):
        raise InputError("submissions.unknown_zone", zone=zone_name) from None
    if deadline is None:
        return Clock(zone, None)
    moments = set(settle(read_stamp(deadline), date_order).values())
    if not moments:
        raise InputError("submissions.deadline_unreadable", deadline=deadline)
    if len(moments) > 1:
        raise InputError("submissions.deadline_in_doubt", deadline=deadline)
    moment = moments.pop()
    if not _clock_in(" ".join(deadline.split())):
        moment = datetime.combine(moment, time.max)
    return Clock(zone or moment.tzinfo, moment)


def _clock_in(text: str) -> re.Match[str] | None:
    clock = _CLOCK.search(text)
    return clock if clock and clock.start() else None


def _time_of_day(clock: re.Match[str]) -> time:
    hour = int(clock["hour"])
    if half := (clock["half"] or clock["czech_half"] or "").lower():
        hour = hour % 12 + (12 if half in ("p", "odp") else 0)
    zone = None
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        zone = timezone(-offset if clock["sign"] == "-" else offset)
    elif (hours := _ZONES.get(header_key(clock["zone"] or ""))) is not None:
        zone = timezone(timedelta(hours=hours))
    if (hour, clock["minute"]) == (24, "00"):
        return time.max.replace(tzinfo=zone)
    return time(hour, int(clock["minute"]), int(clock["second"] or 0), tzinfo=zone)


def _days(text: str) -> dict[str, tuple[int, int, int]]:
    """Read the year, month and day under each date order."""
    written = re.findall(r"[0-9]+", text)
    numbers = list(map(int, written))
    if len(numbers) == 2 and (month := month_in(text)):
        day, year = numbers[::-1] if len(written[0]) == 4 else numbers
        return dict.fromkeys(DATE_ORDERS, (year, month, day))
    if len(numbers) != 3 or month_in(text):
        return {}
    first, second, third = numbers
    if len(written[0]) == 4:
        return dict.fromkeys(DATE_ORDERS, (first, second, third))
    if "." in text:
        return dict.fromkeys(DATE_ORDERS, (third, second, first))
    return {"dmy": (third, second, first), "mdy": (third, first, second)}
