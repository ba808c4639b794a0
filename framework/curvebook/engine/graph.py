"""The graph of rules at dates. Its edges come from the rules' own reference fields."""

from collections import deque
from collections.abc import Callable, Iterable

import networkx as nx

from curvebook.errors import InputError, Problem
from curvebook.rules.core.base import Inputs, Need, RuleAtDate


class Plan:
    def __init__(self, inputs_for: Callable[[RuleAtDate], Inputs]) -> None:
        self.graph: nx.DiGraph[RuleAtDate] = nx.DiGraph()  # an edge runs from an input to the rule using it
        self.inputs: dict[RuleAtDate, Inputs] = {}
        self.failed: dict[RuleAtDate, tuple[Problem, ...]] = {}
        self._inputs_for = inputs_for

    def add(self, targets: Iterable[RuleAtDate]) -> None:
        """The targets and all that they need."""
        waiting, added = deque(targets), []
        while waiting:
            node = waiting.popleft()
            if node in self.inputs:
                continue
            self.graph.add_node(node)
            added.append(node)
            at = self.inputs[node] = self._inputs_for(node)
            if node.rule not in at.rules:
                self.failed[node] = ()  # it was refused on reading, with its own message
                continue
            try:
                for need in at.rules[node.rule].needs(at):
                    waiting.append(self.link(need, node))
            except InputError as error:
                self.failed[node] = error.problems
        self.break_cycles(added)

    def link(self, need: Need, user: RuleAtDate) -> RuleAtDate:
        needed = RuleAtDate(str(need.ref), need.date)
        if not self.graph.has_edge(needed, user) or (
            self.graph.edges[needed, user]["optional"] > need.optional
        ):
            self.graph.add_edge(needed, user, why=need.why, written=need.ref.written, optional=need.optional)
        return needed

    def order(self, nodes: Iterable[RuleAtDate]) -> list[RuleAtDate]:
        """These nodes and their inputs, inputs first."""
        wanted = self.upstream(nodes)
        graph: nx.DiGraph[RuleAtDate] = nx.DiGraph()
        graph.add_nodes_from(wanted)
        graph.add_edges_from(self.graph.in_edges(wanted))
        return list(nx.topological_sort(graph))

    def upstream(self, nodes: Iterable[RuleAtDate]) -> list[RuleAtDate]:
        return self._upstream(nodes, self.graph.predecessors)

    def required(self, node: RuleAtDate) -> list[RuleAtDate]:
        return [needed for needed, edge in self.graph.pred[node].items() if not edge["optional"]]

    def all_required(self, targets: Iterable[RuleAtDate]) -> set[RuleAtDate]:
        return set(self._upstream(targets, self.required))

    @staticmethod
    def _upstream(
        nodes: Iterable[RuleAtDate], inputs: Callable[[RuleAtDate], Iterable[RuleAtDate]]
    ) -> list[RuleAtDate]:
        """In a repeatable order, which a set would not give."""
        found, waiting = dict[RuleAtDate, None](), deque(nodes)
        while waiting:
            if (node := waiting.popleft()) not in found:
                found[node] = None
                waiting.extend(inputs(node))
        return list(found)

    def reason_for(self, node: RuleAtDate) -> str:
        """Why a node is needed at its date, from the nearest edge that says."""
        for edge in nx.bfs_edges(self.graph, node):
            if why := self.graph.edges[edge]["why"]:
                return str(why)
        return ""

    def break_cycles(self, added: list[RuleAtDate]) -> None:
        graph, inside = self.graph, set(added)
        among = nx.DiGraph([edge for edge in graph.in_edges(added) if edge[0] in inside])  # a view is slow
        for nodes in nx.strongly_connected_components(among):
            first = min(nodes)
            if len(nodes) == 1 and not graph.has_edge(first, first):
                continue
            cycle = nx.find_cycle(graph.subgraph(nodes).reverse(), first)
            user, needed = cycle[0][:2]
            path = " -> ".join([user.rule, *(edge[1].rule for edge in cycle)])
            problem = graph.edges[needed, user]["written"].problem(f"makes a cycle: {path}. Remove one link.")
            self.failed.update(dict.fromkeys(nodes, (problem,)))
            graph.remove_edges_from(list(graph.subgraph(nodes).edges))
