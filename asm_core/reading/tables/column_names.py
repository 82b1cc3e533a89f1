"""Classification of column headings. Each `names_x` tests whether a heading denotes an x."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

_SOURCES = ("source", "src", "from", "influencer", "sender", "caller", "ego", "origin")
_TARGETS = (
    *("target", "tgt", "trg", "dst", "dest", "destination", "to", "influenced", "influencee"),
    *("receiver", "recipient", "callee", "alter", "sink"),
)
_PLAIN_SOURCES = ("source", "src", "from", "ego", "origin")  # also used in undirected lists
_VAGUE_SOURCES, _VAGUE_TARGETS = ("start", "subject"), ("end", "object")  # or a time, or a topic
_FILLER = re.compile(r"^(node|vertex|user|id)(?=.)|(?<=..)(node|vertex|user|name|label)?(id)?$")
_WHO = r"(user|customer|member|account)?(id|name|e?mail(address)?|code|no|number)?"
_ORDINAL = r"\d+(st|nd|rd|th)?|first|second|third|fourth|fifth|best|other"
_CONTACTS = r"(contact|call|message|mail|email|text|interaction|meeting|edge|tie)s?"
_Test = Callable[[str], bool]


@lru_cache(maxsize=4096)
def _words(heading: str) -> str:
    """Normalize a heading to words, so that `sentAt` and `sent_at (UTC)` are both `sent at`."""
    plain = re.sub(r"(?<=.)\([^()]*\)$", "", heading[:100])
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]", " ", plain).lower().split())


def one_word(heading: str) -> str:
    return _words(heading).replace(" ", "")


def _known(pattern: str, spelling: Callable[[str], str] = one_word) -> _Test:
    """Return a predicate for whether a whole normalized heading matches the pattern."""
    whole = re.compile(pattern)
    return lambda heading: bool(whole.fullmatch(spelling(heading)))


def any_of(*tests: _Test) -> _Test:
    return lambda heading: any(test(heading) for test in tests)


def stem(heading: str) -> str:
    """Strip a heading's generic affixes: `FromNodeId` and `from_email` both give `from`."""
    whom = re.sub(r"(?<=\w\w) (e ?)?(mail( address)?|address|code|number)$", "", _words(heading))
    return _FILLER.sub("", whom.replace(" ", ""))


# Known names for a role.
names_source = _known("|".join(_SOURCES), stem)
names_target = _known("|".join(_TARGETS), stem)
names_vague_end = _known("|".join(_VAGUE_SOURCES + _VAGUE_TARGETS), stem)
names_copy = _known("b?cc", stem)
names_referrer = _known(
    r"(referr?er|recruiter|inviter|introducer|infector|sponsor|upline|affiliate|ambassador"
    r"|advocate|(referring|inviting)(?=.)|(referr?|recruit|invit|introduc|recommend|sponsor|infect"
    rf"|influenc|nominat)edby){_WHO}|who((referr|invit|recruit|introduc)ed|told)you.*"
)
names_referred = _known(
    rf"(referr?e[ed]|recruit(e[ed])?|invite[ed]|infecte[ed]|introduced|new(?=.)){_WHO}"
)
names_detail = _known(
    r"(your|user|customer|member|contact|person|work|primary|full|first|display|screen)?"
    r"(name|e?mail(address)?)"
)
names_person = _known(
    r"(?=..)(your|customer|client|buyer|adopter|member|user|person|people|employee|contact|attendee"
    r"|node|billing|influencer|creator|invitee|full|(first|given|fore)name(last|family|sur))?"
    r"(id|name|e?mail(address)?|label|handle)?s?"
)
names_product = _known(r"(product|item|category|topic|sku|campaign|task|brand)(id|name|code)?")
names_tie = _known(r"(is|has|are)?(\w*tie|edge|link(ed)?|connected|friends?(hip)?|adjacent|knows)")
names_chance = _known(r"(edge|tie|influence|transmission)?(p|pr|pp|probs?|probability|chance)")
names_contacts = _known(
    rf"n|freq(uency)?|times|({_CONTACTS})?counts?|(num|number|n)(of)?{_CONTACTS}"
)
names_weighing = any_of(names_chance, names_contacts)
names_weight = _known(
    r"(edge)?weights?|w|values?|strength|distance|length|cost|capacity|score|rating"
)
names_sign = _known(r"(edge)?sign")
names_value = _known(rf"(edge)?weights?|w|values?|strength|rate|{_CONTACTS}")
names_moment = _known(
    r"t|ts|when|epoch|hour|day|week|month|(unix|date)?(time|timestamp|date)(sent)?(utc|s|ms)?"
    r"|(sent|created)(at|on|date|time)?(utc)?"
)
names_adoption = _known(
    r"(has|is|date)?(adopt(ed|er|ion)?|bought|purchased?|converted|ordered|paid|signedup"
    r"|subscri(bed|ption)|joined|took|activ(e|ated)|accepted|redeemed)(it|on|at|date|amount)?"
    r"|amountpaid|quantity|qty|lifecyclestage"
    r"|(order|payment|financial|purchase|subscription|attendee|member|customer|account)?status"
)
names_cost = _known(r"(seed|unit)?(cost|price|fee|rate|honorar(ium)?)s?(usd|eur|gbp|chf|per\w+)?")

