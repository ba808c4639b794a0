# The same valuation, drafted in French: curvebook run french.yaml --out resultats
format: 1
extends: [./ruleset.yaml]

report: {language: fr}

valuation:
  entity: Assurances générales Mélèze du Nord (société fictive)
  note: Toutes les données de cet exemple sont fictives.

parameters:
  spread_kept: {title: Part conservée de l'écart net du risque de crédit}

curves:
  canada: {title: Gouvernement du Canada, source: &fictifs Taux fictifs}
  provincial: {title: Obligations provinciales, source: *fictifs}
  corporate_a: {title: Obligations de sociétés notées A, source: *fictifs}
  corporate_bbb: {title: Obligations de sociétés notées BBB, source: *fictifs}
  bond_portfolio:
    title: Obligations de sociétés
    note: Les pondérations suivent la répartition cible de la politique de placement.
  illiquid:
    title: Actualisation des sinistres
    note: >
      Les demandeurs ne peuvent toucher leur indemnité avant le règlement; les sinistres survenus sont donc
      illiquides. La constante tient compte d'une liquidité moindre que celle des obligations de sociétés.
    ultimate_rate:
      note: La société retient le taux sans risque et l'échéance ultimes de l'ICA, avec une prime plus faible.
  liquid:
    title: Actualisation des primes
    note: Les titulaires peuvent résilier contre remboursement; la couverture restante est donc liquide.

patterns:
  by_line:
    title: Cadences de paiement
    note: Choisies d'après les paiements de la société sur dix années de survenance.

policies:
  standard:
    title: Portefeuilles à règlement rapide
    note: La période de couverture des contrats ne dépasse pas un an.
  long_tail:
    title: Portefeuilles à règlement lent
    note: Les actifs adossés à ces sinistres sont évalués à la juste valeur par le biais des AERG.
  multi_year:
    title: Contrats pluriannuels
    note: Les garanties durent quatre ans, ce qui exclut la MRP.

portfolios:
  auto:
    title: Automobile des particuliers
    incurred_claims:
      locked_in: {note: Les années les plus anciennes prennent la courbe de la transition à IFRS 17.}
    risk_adjustment:
      note: Ces taux sont choisis d'après l'étude de variabilité de la société.
  property: {title: Habitation}
  property_ceded:
    title: Réassurance habitation
    reinsurance_held: {note: Tous les réassureurs sont agréés au Canada et cotés A ou mieux.}
  accident_benefits:
    title: Indemnités d'accident à long terme
    note: Les soins à vie sont projetés dossier par dossier.
  warranty:
    title: Garantie prolongée
    remaining_coverage: {note: Les unités de couverture sont le nombre de garanties en vigueur.}

scenarios:
  claims_up: {title: Sinistres supérieurs de 5 %}
  claims_down: {title: Sinistres inférieurs de 5 %}
  lower_share: {title: Part de l'écart conservée à 70 %}
