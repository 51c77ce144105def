"""What production had to assume, because the tables and the survey do not say it."""

from collections import defaultdict

from mapcert.support.i18n import Message, messages

_ = messages(__name__)

SAMPLE_ORDER = _("the samples were taken to run from the track's start to its end")
TRACK_KIND = _("no 轨道特性: a track between two boundaries became a main track, and any other a siding")
NO_NEIGHBOUR = _("no 相邻车站编号: the boundary names no neighbour")
SIGNAL_DIRECTION = _("no 方向: a signal named X… faces down, one named S… up, and any other neither way")
BALISE_KIND = _("no 类型: the balise is physical")
ORIENTATION = _("no 方向, and no second balise: the group runs with rising positions")
GROUP_SIZE = _("no 组内数量: the group has as many balises as the table has rows for it")
NO_TELEGRAM = _("no 报文: the virtual balise has no telegram")
NO_EXIT_BALISE = _("no exit balise was given")
NO_EXIT_SIGNAL = _("its track has no single exit signal for a direction, which was left empty")
ENTRY_TYPE = _("no number under 类型: kinds of other data were numbered from 1")


class Defaults(defaultdict[Message, list[str]]):
    """The names of the things that each was used for."""

    def __init__(self) -> None:
        super().__init__(list)
