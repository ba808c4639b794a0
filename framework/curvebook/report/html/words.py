"""The page's own labels."""

WORDS = {
    "en": {
        "skip": "Skip to the report",
        "hint": "Select an underlined figure to see its derivation. With the keyboard, Tab reaches a table, "
        "the arrow keys move inside it, Enter opens a figure and Escape closes it.",
        "derivation": "Derivation",
        "overrides": "overrides",
        "as_above": "as above",
        "expand": "Expand all",
        "close": "Close",
        "command": "To see this in a terminal, run in the ruleset's folder:",
        "cut": "The page stops here, to stay small. This command goes on:",
        "graph": "Graph of the rules",
        "graph_hint": "Each rule uses those joined to it from the left. Select a rule to keep only what it "
        "uses and what uses it. Select it again to see its settings.",
        "rule": "Rule",
        "all_rules": "All rules",
        "settings": "Show its settings",
        "shown": "Rules shown: {} of {}.",
    },
    "fr": {
        "skip": "Passer au rapport",
        "hint": "Sélectionnez un chiffre souligné pour en voir le calcul. Au clavier, la touche Tab mène à "
        "un tableau, les flèches le parcourent, Entrée ouvre un chiffre et Échap le ferme.",
        "derivation": "Détail du calcul",
        "overrides": "remplace",
        "as_above": "voir plus haut",
        "expand": "Tout développer",
        "close": "Fermer",
        "command": "Pour l’obtenir dans un terminal, exécutez dans le dossier du jeu de règles\u00a0:",
        "cut": "La page s’arrête ici pour rester légère. Cette commande donne la suite\u00a0:",
        "graph": "Graphe des règles",
        "graph_hint": "Chaque règle utilise celles qui lui sont reliées par la gauche. Sélectionnez une "
        "règle pour ne garder que ce qu’elle utilise et ce qui l’utilise. Sélectionnez-la de nouveau pour "
        "voir ses paramètres.",
        "rule": "Règle",
        "all_rules": "Toutes les règles",
        "settings": "Afficher ses paramètres",
        "shown": "Règles affichées\u00a0: {} sur {}.",
    },
}
