"""Chooses the columns that hold people: by the options, the headings, and then the values."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.reading.messages import Notes, doubt, listed, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import MISSING, Cells, among
from asm_core.reading.tables.evidence import Evidence, is_row_counter
from asm_core.reading.tables.roles import Role, choose, described, find_columns

ARROWS = {"->": True, "-->": True, "=>": True, "→": True, ">": True}
ARROWS |= {"--": False, "-": False, "<->": False, "↔": False}
_COMPARED = 6  # columns, pair by pair
_MANY_ROWS = 20
_SPAN, _PEOPLE, _REFERRAL, _BOTH_ENDS = range(1, 5)  # how much a pair's headings tell
_SOURCE = Role("source", "the people who influence", "ends")
_TARGET = Role("target", "the people who are influenced", "ends")
_Pair = tuple[str, str]


class Ends(NamedTuple):
    source: str
    targets: tuple[str, ...]
    may_be_blank: bool = False  # a row with no target is a person who named nobody


class _Fit(NamedTuple):
    """The signs that two columns are the ends, from the strongest."""

    has_the_referred: bool
    shares_people: bool
    seldom_loops: bool
    has_a_referrer: bool
    is_not_serial: bool
    is_usual_and_unrivalled: bool
    is_alike: bool


def choose_ends(
    columns: Mapping[str, Cells], header: Sequence[str], options: ReadOptions, notes: Notes
) -> Ends:
    sources = find_columns([options.source], columns)
    targets = find_columns(options.targets or [options.target], columns)
    if set(sources) & set(targets):
        raise InputError(f"Source and target are both {quoted(sources[0])}; choose two columns.")
    if sources and targets:
        return Ends(sources[0], tuple(targets), bool(options.targets))
    taken = find_columns([*options.single_roles, *(options.ignore or ()), *targets[1:]], columns)
    given = [*sources, *targets[:1]]
    free = [name for name in columns if name in given or name not in taken]
    if len(free) < 2:
        raise InputError("Two columns must be left for the people; choose the source and target.")
    table = _Table(columns, header, free, notes)
    told, pairs = table.likeliest_pairs(given)
    is_referral = any(map(named.names_referrer, pairs[0]))
    if given:
        (other,) = set(pairs[0]) - set(given)
        ends = Ends((sources or [other])[0], tuple(targets or [other]), bool(options.targets))
    elif is_referral or not (survey := table.survey(pairs[0] if told == _BOTH_ENDS else None)):
        ends = table.choose_pair(pairs)
        if is_referral and options.reverse:  # which turns round the order of the file's columns
            first, second = sorted(pairs[0], key=[*columns].index)
            ends = Ends(first, (second,))
        elif header and told < _BOTH_ENDS and not is_referral:
            ends = table.as_a_tree(ends, options)
    else:
        ends = survey
    table.check(ends, is_named=bool(told or given or is_referral))
    people = ends.source, *ends.targets
    is_plain = told >= _REFERRAL if header else people == tuple(columns)[:2]
    if not (is_plain and len(people) == 2):
        notes.append(f"The people were taken from {listed(people)}.")
    return ends


class _Table:
    def __init__(
        self, columns: Mapping[str, Cells], header: Sequence[str], free: list[str], notes: Notes
    ) -> None:
        self._columns, self._notes = {name: columns[name] for name in free}, notes
        self._written = dict.fromkeys(columns, "") | dict(zip(columns, header, strict=False))
        self._evidence, self._rows = Evidence(columns), len(columns[free[0]])
        self._possible = [name for name in free[:50] if self._may_be_people(name)]

    def _may_be_people(self, name: str) -> bool:
        column = self._evidence[name]
        is_empty = among(self._columns[name][:500], ["", *ARROWS]).all()
        is_occasion = named.names_occasion(self._written[name])
        return not (is_empty or is_occasion or column.holds_chances or column.holds_dates)

    def likeliest_pairs(self, given: list[str]) -> tuple[int, list[_Pair]]:
        """Gives how much the best headings tell, and the pairs that could be ends, best first."""
        evidence, written = self._evidence, self._written
        headed = [n for n in self._columns if named.names_end(written[n])]
        kept = {*given, *self._possible, *(n for n in headed if not evidence[n].holds_dates)}
        names = [name for name in self._columns if name in kept or len(kept) < 2][:60]
        names += [name for name in given if name not in names]
        told = {pair: self._told(pair) for pair in combinations(names, 2) if {*given} <= {*pair}}
        most = max(told.values())
        pairs = [pair for pair in told if told[pair] == most]
        near = {*[*dict.fromkeys(name for pair in pairs for name in pair)][:_COMPARED], *headed}
        pairs = [pair for pair in pairs if {*pair} <= near or most == _REFERRAL]
        # Unless the values say otherwise, the people come first, after any row number or clock.
        usual = min(pairs, key=lambda pair: len(pairs) > 1 and sum(map(self._is_serial, pair)))
        if len(pairs) == 1 or (most < _PEOPLE and evidence.overlap(*usual) >= 0.5):
            return most, [usual, *self._without_a_counter(usual, names)]
        fits = {pair: self._fit(pair, usual) for pair in pairs}
        top = max(fits.values())
        rivals = [pair for pair in pairs if fits[pair] == top]
        by_values = most < _PEOPLE and top.shares_people
        best = max(rivals, key=lambda pair: by_values and evidence.in_common(*pair))
        if most < _PEOPLE and self._rows > 3:  # too weak a sign to go by is still one to ask about
            least = max(0.15, 1.5 * evidence.overlap(*best))
            rivals += [p for p in pairs if evidence.overlap(*p) >= least and not evidence.loops(*p)]
            if self._rows < _MANY_ROWS and all(evidence[n].is_numeric for n in (*best, *usual)):
                rivals.append(usual)
        return most, [best, *rivals]

    def _told(self, pair: _Pair) -> int:
        headings, (one, other) = [self._written[n] for n in pair], (self._evidence[n] for n in pair)
        if named.names_both_ends(headings):
            is_span = [heading.lower() for heading in headings] == ["start", "end"]
            is_vague = any(map(named.names_vague_end, headings))
            return _SPAN if is_span else _REFERRAL if is_vague else _BOTH_ENDS
        for referrer, referred in (pair, pair[::-1]):
            if named.names_referrer(referrer) and not named.names_referrer(referred):
                shared = self._evidence[referrer].share_in(self._evidence[referred])
                if named.names_referred(referred) or shared >= 0.5:
                    return _REFERRAL
        are_named = all(named.names_nodes(each) or named.names_person(each) for each in headings)
        is_alike = are_named and one.holds_addresses == other.holds_addresses
        return _PEOPLE if is_alike and not any(map(named.names_vague_end, headings)) else 0

    def _is_serial(self, name: str) -> bool:
        """Whether it counts rows or seconds. An `id` before other numbers may be a survey's."""
        heading, last = self._written[name], [name, *self._possible[:3]][-1]
        may_count = any(self._written.values()) and named.names_bookkeeping(heading)
        if named.names_nodes(heading) and not named.names_nodes(last):
            may_count = may_count and not self._evidence[last].is_numeric
        is_counter = may_count and is_row_counter(self._columns[name])
        return is_counter or self._evidence[name].holds_clock_seconds

    def _without_a_counter(self, pair: _Pair, names: list[str]) -> list[_Pair]:
        """Gives the rival of a pair of ids whose first may only number the rows."""
        ids = [name for name in names if named.names_id(name) and name not in pair]
        may_count = ids and named.names_id(pair[1]) and is_row_counter(self._columns[pair[0]])
        return [(pair[1], ids[0])] if may_count else []

    def _fit(self, pair: _Pair, usual: _Pair) -> _Fit:
        """Weighs up a pair. People recur at both ends, and seldom on one row."""
        evidence, (one, other) = self._evidence, (self._evidence[name] for name in pair)
        least, is_numbered = 0.15, one.is_numeric and other.is_numeric
        if pair != usual and is_numbered:  # weights recur by chance
            is_ample = self._rows >= _MANY_ROWS or evidence.loops(*pair) < evidence.loops(*usual)
            is_stark = self._rows > 3 and not evidence.overlap(*usual)
            least = 0.4 if is_ample else 0.6 if is_stark else math.inf
        others = [evidence[n] for n in self._possible if n not in pair and not is_numbered]
        variety = max(len(one.distinct) / 2, len(other.distinct) / 2, 3)
        return _Fit(
            any(named.names_referred(self._written[name]) for name in pair),
            evidence.overlap(*pair) >= least,
            self._rows < 4 or evidence.loops(*pair) < 0.1 * self._rows,
            any(named.names_referrer(self._written[name]) for name in pair),
            not any(map(self._is_serial, pair)),
            pair == usual and all(c.is_numeric or len(c.distinct) < variety for c in others),
            (one.is_numeric, one.holds_addresses) == (other.is_numeric, other.holds_addresses),
        )

    def choose_pair(self, pairs: list[_Pair]) -> Ends:
        def agree(best: str, rival: str) -> bool:  # as a sender's id and name do
            are_details = named.names_detail(best) and named.names_detail(rival)
            return (
                are_details or named.stem(best) == named.stem(rival) or rival not in self._possible
            )

        pairs = [
            p[::-1] if named.are_reversed(*map(self._written.__getitem__, p)) else p for p in pairs
        ]
        (source, target), partners = pairs[0], dict(reversed(pairs))
        sources = [*dict.fromkeys(first for first, _ in pairs)]
        targets = [second for first, second in pairs if first == source]
        columns, notes = self._columns, self._notes
        choose(_TARGET, targets, columns, notes, agree, lambda _: {"source": source})
        choose(_SOURCE, sources, columns, notes, agree, lambda rival: {"target": partners[rival]})
        return Ends(
            source, (target,), named.names_nominations(*map(self._written.__getitem__, pairs[0]))
        )

    def as_a_tree(self, ends: Ends, options: ReadOptions) -> Ends:
        """Doubts a first end that has each person once, beside one that may have referred them."""
        (target,), source = ends.targets, self._evidence[ends.source]
        roots = among(self._columns[target][:2_000], [*MISSING, "NULL", "NA", "0"]).sum()
        if self._rows < 4 or roots < 2 or not source.is_unique or ends.may_be_blank:
            return ends
        is_tree = self._evidence[target].share_in(source) >= 0.5
        if is_tree and options.reverse is None:
            cause = (
                f"Ties run from {quoted(ends.source)} to {quoted(target)}, but that may be who "
                "brought each person in."
            )
            answers = {"Reverse the ties": {"reverse": True, "directed": True}}
            self._notes.append(doubt("followers", cause, answers))
        return ends._replace(may_be_blank=is_tree)

    def survey(self, hinted: _Pair | None) -> Ends | None:
        """Finds a person, and then a numbered series of columns whose values are people too."""
        evidence, series = self._evidence, defaultdict(list)
        for name in self._columns:
            if self._written[name] and (name in self._possible or not len(evidence[name].sample)):
                series[named.series_of(name)].append(name)
        for stem, names in sorted(
            series.items(), key=lambda item: not named.names_contact(item[0])
        ):
            people = [name for name in self._possible[:_COMPARED] if name not in names]
            if len(names) < 2 or not people or (hinted and not {*hinted} & {*names}):
                continue
            contacts = [evidence[name] for name in names]
            # Of a row number and an id, the id is the one that people are named by.
            fit = {
                name: min(evidence[name].share_in(*contacts), contacts[0].share_in(evidence[name]))
                for name in people
            }
            source = max(people, key=lambda name: (fit[name], evidence[name].is_unique))
            has_blanks = len(contacts[-1].sample) < len(evidence[source].sample)
            is_plain = len(names) > 2 or has_blanks or named.names_respondent(source) or hinted
            if named.names_contact(stem) and (fit[source] >= 0.5 or is_plain):
                return Ends(source, tuple(names), True)
            has_loops = any(evidence.loops(source, name) for name in names)
            is_first = [*self._columns].index(source) < [*self._columns].index(names[0])
            if fit[source] >= 0.5 and evidence[source].is_unique and is_first and not has_loops:
                if contacts[0].is_numeric:
                    cause = f"The numbers in {listed(names)} were taken to be people."
                    self._notes.append(doubt("ends", cause, {}, "source, target"))
                return Ends(source, tuple(names), True)
        return None

    def check(self, ends: Ends, is_named: bool) -> None:
        """Doubts ends that may not be people, and an unused column that is full of them."""
        evidence, people = self._evidence, (ends.source, *ends.targets)
        if odd := next((name for name in people if evidence[name].holds_chances), None):
            raise InputError(
                f"A source or target column is missing: {quoted(odd)} holds probabilities; "
                "choose the source and target."
            )
        source, target, cause = evidence[people[0]], evidence[people[1]], ""
        is_unalike = source.is_numeric != target.is_numeric and self._rows > 2
        is_large = self._rows >= _MANY_ROWS and min(len(source.distinct), len(target.distinct)) > 1
        is_suspect = is_unalike or (is_large and not is_named)
        if source.holds_dates or target.holds_dates:
            cause = f"One of {listed(people[:2])} holds dates, which became people."
        elif is_suspect and not any(evidence[name].share_in(source) for name in ends.targets):
            cause = f"{listed(people[:2])} have no value in common, so one may not hold people."
        if cause:
            self._notes.append(doubt("ends", cause, {}, "source, target"))
        if unused := [n for n in self._possible if n not in people and self._holds_more(n, people)]:
            cause = f"{described(unused[0], self._columns)} was not used, but seems to hold people."
            answer = {"source": ends.source, "targets": (*ends.targets, *unused)}
            self._notes.append(doubt("dropped-column", cause, {"They are contacts too": answer}))

    def _holds_more(self, name: str, people: Sequence[str]) -> bool:
        evidence, column, heading = self._evidence, self._evidence[name], self._written[name]
        if column.is_numeric:  # weights are few, and now and then equal an id on their row
            tests = named.names_count, named.names_weight, named.names_bookkeeping
            is_measure = any(self._written.values()) and any(test(heading) for test in tests)
            is_survey = evidence[people[0]].is_unique and not named.names_both_ends(people)
            is_varied = self._rows > 3 and len(column.distinct) > max(len(column.sample) / 3, 2)
            if (
                is_measure
                or not (is_survey and is_varied)
                or any(evidence.loops(name, p) for p in people)
            ):
                return False
        ends = evidence[people[0]], evidence[people[1]]
        return named.names_copy(heading) or (
            len(column.distinct) > 1 and column.share_in(*ends) >= 0.75
        )
