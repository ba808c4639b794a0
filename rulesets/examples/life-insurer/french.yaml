# The same valuation, drafted in French: curvebook run french.yaml --out resultats
format: 1
extends: [./ruleset.yaml]

report: {language: fr}

valuation:
  entity: Assurance vie Cèdre rouge (société fictive)
  note: Toutes les données de cet exemple sont fictives.

parameters:
  annuity_premium: {title: Prime d'illiquidité ajoutée pour les rentes}

curves:
  canada: {title: Gouvernement du Canada, source: &fictifs Taux fictifs}
  provincial: {title: Obligations provinciales, source: *fictifs}
  corporate_a: {title: Obligations de sociétés notées A, source: *fictifs}
  corporate_bbb: {title: Obligations de sociétés notées BBB, source: *fictifs}
  illiquid:
    title: Rentes et temporaire
    note: Les rentes et les polices temporaires n'ont pas de valeur de rachat; elles sont donc illiquides.
    credit_method: {note: Cette part est celle des défauts attendus et inattendus.}
    ultimate_rate:
      note: La société retient le taux sans risque et l'échéance ultimes de l'ICA, avec une prime plus faible.
  liquid:
    title: Contrats avec participation
    note: Les titulaires peuvent racheter leur part du fonds, dont le rendement est projeté à ces taux.

policies:
  protection: {note: Les actifs adossés à ces contrats sont à la juste valeur par le biais du résultat net.}
  payout: {note: Les actifs adossés aux rentes sont à la juste valeur par le biais des AERG.}
  participation: {note: "Les titulaires reçoivent le rendement d'un fonds que détient la société, moins des frais."}

portfolios:
  term:
    title: Assurance temporaire
    remaining_coverage:
      note: Les unités de couverture sont les capitaux assurés en vigueur.
      risk_adjustment: {note: Les taux sont choisis d'après l'étude des risques de mortalité et de déchéance.}
  quota_share:
    title: Quote-part de la temporaire
    reinsurance_held: {note: Le réassureur est agréé au Canada et prend 40 % de chaque sinistre.}
    remaining_coverage:
      note: Les unités de couverture sont les capitaux réassurés.
      risk_adjustment: {note: Le taux est celui des sinistres réassurés.}
  annuities:
    title: Rentes en service
    remaining_coverage:
      note: Les unités de couverture sont les rentes versées chaque année.
      risk_adjustment: {note: Le taux est choisi d'après l'étude du risque de longévité.}
  participating:
    title: Assurance avec participation
    remaining_coverage:
      note: Les unités de couverture sont la valeur projetée du fonds.
      underlying_items:
        note: Le fonds détient 70 % d'obligations, à la juste valeur par le biais des AERG, et 30 % d'actions.
      risk_adjustment:
        note: Seuls les frais et les prestations de décès qui excèdent le fonds comportent un risque non financier.
      risk_mitigation:
        note: La moitié de la garantie à l'échéance est couverte par des swaps, selon la politique de 2022.

scenarios:
  claims_up: {title: Sinistres et rentes supérieurs de 5 %}
  claims_down: {title: Sinistres et rentes inférieurs de 5 %}
