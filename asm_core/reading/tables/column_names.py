"""What column names usually mean."""

from __future__ import annotations

import re
from collections.abc import Sequence

_SOURCES = ("source", "src", "from", "influencer", "sender", "ego", "origin", "start", "subject")
_TARGETS = (
    *("target", "tgt", "trg", "dst", "dest", "destination", "to", "influenced", "influencee"),
    *("receiver", "recipient", "alter", "sink", "end", "object"),
)
_FILLER = re.compile(r"^(node|vertex|user|id)(?=.)|(?<=.)(node|vertex|user|name|label)?(id)?$")
_NODE = re.compile(
    r"(node|vertex|id|user|person|people|name|label|friend|contact|customer|member|actor|author"
    r"|account|employee|colleague|character|gene|protein|follower|followee|followed|follows"
    r"|following|leader|parent|child|head|tail|who|whom|referrer|referred|row|col|column"
    r"|von|nach|quelle|ziel|origen|destino|cible)s?(id|name)?([12ab]|one|two)?(id)?"
)
_PROBABILITY = re.compile(r"^(p|pr|pp)([\s_.-].*|\d*)$|(^|[\W_])(probs?\d*($|[\W_])|probab|chance)")
_WEIGHT = re.compile(
    r"(edge)?weights?|w|values?|strength|distance|length|cost|capacity|score|rating"
)
_COUNT = re.compile(r"n|(.*[\W_])?(counts?|freq|frequency|times)|(num|number|n)[\W_].*")
_BOOKKEEPING = re.compile(
    r"|(edge)?(id|key|index|label)|no|nr|row|unnamed\d+|time(stamp|set)?|date|year|start|end"
)
_OCCASION = re.compile(
    r"t|ts|(date)?time(stamp|step)?|date|day|week|month|year|wave|period|since|layer(id)?"
    r"|rel|relation(ship)?(type)?|interaction|predicate|type|kind"
)
_TIME = re.compile(
    r"t|ts|when|epoch|sent|created|(.*[\W_])?((unix|date)?time|timestamp|date)s?(?<!times)"
    r"([\W_]+(utc|s|ms|sent))?|.*[\W_](at|on)|date[\W_].*"
)
_CONTACT = re.compile(
    r"friend|alter|nomin|choice|contact|peer|advi|named|referr|colleague|neighbo|target|recipient"
)
_ORDINAL = r"\d+(st|nd|rd|th)?|first|second|third|fourth|fifth|best|other"
_RESPONDENT = re.compile(r"ego|respondent|student|participant|pupil")
_FOLLOWER = re.compile(r"(follower|fan|subscriber|citing|trust[eo]r|retweeter|listener)(id|name)?")
_FOLLOWED = re.compile(
    r"(follow(ee|ed|s|ing)|leader|subscribed(to)?|cited|trustee|retweeted)(user)?(id|name)?"
)
_WHO = r"(user|customer|member|account)?(id|name|e?mail|code|no|number)?"
_REFERRER = re.compile(
    r"(referr?er|recruiter|inviter|introducer|sponsor|upline|(referring|inviting)(?=.)"
    rf"|(referr?|recruit|invit|introduc|recommend|sponsor|influenc|infect)edby){_WHO}"
)
_REFERRED = re.compile(rf"(referr?e[ed]|recruit(e[ed])?|invite[ed]|introduced|new(?=.)){_WHO}")
_PRODUCT = re.compile(r"(product|item|category|topic|sku|campaign|task|brand)(id|name|code)?")
_TIE = re.compile(r"(is|has|are)?(\w*tie|edge|link(ed)?|connected|friends?(hip)?|adjacent|knows)")


def _word(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:100].lower())


def _role(name: str) -> str:
    """`FromNodeId` and `source_name` give `from` and `source`."""
    return _FILLER.sub("", _word(re.sub(r"(?<=ID)\(\w*\)$", "", name)))  # Neo4j's :END_ID(Person)


