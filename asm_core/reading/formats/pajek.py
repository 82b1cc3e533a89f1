"""Pajek networks: vertices, then any number of arc, edge, list and matrix sections."""

import re
from dataclasses import replace

import numpy as np

from asm_core.errors import InputError
from asm_core.reading import limits
from asm_core.reading.formats.edge_table import Collector, EdgeTable
from asm_core.reading.messages import Notes, listed, quoted
from asm_core.reading.tables.cells import is_number, is_whole

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_DIRECTED = {"arcs": True, "arcslist": True, "matrix": True, "edges": False, "edgeslist": False}


def read_pajek(text: str, notes: Notes) -> EdgeTable:
    limits.LINES.check(text.count("\n"))
    graph = _Network()
    for graph.line_number, match in enumerate(re.finditer(r"^.*", text, re.M), 1):
        line = match[0]
        limits.LINE_LENGTH.check(len(line))
        words = [a or b for a, b in _WORD.findall(line)] if '"' in line else line.split()
        if words and not line.lstrip().startswith(("%", "#")):
            graph.read_line(words)
    if graph.skipped:
        notes.append(f"Skipped the sections {listed(list(graph.skipped))}.")
    if graph.has_extras:
        notes.append("Drawing options and other values after the weights were ignored.")
    graph.fill_in_weights()
    graph.things = [*graph.nodes][graph.first_mode :] if graph.first_mode else []
    table = graph.table("pajek", None, notes)
    labels = [name or node for node, name in graph.nodes.items()]
    lines = np.array(graph.edge_lines, int)
    return replace(table, row_word="Line", row_numbers=lines, labels=labels)


class _Network(Collector):
    def __init__(self) -> None:
        super().__init__()
        self.ids_by_name: dict[str, str] = {}
        self.edge_lines: list[int] = []
        self.skipped: dict[str, None] = {}
        self.section = ""
        self.line_number = self.matrix_cell = self.count = self.first_mode = 0
        self.has_vertices = self.has_extras = self.is_finished = False

    def read_line(self, words: list[str]) -> None:
        if words[0].startswith("*") and words[0] not in self.ids_by_name:
            self._open_section(words)
        elif self.section == "vertices":
            self._read_vertex(words[0], "".join(words[1:2]))
        elif self.section == "matrix":
            self._read_matrix_cells(words)
        elif self.section in ("arcslist", "edgeslist"):
            for target in words[1:]:
                self._add(words[0], target)
        elif self.section in _DIRECTED:
            words = words[1:] if words[0].endswith(":") else words  # the number of a relation
            if len(words) < 2:
                raise InputError(f"Line {self.line_number} has a source but no target; add one.")
            weight = words[2] if len(words) > 2 and is_number(words[2]) else ""
            self.has_extras |= len(words) > 2 + bool(weight)
            self._add(words[0], words[1], weight)

    def _open_section(self, words: list[str]) -> None:
        section = words[0][1:].lower().partition(":")[0].replace("links", "arcs")
        self.is_finished |= self.has_vertices and section not in _DIRECTED
        self.section, self.matrix_cell = "" if self.is_finished else section, 0
        if self.is_finished or section not in (*_DIRECTED, "vertices", "network"):
            self.skipped[words[0]] = None
        elif section == "vertices":
            self.has_vertices = True
            counts = [int(word) for word in words[1:3] if is_whole(word)]
            self.count, self.first_mode = (*counts, 0, 0)[:2]
            limits.NODES.check(self.count, "declares")
            self.nodes = {str(node + 1): "" for node in range(self.count)}

    def _read_vertex(self, number: str, name: str) -> None:
        node = number.lstrip("0") or "0"
        if node == "0" and not self.ids_by_name:  # some tools number from 0
            self.nodes = {str(node): "" for node in range(self.count)}
        self.nodes[self._declared(node, number) if self.count else node] = name
        self.ids_by_name[name] = node

    def _read_matrix_cells(self, words: list[str]) -> None:
        for word in words:
            if not is_number(word):
                raise InputError(
                    f"Line {self.line_number}: {quoted(word)} is not a number; correct it."
                )
            row, column = divmod(self.matrix_cell, max(1, self.count - self.first_mode))
            self.matrix_cell += 1
            if word.strip("0.,+-"):
                self._add(str(row + 1), str(self.first_mode + column + 1), word)

    def _add(self, source: str, target: str, weight: str = "") -> None:
        values = {"weight": weight} if weight else {}
        self.add_edge(self._node(source), self._node(target), values, _DIRECTED[self.section])
        self.edge_lines.append(self.line_number)

    def _node(self, word: str) -> str:
        if word in self.nodes or not self.nodes:
            return word
        return self._declared(self.ids_by_name.get(word, word.lstrip("-0")), word)

    def _declared(self, node: str, written: str) -> str:
        if node not in self.nodes:
            raise InputError(
                f"Line {self.line_number}: {quoted(written)} is not among the "
                f"{len(self.nodes):,} declared vertices; add it to them."
            )
        return node
