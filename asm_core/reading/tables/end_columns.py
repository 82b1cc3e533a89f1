"""Choose the columns that hold people: by the options, the header, and then the values."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

from asm_core.errors import InputError
from asm_core.reading.messages import Answer, Notes, doubt, listed, quoted
from asm_core.reading.options import ReadOptions
from asm_core.reading.tables import column_names as named
from asm_core.reading.tables.cells import MISSING, Cells, among
from asm_core.reading.tables.evidence import Evidence, is_row_counter
from asm_core.reading.tables.roles import Role, choose, described, find_columns

ARROWS = {"->": True, "-->": True, "=>": True, "→": True, ">": True}
ARROWS |= {"--": False, "-": False, "<->": False, "↔": False}
_COMPARED = 6  # columns, pair by pair
_MANY_ROWS = 20
_SOURCE = Role("source", "the people who influence", "ends", named.names_source)
_TARGET = Role("target", "the people who are influenced", "ends", named.names_target)
_REFERRER = _SOURCE._replace(is_known=named.names_referrer)
_REFERRED = _TARGET._replace(is_known=named.names_referred)


class Ends(NamedTuple):
    source: str
    targets: tuple[str, ...]
    may_be_blank: bool = False  # a row with no target is a person who named nobody


def choose_ends(
    columns: Mapping[str, Cells], header: Sequence[str], options: ReadOptions, notes: Notes
) -> Ends:
    sources = find_columns([options.source], columns)
    targets = find_columns(options.targets or [options.target], columns)
    if set(sources) & set(targets):
        raise InputError(f"Source and target are both {quoted(sources[0])}; choose two columns.")
    if sources and targets:
        return Ends(sources[0], tuple(targets), bool(options.targets))
    others = find_columns([*options.single_roles, *(options.ignore or ())], columns)
    table = _Table(columns, header, others, notes)
    hinted = table.named_pair([] if sources or targets else notes)
    if sources or targets:
        rest = [name for name in table.likely if name not in (*sources, *targets)]
        rest.sort(key=lambda name: not hinted or name != hinted[bool(sources)])
        if not rest:
            raise InputError(
                "No column is left to hold the other end of each tie; choose the source and target."
            )
        ends = Ends((sources or rest)[0], tuple(targets or rest[:1]), bool(options.targets))
    elif not hinted and (hinted := table.referral(in_file_order=bool(options.reverse))):
        ends = Ends(hinted[0], hinted[1:])
    else:
        ends = table.survey(hinted) or table.pair(hinted)
        if not hinted and header and len(ends.targets) == 1:
            ends = table.with_second_reading(ends, options)
    table.check(ends, is_named=bool(hinted or sources or targets))
    is_plain = not header and (ends.source, *ends.targets) == tuple(columns)[:2]
    if not is_plain and hinted != (ends.source, *ends.targets):
        notes.append(f"The people were taken from {listed([ends.source, *ends.targets])}.")
    return ends


class _Table:
    def __init__(
        self, columns: Mapping[str, Cells], header: Sequence[str], others: list[str], notes: Notes
    ) -> None:
        self._columns = {name: cells for name, cells in columns.items() if name not in others}
        if len(self._columns) < 2:
            raise InputError(
                "Two columns must be left to hold the people; choose the source and target."
            )
        self._written = dict.fromkeys(columns, "") | dict(zip(columns, header, strict=False))
        self._evidence, self._notes = Evidence(columns), notes
        self._rows = len(next(iter(columns.values())))
        self._possible = [name for name in list(self._columns)[:50] if self._may_be_people(name)]
        self.likely = self._by_likelihood()

    def _may_be_people(self, name: str) -> bool:
        column = self._evidence[name]
        is_empty = among(self._columns[name][:500], ["", *ARROWS]).all()
        is_occasion = named.names_occasion(self._written[name])
        return not (is_empty or is_occasion or column.holds_chances or column.holds_dates)

    def _by_likelihood(self) -> list[str]:
        likely, written = self._possible, self._written
        if len(likely) < 2:
            return list(self._columns)
        first = likely[0]
        is_bookkeeping = any(written.values()) and named.names_bookkeeping(written[first])
        if len(likely) > 2 and is_bookkeeping and is_row_counter(self._columns[first]):
            only_id = named.names_nodes(first) and not named.names_nodes(likely[2])
            if not (only_id and self._evidence[likely[2]].is_numeric):
                likely = likely[1:]
        people = [name for name in likely if named.names_nodes(written[name])]
        return list(dict.fromkeys([*(people if len(people) > 1 else []), *likely, *self._columns]))

    def named_pair(self, notes: Notes) -> tuple[str, str] | None:
        """Finds ends such as From and To. Start and End are times if others name people."""
        names = [name for name in self._columns if not self._evidence[name].holds_dates]
        sources = [name for name in names if named.may_name_source(self._written[name])]
        targets = [name for name in names if named.may_name_target(self._written[name])]
        people = [name for name in self._possible if named.names_nodes(self._written[name])]
        is_span = [name.lower() for name in (*sources, *targets)] == ["start", "end"]
        if not (sources and targets) or (is_span and len({*people} - {*sources, *targets}) > 1):
            return None
        pairs = sorted(
            product(sources[:_COMPARED], targets[:_COMPARED]),
            key=lambda pair: len(sources + targets) > 2 and self._evidence.overlap(*pair) < 0.2,
        )
        return self._choose_pair(_SOURCE, _TARGET, pairs, notes)

    def referral(self, in_file_order: bool) -> tuple[str, str] | None:
        """Finds the referrer, and the column in which those same people have their own rows."""
        evidence, written = self._evidence, self._written
        referrers = [name for name in self._columns if named.names_referrer(written[name])]
        others = [name for name in self._possible if name not in referrers]
        if not referrers or not others:
            return None

        def fit(pair: tuple[str, str]) -> tuple[bool, bool, bool, bool]:
            referrer, other = (evidence[name] for name in pair)
            heading, shared = written[pair[1]], referrer.share_in(other)
            is_person = named.names_nodes(heading) or named.names_person(heading)
            return (
                named.names_referred(heading) or shared >= 0.5,
                shared > 0,
                (referrer.is_numeric, referrer.holds_addresses)
                == (other.is_numeric, other.holds_addresses),
                is_person and not named.names_bookkeeping(heading),
            )

        fits = {pair: fit(pair) for pair in product(referrers[:_COMPARED], others)}
        pairs, best = sorted(fits, key=fits.__getitem__, reverse=True), max(fits.values())
        are_others_ends = sum(named.names_nodes(written[name]) for name in others) > 1 or any(
            evidence.overlap(*pair) >= 0.2 for pair in combinations(others[:_COMPARED], 2)
        )
        if are_others_ends and not any(best[:2]):
            return None  # a sponsor beside two people, and never one of them
        pairs = [pair for pair in pairs if fits[pair] == best or fits[pair][0]]
        ends = self._choose_pair(_REFERRER, _REFERRED, pairs, self._notes)
        first, second = sorted(ends, key=[*self._columns].index)
        return (first, second) if in_file_order else ends  # which `reverse` then turns round

    def _choose_pair(
        self, first: Role, second: Role, pairs: list[tuple[str, str]], notes: Notes
    ) -> tuple[str, str]:
        def agree(best: str, rival: str) -> bool:  # as a sender's id and name do
            return named.stem(best) == named.stem(rival) or rival not in self._possible

        sources, columns = [*dict.fromkeys(pair[0] for pair in pairs)], self._columns
        source = choose(first, sources, columns, notes, agree, {"target": pairs[0][1]})
        targets = [pair[1] for pair in pairs if pair[0] == source]
        target = choose(second, targets, columns, notes, agree, {"source": source})
        assert source and target
        return source, target

    def with_second_reading(self, ends: Ends, options: ReadOptions) -> Ends:
        """Doubts a first end that has each person once: it may number rows, or be referred."""
        (target,), evidence = ends.targets, self._evidence
        if self._rows < 4 or not evidence[ends.source].is_unique:
            return ends
        spare = [
            name
            for name in self._possible
            if name not in (ends.source, target) and named.names_id(name)
        ]
        if spare and is_row_counter(self._columns[ends.source]) and named.names_id(target):
            cause = f"{quoted(ends.source)} was read as people, but may only number the rows."
            self._doubt_pair(cause, (target, spare[0]))
            return ends
        has_roots = among(self._columns[target], [*MISSING, "NULL", "NA", "0"]).sum() > 1
        is_tree = has_roots and evidence[target].share_in(evidence[ends.source]) >= 0.5
        if is_tree and not ends.may_be_blank and options.reverse is None:
            cause = (
                f"Ties run from {quoted(ends.source)} to {quoted(target)}, but that may be who "
                "brought each person in."
            )
            answers = {"Reverse the ties": {"reverse": True, "directed": True}}
            self._notes.append(doubt("followers", cause, answers))
        return ends._replace(may_be_blank=ends.may_be_blank or bool(is_tree))

    def survey(self, hinted: tuple[str, str] | None) -> Ends | None:
        """A person, then a numbered series of columns whose values are people too."""
        evidence, series = self._evidence, defaultdict(list)
        for name in self._columns:
            if self._written[name] and (name in self._possible or not len(evidence[name].sample)):
                series[named.series_of(name)].append(name)
        for stem, names in sorted(
            series.items(), key=lambda item: not named.names_contact(item[0])
        ):
            people = [name for name in self._possible[:_COMPARED] if name not in names]
            if len(names) < 2 or not people or (hinted and hinted[1] not in names):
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
                    self._doubt_pair(cause, None)
                return Ends(source, tuple(names), True)
        return None

    def pair(self, hinted: tuple[str, str] | None) -> Ends:
        source, target = hinted or self._best_pair()
        if not hinted and named.names_target(self._written[source]):
            source, target = target, source
        # Someone who was asked for contacts may have given none.
        heading = self._written[target]
        is_asked = named.names_contact(heading) and named.stem(heading) not in (
            "target",
            "recipient",
        )
        return Ends(source, (target,), is_asked or named.names_respondent(self._written[source]))

    def _best_pair(self) -> tuple[str, str]:
        """The likeliest two, unless two others share far more of their values."""
        evidence, usual = self._evidence, (self.likely[0], self.likely[1])
        names = [name for name in self.likely if name in self._possible][:_COMPARED]
        if len(names) < 3 or all(named.names_nodes(self._written[name]) for name in usual):
            return usual
        if (shared := evidence.overlap(*usual)) >= 0.5:
            return usual
        best = max(combinations(names, 2), key=lambda pair: evidence.in_common(*pair))
        if evidence.overlap(*best) < max(0.15, 1.5 * shared):
            return usual
        is_time = any(evidence[name].holds_clock_seconds for name in usual if name not in best)
        has_words = not all(evidence[name].is_numeric for name in (*usual, *best))
        is_ample = self._rows >= _MANY_ROWS and evidence.overlap(*best) >= 0.4
        if evidence.overlap(*best) >= 5 * shared and (is_time or has_words or is_ample):
            return best
        fewer_loops = evidence.loops(*usual) - evidence.loops(*best)  # few are tied to themselves
        if self._rows < 4 or fewer_loops < 0:
            return usual
        chosen, other = (
            (best, usual)
            if fewer_loops
            or (not shared and usual[0] not in best and evidence.overlap(*best) >= 0.4)
            else (usual, best)
        )
        rivals = " and ".join(described(name, self._columns) for name in other)
        self._doubt_pair(f"The people may be in {rivals}, not {listed(chosen)}.", other)
        return chosen

    def check(self, ends: Ends, is_named: bool) -> None:
        evidence, people = self._evidence, (ends.source, *ends.targets)
        if odd := next((name for name in people if evidence[name].holds_chances), None):
            raise InputError(
                f"A source or target column is missing: {quoted(odd)} holds probabilities; "
                "choose the source and target."
            )
        source, target = evidence[ends.source], evidence[ends.targets[0]]
        unused = [name for name in self._possible if name not in people]
        texts = [name for name in unused if not evidence[name].is_numeric]
        variety = max(len(source.distinct), len(target.distinct))
        could_be_others = [
            name for name in texts if len(evidence[name].distinct) >= max(variety / 2, 3)
        ]
        could_be_others += unused if source.holds_clock_seconds else []
        is_named = is_named or all(named.names_nodes(self._written[name]) for name in people[:2])
        is_unalike = source.is_numeric != target.is_numeric and self._rows > 2
        is_large = self._rows >= _MANY_ROWS and min(len(source.distinct), len(target.distinct)) > 1
        is_suspect = is_unalike or (not is_named and (could_be_others or is_large))
        if source.holds_dates or target.holds_dates:
            self._doubt_pair(f"One of {listed(people[:2])} holds dates, which became people.", None)
        elif is_suspect and not any(evidence[name].share_in(source) for name in ends.targets):
            other = (ends.source, could_be_others[0]) if could_be_others else None
            cause = f"{listed(people[:2])} have no value in common, so one may not hold people."
            self._doubt_pair(cause, other)
        is_survey_like = source.is_unique and self._rows > 3 and not named.names_both_ends(people)
        numbers = [name for name in unused if is_survey_like and self._may_be_ids(name, people)]
        for name in texts or numbers:
            column = evidence[name]
            is_varied = len(column.distinct) > 2 - (name in texts)
            if named.names_copy(name) or (is_varied and column.share_in(source, target) >= 0.75):
                cause = f"{described(name, self._columns)} was not used, but seems to hold people."
                more = dict.fromkeys([name, *filter(named.names_copy, texts)])
                answer = {"source": ends.source, "targets": (*ends.targets, *more)}
                self._notes.append(
                    doubt("dropped-column", cause, {"They are contacts too": answer})
                )
                break

    def _may_be_ids(self, name: str, people: Sequence[str]) -> bool:
        """Weights are few, and now and then equal an id on their row."""
        column, written = self._evidence[name], self._written[name]
        tests = (named.names_count, named.names_weight, named.names_bookkeeping)
        if any(self._written.values()) and any(test(written) for test in tests):
            return False
        is_varied = 3 * len(column.distinct) > len(column.sample)
        return is_varied and not any(self._evidence.loops(name, other) for other in people)

    def _doubt_pair(self, cause: str, other: tuple[str, str] | None) -> None:
        answers: dict[str, Answer] = {}
        if other:
            answers[f"Use {listed(other)}"] = {"source": other[0], "target": other[1]}
        self._notes.append(doubt("ends", cause, answers, "" if other else "source, target"))