def named_ends(names: Sequence[str]) -> tuple[int | None, int | None]:
    """The positions of the source and of the target, where a name tells."""
    roles = [_role(name) for name in names]
    source = next((roles.index(word) for word in _SOURCES if word in roles), None)
    target = next((roles.index(word) for word in _TARGETS if word in roles), None)
    return source, target


def names_both_ends(names: Sequence[str]) -> bool:
    return None not in named_ends(names)


def names_nodes(name: str) -> bool:
    is_end = _role(name) in _SOURCES + _TARGETS or names_referrer(name) or names_referred(name)
    return is_end or bool(_NODE.fullmatch(_word(name)))


def names_occasion(name: str) -> bool:
    """When, where or how two people met, and not who they are."""
    is_moment = names_time(name) and re.search(r"time|date|[\W_]at$", name[:100].lower())
    return bool(is_moment or _OCCASION.fullmatch(_word(name)))


def names_time(name: str) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100]).lower().rstrip(")")
    return bool(_TIME.fullmatch(spaced) or _TIME.fullmatch(_word(name)) or period_named(name))


def names_date(name: str) -> bool:
    return bool(re.search("date|day", _word(name)))


def period_named(name: str) -> str | None:
    return _word(name) if _word(name) in ("hour", "day", "week", "month") else None


def names_sending(source: str) -> bool:
    return _role(source) in ("from", "sender", "caller", "influencer", "referrer")


def names_contact(name: str) -> bool:
    return bool(_CONTACT.search(_word(name)))


def names_respondent(name: str) -> bool:
    return bool(_RESPONDENT.match(_word(name)))


def names_nominations(source: str, target: str) -> bool:
    """Whether someone was asked for contacts, and so may have given none."""
    is_asked = names_contact(target) and _role(target) not in ("target", "recipient")
    return names_respondent(source) or is_asked


def names_following(source: str, target: str) -> bool:
    """Whether ties run from a follower to whom they follow, against the flow of influence."""
    return bool(_FOLLOWER.fullmatch(_word(source)) or _FOLLOWED.fullmatch(_word(target)))


def names_referrer(name: str) -> bool:
    return bool(_REFERRER.fullmatch(_word(name)))


def names_referred(name: str) -> bool:
    return bool(_REFERRED.fullmatch(_word(name)))


def names_id(name: str) -> bool:
    return bool(re.search(r"[\W_](id|ID|Id)$|[a-z]I[dD]$", name[-100:]))


def names_product(name: str) -> bool:
    return bool(_PRODUCT.fullmatch(_word(name)))


def names_tie(name: str) -> bool:
    return bool(_TIE.fullmatch(_word(name)))


def series_of(name: str) -> str:
    """`Friend 2` and `friend_10` are of one series, and so is a repeated name."""
    return re.sub(_ORDINAL, "", _word(name.partition(" (column ")[0]))


def names_probability(name: str) -> bool:
    return bool(_PROBABILITY.search(name[:100].lower()))


def names_percentage(name: str) -> bool:
    return bool(re.search(r"(^|[^\d\s])\s?%|percent|(^|[\W_])pct$", name[:100].lower()))


def names_weight(name: str) -> bool:
    return bool(_WEIGHT.fullmatch(_word(name)))


def names_count(name: str) -> bool:
    return bool(_COUNT.fullmatch(name[:100].lower()))


def names_bookkeeping(name: str) -> bool:
    """Row numbers, ids and times: numbers that are neither counts nor probabilities."""
    return bool(_BOOKKEEPING.fullmatch(_word(name))) and "%" not in name


def distinct_names(names: Sequence[str], width: int = 0) -> list[str]:
    """A name for each column, no two alike."""
    distinct: dict[str, None] = {}
    for position in range(max(width, len(names))):
        written = " ".join(names[position].split()) if position < len(names) else ""
        name = written or f"column {position + 1}"
        while name in distinct:
            name += f" (column {position + 1})"
        distinct[name] = None
    return list(distinct)