# Hints, which may order the candidates for a role or rule one out.
names_probability = _known(r"(p|pr|pp)( .*|\d*)|(.* )?(probs?\d*( .*)?|(probab|chance).*)", _words)
names_count = _known(r"n|(.* )?(counts?|freq|frequency|times)|(num|number|n) .*", _words)
names_id = _known(r".+ id", _words)
names_money = _known(
    r"(.* )?(commission|discount|tax rate|margin|fees?|price|amount)( .*)?", _words
)
names_p_value = _known(r"(adj(usted)?)?[pq]val(ue)?s?(adj)?|padj|fdr")
names_time = _known(
    r"t|ts|when|epoch|sent|created|hour|day|week|month|.* (at|on)|date .*"
    r"|(.* )?((unix|date)?time|timestamp|date)s?(?<!times)( (utc|s|ms|sent))?",
    _words,
)
names_date = _known(r".*(date|day).*")
names_contact = _known(
    r".*(friend|alter|nomin|choice|contact|peer|advi|named|referr|colleague|neighbo|target"
    r"|recipient).*"
)
names_respondent = _known(r"(ego|respondent|student|participant|pupil).*")
names_follower = _known(
    r"follower|fan|subscriber|citing|trust[eo]r|retweeter|listener|called|empfänger|an", stem
)
names_followed = _known(r"follow(ee|ed|s|ing)|leader|subscribed(to)?|cited|trustee|retweeted", stem)
_names_node = _known(
    r"(node|vertex|id|user|person|people|name|label|friend|contact|customer|member|actor|author"
    r"|account|employee|colleague|character|gene|protein|follower|followee|followed|follows"
    r"|following|leader|parent|child|head|tail|who|whom|row|col|column"
    r"|von|nach|quelle|ziel|origen|destino|cible)s?(id|name)?([12ab]|one|two)?(id)?"
)
names_end = any_of(names_source, names_target, names_referrer)
names_nodes = any_of(names_end, names_vague_end, names_referred, _names_node)
_names_occasion = _known(
    r"t|ts|(date)?time(stamp|step)?|date|day|week|month|year|wave|period|since|layer(id)?"
    r"|rel|relation(ship)?(type)?|interaction|predicate|type|kind"
)
_names_bookkeeping = _known(
    r"|(edge)?(id|key|index|label)|no|nr|row|unnamed\d+|time(stamp|set)?|date|year|start|end"
)


def named_ends(keys: Sequence[str]) -> tuple[int | None, int | None]:
    """Return the indices of the clearest source and target headings, each None if absent."""
    stems = [*map(stem, keys)]
    source, target = (
        next((stems.index(word) for word in words if word in stems), None)
        for words in (_SOURCES + _VAGUE_SOURCES, _TARGETS + _VAGUE_TARGETS)
    )
    return source, target


def names_both_ends(headings: Sequence[str]) -> bool:
    return None not in named_ends(headings)


def starts_with_two_ends(headings: Sequence[str]) -> bool:
    return sum(map(names_nodes, headings[:2])) == 2


def are_reversed(first: str, second: str) -> bool:
    """Return whether influence runs from the second of these columns to the first."""
    is_referred = names_referrer(second) and not names_referrer(first)
    return is_referred or names_target(first) or named_ends([first, second]) == (1, 0)


def names_two_parts(source: str, target: str) -> bool:
    """Return whether the headings imply a direction, as `sender` or `mentor, mentee` do."""
    one, other = stem(source), stem(target)
    is_pair = one[-2:] in ("er", "or") and other[-2:] == "ee" and one[:3] == other[:3]
    is_giver = is_pair or (names_source(source) and one not in _PLAIN_SOURCES)
    return is_giver and not names_follower(source)


def names_nominations(source: str, target: str) -> bool:
    """Return whether the headings suggest a survey, whose respondents may name no contact."""
    is_asked = names_contact(target) and stem(target) not in ("target", "recipient")
    return is_asked or names_respondent(source)


def names_occasion(heading: str) -> bool:
    """Return whether a heading describes when, where or how two people met, rather than who."""
    is_moment = names_time(heading) and re.search(r"time|date| at$", _words(heading))
    return bool(is_moment or _names_occasion(heading))


def names_bookkeeping(heading: str) -> bool:
    """Return whether a heading denotes row numbers, ids or times, not counts or probabilities."""
    return _names_bookkeeping(heading) and "%" not in heading


def names_percentage(heading: str) -> bool:
    return bool(re.search(r"(^|[^\d\s])\s?%|percent|(^|[\W_])pct$", heading[:100].lower()))


class Unnamed(str):
    """The generated name of a column that has no heading, such as “column 3”."""


def is_unnamed(name: str) -> bool:
    return isinstance(name, Unnamed)


def series_of(name: str) -> str:
    """Return a heading without its ordinal, so that `Friend 2` and `friend_10` are one series.

    Repeated headings form a series too.
    """
    return re.sub(_ORDINAL, "", one_word(name))


def distinct_names(names: Sequence[str]) -> list[str]:
    """Return a unique, non-empty name for each column."""
    distinct: dict[str, None] = {}
    for number, written in enumerate(names, 1):
        name = written if is_unnamed(written) else " ".join(written.split())
        name = name or Unnamed(f"column {number}")
        while name in distinct:
            name += f" (column {number})"
        distinct[name] = None
    return list(distinct)
