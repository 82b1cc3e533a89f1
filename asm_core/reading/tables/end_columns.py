"""Selection of the endpoint columns ("ends"): by the options, the headings, then the values."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.reading.messages import Answer, Notes, listed, quoted
from asm_core.reading.options import TWO_MODES, ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import MISSING, among, is_row_counter
from asm_core.reading.tables.evidence import Column
from asm_core.reading.tables.roles import Role, Table

ARROWS = {"->": True, "-->": True, "=>": True, "→": True, ">": True}
ARROWS |= {"--": False, "-": False, "<->": False, "↔": False}
_COMPARED = 6  # the number of columns that are compared pairwise
_MANY_ROWS = 20
_SPAN, _PEOPLE, _REFERRAL, _BOTH_ENDS = range(1, 5)  # heading scores, weakest first
_SOURCE = Role("source", "the people who influence", "ends")
_TARGET = Role("target", "the people who are influenced", "ends")
_Pair = tuple[Column, Column]


class Ends(NamedTuple):
    source: str
    targets: tuple[str, ...]
    may_be_blank: bool = False  # a row with no target declares a node without adding an edge


class _Fit(NamedTuple):
    """The evidence that two columns are the endpoints, strongest first, compared as a tuple."""

    has_the_referred: bool
    shares_people: bool
    seldom_loops: bool
    has_a_referrer: bool
    is_not_serial: bool
    is_usual_and_unrivalled: bool
    is_alike: bool


def choose_ends(table: Table, header: Sequence[str], options: ReadOptions) -> Ends:
    sources, targets = table.find(options.source), table.find(options.targets or options.target)
    if set(sources) & set(targets):
        raise InputError(f"Source and target are both {quoted(sources[0])}; choose two columns.")
    if sources and targets:
        return Ends(sources[0], tuple(targets), bool(options.targets))
    taken, given = [*named_roles(table, options), *targets[1:]], [*sources, *targets[:1]]
    headings = dict(zip(table.columns, header, strict=False))
    free = [name for name in table.columns if name in given or name not in taken]
    if len(free) < 2:
        raise InputError("Two columns must be left for the people; choose the source and target.")
    columns = _Columns([Column(table.columns[n], n, headings.get(n, "")) for n in free], table)
    score, pairs = columns.likeliest_pairs([columns[name] for name in given])
    best = [column.name for column in pairs[0]]
    is_referral = any(map(named.names_referrer, best))
    hinted = pairs[0] if score == _BOTH_ENDS else None
    survey = None if given or is_referral else columns.survey(hinted)
    if given:
        (other,) = set(best) - set(given)
        ends = Ends((sources or [other])[0], tuple(targets or [other]), bool(options.targets))
    elif survey:
        ends = survey
    else:
        ends = columns.choose_pair(pairs)
        if is_referral and options.reverse:  # `reverse` is relative to the file's column order
            ends = Ends(best[0], (best[1],))
        elif header and score < _BOTH_ENDS and not is_referral:
            ends = columns.as_a_tree(ends, options)
    people = ends.source, *ends.targets
    chosen = [columns.get(name) or table[name] for name in people]
    columns.check(chosen, is_named=bool(score or given or is_referral))
    is_plain = score >= _REFERRAL if header else people == tuple(table.columns)[:2]
    if not (is_plain and len(people) == 2):
        table.notes.append(f"The people were taken from {listed(people)}.")
    return ends


def named_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """Return the roles that the user assigned and that rule a column out as an endpoint."""
    wanted = {"": options.ignore, "time": options.time, "tie": options.tie}
    wanted["product"] = options.product
    return {name: role for role in wanted for name in table.find(wanted[role])}


def _may_be_people(column: Column) -> bool:
    is_empty = among(column.written[:500], ["", *ARROWS]).all()
    is_occasion = named.names_occasion(column.heading)
    return not (is_empty or is_occasion or column.holds_chances or column.holds_dates)


def _heading_score(pair: _Pair) -> int:
    """Score how clearly the headings of two columns identify them as the endpoints."""
    headings = [column.heading for column in pair]
    is_vague = any(map(named.names_vague_end, headings))
    if named.names_both_ends(headings):
        is_span = [heading.lower() for heading in headings] == ["start", "end"]
        return _SPAN if is_span else _REFERRAL if is_vague else _BOTH_ENDS
    for by, of in (pair, pair[::-1]):
        is_referral = named.names_referrer(by.name) and not named.names_referrer(of.name)
        if is_referral and (named.names_referred(of.name) or by.share_in(of) >= 0.5):
            return _REFERRAL
    are_named = all(named.names_nodes(each) or named.names_person(each) for each in headings)
    is_alike = are_named and pair[0].holds_addresses == pair[1].holds_addresses
    return _PEOPLE if is_alike and not is_vague else 0


class _Columns(dict[str, Column]):
    """The columns that have no other role, by name."""

    def __init__(self, columns: list[Column], table: Table) -> None:
        super().__init__({column.name: column for column in columns})
        self._table, self._notes = table, table.notes
        self._rows, self._is_headed = len(columns[0].written), any(c.heading for c in columns)
        self._possible = [*filter(_may_be_people, columns[:50])]
        self._overlap = cache(Column.overlap)

    def likeliest_pairs(self, given: list[Column]) -> tuple[int, list[_Pair]]:
        """Return the best heading score, and the candidate endpoint pairs, best first."""
        headed = [column for column in self.values() if named.names_end(column.heading)]
        kept = {*given, *self._possible, *(column for column in headed if not column.holds_dates)}
        columns = [column for column in self.values() if column in kept or len(kept) < 2][:60]
        columns += [column for column in given if column not in columns]
        score = {
            pair: _heading_score(pair) for pair in combinations(columns, 2) if {*given} <= {*pair}
        }
        most, overlap = max(score.values()), self._overlap
        pairs = [pair for pair in score if score[pair] == most]
        near = {*[*dict.fromkeys(each for pair in pairs for each in pair)][:_COMPARED], *headed}
        pairs = [pair for pair in pairs if {*pair} <= near or most == _REFERRAL]
        # Unless the values say otherwise, the endpoints come first, after any row number or time.
        usual = min(pairs, key=lambda pair: len(pairs) > 1 and sum(map(self._is_serial, pair)))
        if len(pairs) == 1 or (most < _PEOPLE and overlap(*usual) >= 0.5):
            # Of several ids, the first may only number the rows.
            ids = [each for each in columns if named.names_id(each.name) and each not in usual]
            may_count = ids and named.names_id(usual[1].name) and is_row_counter(usual[0].written)
            return most, [usual, (usual[1], ids[0])] if may_count else [usual]
        fits = {pair: self._fit(pair, usual) for pair in pairs}
        top = max(fits.values())
        rivals = [pair for pair in pairs if fits[pair] == top]
        best = rivals[0]
        if most < _PEOPLE and top.shares_people:  # teams overlap fully too, but are fewer
            best = max(rivals, key=lambda pair: overlap(*pair) * min(len(c.distinct) for c in pair))
        if most < _PEOPLE and self._rows > 3:  # weak evidence cannot decide, but merits a doubt
            least = max(0.15, 1.5 * overlap(*best))
            rivals += [(a, b) for a, b in pairs if overlap(a, b) >= least and not a.loops(b)]
            if self._rows < _MANY_ROWS and all(each.is_numeric for each in (*best, *usual)):
                rivals.append(usual)
        return most, [best, *rivals]

    def _is_serial(self, column: Column) -> bool:
        """Return whether a column holds row numbers or Unix times.

        An `id` before numeric columns is excepted, as it may be a survey's respondent.
        """
        last = [column, *self._possible[:3]][-1]
        may_count = self._is_headed and named.names_bookkeeping(column.heading)
        if named.names_nodes(column.heading) and not named.names_nodes(last.name):
            may_count = may_count and not last.is_numeric
        return (may_count and is_row_counter(column.written)) or column.holds_clock_seconds

    def _fit(self, pair: _Pair, usual: _Pair) -> _Fit:
        """Score a pair of columns. Nodes recur in both endpoints, but seldom as self-loops."""
        one, other = pair
        least, is_numbered, loops = 0.15, one.is_numeric and other.is_numeric, one.loops(other)
        if pair != usual and is_numbered:  # weights recur by chance
            is_ample = self._rows >= _MANY_ROWS or loops < Column.loops(*usual)
            is_stark = self._rows > 3 and not self._overlap(*usual)
            least = 0.4 if is_ample else 0.6 if is_stark else math.inf
        others = [each for each in self._possible if each not in pair and not is_numbered]
        variety = max(len(one.distinct) / 2, len(other.distinct) / 2, 3)
        return _Fit(
            any(named.names_referred(each.heading) for each in pair),
            self._overlap(*pair) >= least,
            self._rows < 4 or loops < 0.1 * self._rows,
            any(named.names_referrer(each.heading) for each in pair),
            not any(map(self._is_serial, pair)),
            pair == usual and all(c.is_numeric or len(c.distinct) < variety for c in others),
            (one.is_numeric, one.holds_addresses) == (other.is_numeric, other.holds_addresses),
        )

    def choose_pair(self, pairs: list[_Pair]) -> Ends:
        def agree(best: str, rival: str) -> bool:  # a sender's id and name are equivalent
            are_details = named.names_detail(best) and named.names_detail(rival)
            is_same = are_details or named.stem(best) == named.stem(rival)
            return is_same or self[rival] not in self._possible

        pairs = [(b, a) if named.are_reversed(a.heading, b.heading) else (a, b) for a, b in pairs]
        (source, target), partners = pairs[0], {a.name: b.name for a, b in reversed(pairs)}
        sources = [*dict.fromkeys(first.name for first, _ in pairs)]
        targets = [second.name for first, second in pairs if first is source]
        self._table.choose(_TARGET, targets, agree, lambda _: {"source": source.name})
        self._table.choose(_SOURCE, sources, agree, lambda rival: {"target": partners[rival]})
        may_be_blank = named.names_nominations(source.heading, target.heading)
        return Ends(source.name, (target.name,), may_be_blank)

    def as_a_tree(self, ends: Ends, options: ReadOptions) -> Ends:
        """Detect a referral tree, with unique sources and their parents as targets.

        A tree may have blank targets. Unless `reverse` is set, raise a doubt about its direction.
        """
        source, target = self[ends.source], self[ends.targets[0]]
        roots = among(target.written[:2_000], [*MISSING, "NULL", "NA", "0"]).sum()
        if self._rows < 4 or roots < 2 or not source.is_unique or ends.may_be_blank:
            return ends
        is_tree = target.share_in(source) >= 0.5
        if is_tree and options.reverse is None:
            why = "that may be who brought each person in"
            doubt_reversal(source.name, target.name, why, self._notes)
        return ends._replace(may_be_blank=is_tree)

    def survey(self, hinted: _Pair | None) -> Ends | None:
        """Detect a survey: a respondent column, then a numbered series of columns of contacts."""
        series, order = defaultdict(list), [*self.values()]
        for column in order:
            if column.heading and (column in self._possible or not len(column.sample)):
                series[named.series_of(column.name)].append(column)
        for stem in sorted(series, key=lambda stem: not named.names_contact(stem)):
            contacts, names = series[stem], tuple(each.name for each in series[stem])
            people = [each for each in self._possible[:_COMPARED] if each not in contacts]
            if len(names) < 2 or not people or (hinted and not {*hinted} & {*contacts}):
                continue
            # Prefer the id to a row number: it is what the contact columns refer to.
            fit = {c: min(c.share_in(*contacts), contacts[0].share_in(c)) for c in people}
            source = max(people, key=lambda each: (fit[each], each.is_unique))
            has_blanks = len(contacts[-1].sample) < len(source.sample)
            is_plain = len(names) > 2 or has_blanks or named.names_respondent(source.name) or hinted
            if named.names_contact(stem) and (fit[source] >= 0.5 or is_plain):
                return Ends(source.name, names, True)
            is_first = source.is_unique and order.index(source) < order.index(contacts[0])
            if fit[source] >= 0.5 and is_first and not any(map(source.loops, contacts)):
                if contacts[0].is_numeric:
                    cause = f"The numbers in {listed(names)} were taken to be people."
                    self._notes.doubt("ends", cause, {}, "source, target")
                return Ends(source.name, names, True)
        return None

    def check(self, people: list[Column], is_named: bool) -> None:
        """Raise a doubt if an endpoint may not hold nodes, or if an unused column seems to."""
        if odd := next((each.name for each in people if each.holds_chances), None):
            raise InputError(
                f"A source or target column is missing: {quoted(odd)} holds probabilities; "
                "choose the source and target."
            )
        (source, target), names, cause = people[:2], [each.name for each in people], ""
        answers: dict[str, Answer] = {}
        is_unalike = source.is_numeric != target.is_numeric and self._rows > 2
        is_large = self._rows >= _MANY_ROWS and min(len(source.distinct), len(target.distinct)) > 1
        is_suspect = is_unalike or (is_large and not is_named)
        if source.holds_dates or target.holds_dates:
            cause = f"One of {listed(names[:2])} holds dates, which became people."
        elif is_suspect and not any(each.share_in(source) for each in people[1:]):
            cause = f"{listed(names[:2])} have no value in common, so one may not hold people."
            answers = {TWO_MODES["project"]: {"two_mode": "project"}} if is_large else {}
        if cause:
            self._notes.doubt("ends", cause, answers, "source, target")
        others = [each for each in self._possible if each.name not in names]
        if unused := [each.name for each in others if self._holds_more(each, people)]:
            cause = f"{self._table.described(unused[0])} was not used, but seems to hold people."
            answer = {"source": source.name, "targets": (*names[1:], *unused)}
            self._notes.doubt("dropped-column", cause, {"They are contacts too": answer})

    def _holds_more(self, column: Column, people: list[Column]) -> bool:
        if column.is_numeric:  # weights have few values, and sometimes equal an id on their row
            tests = named.names_count, named.names_weight, named.names_bookkeeping
            is_measure = self._is_headed and any(test(column.heading) for test in tests)
            is_survey = people[0].is_unique and not named.names_both_ends([c.name for c in people])
            is_varied = self._rows > 3 and len(column.distinct) > max(len(column.sample) / 3, 2)
            if is_measure or not (is_survey and is_varied) or any(map(column.loops, people)):
                return False
        is_known = len(column.distinct) > 1 and column.share_in(*people[:2]) >= 0.75
        return is_known or named.names_copy(column.heading)


def doubt_reversal(source: str, target: str, why: str, notes: Notes) -> None:
    cause = f"Ties run from {quoted(source)} to {quoted(target)}, but {why}."
    notes.doubt("followers", cause, {"Reverse the ties": {"reverse": True, "directed": True}})
