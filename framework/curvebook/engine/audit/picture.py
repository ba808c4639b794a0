"""The graph of rules as text, Mermaid or DOT."""

import networkx as nx

from curvebook.engine.book import Book
from curvebook.errors import Place, refuse, suggest


def rule_graph(book: Book, upstream: str | None = None, downstream: str | None = None) -> "nx.DiGraph[str]":
    """An edge runs from an input to the rule that uses it. Dates are left out."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(name for name in book.rules if not name.startswith(("guidance.", "parameters.")))
    graph.add_edges_from(
        (str(ref), name) for name in list(book.rules) for ref in book.rules[name].references()
    )
    keep = set() if upstream or downstream else set(graph)
    for name, reach in ((upstream, nx.ancestors), (downstream, nx.descendants)):
        if name is not None:
            if name not in book.rules:
                raise refuse(Place(book.document.path), f"there is no rule '{name}'. {suggest(name, graph)}")
            graph.add_node(name)
            keep |= {name, *reach(graph, name)}
    graph.remove_nodes_from([name for name in graph if name not in keep])
    return graph


def drawn(graph: "nx.DiGraph[str]", form: str) -> str:
    order = list(nx.topological_sort(graph)) if nx.is_directed_acyclic_graph(graph) else list(graph)
    if form == "mermaid":
        ids = {name: f"n{i}" for i, name in enumerate(order)}
        lines = ["flowchart LR", *(f'  {ids[name]}["{name}"]' for name in order)]
        lines += [f"  {ids[needed]} --> {ids[user]}" for needed, user in graph.edges]
    elif form == "dot":
        lines = ["digraph rules {", "  rankdir=LR;", *(f'  "{name}";' for name in order)]
        lines += [*(f'  "{needed}" -> "{user}";' for needed, user in graph.edges), "}"]
    else:
        lines = [f"{name} <- {', '.join(graph.pred[name])}" if graph.pred[name] else name for name in order]
    return "\n".join(lines) + "\n"
