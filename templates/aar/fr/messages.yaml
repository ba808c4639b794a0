# The titles, notes and sources of the guidance library, in French.

# Sources
"CIA 221075; not changed by CIA 223121": "ICA 221075; non modifié par ICA 223121"
"OSFI table 51010, 9 June 2025": "Tableau 51010 du BSIF, 9 juin 2025"
"Parameters published with the CIA's monthly curves":
  "Paramètres publiés avec les courbes mensuelles de l'ICA"
"December 2020 guidance, as restated in CIA 221075": "Conseils de décembre 2020, repris dans ICA 221075"
"Unconfirmed: not legible in the copy of CIA 214099 used":
  "Non confirmé : illisible dans l'exemplaire consulté du document ICA 214099"
"Unconfirmed: CIA 214099 does not show the earlier path":
  "Non confirmé : le document ICA 214099 ne montre pas la trajectoire antérieure"
"Unconfirmed: only partly legible in CIA 214099 §5.1":
  "Non confirmé : en partie illisible dans ICA 214099 §5.1"

# Reference curves
"Observable period, in years": "Période observable, en années"
"Ultimate term, in years": "Échéance ultime, en années"
"Ultimate risk-free rate": "Taux ultime sans risque"
"Ultimate risk-free rate by the 2021 method": "Taux ultime sans risque selon la méthode de 2021"
"Ultimate risk-free rate by the 2023 method": "Taux ultime sans risque selon la méthode de 2023"
"Ultimate liquidity premium, liquid contracts": "Prime d'illiquidité ultime, contrats liquides"
"Ultimate liquidity premium, illiquid contracts": "Prime d'illiquidité ultime, contrats illiquides"
"Share of the provincial spread, liquid contracts":
  "Part de l'écart des obligations provinciales, contrats liquides"
"Share of the corporate spread, illiquid contracts":
  "Part de l'écart des obligations de sociétés, contrats illiquides"
"Constant added for illiquid contracts": "Constante ajoutée pour les contrats illiquides"
"CIA investment-grade corporate": "Obligations de sociétés de qualité investissement (ICA)"
"CIA liquid reference": "Référence liquide de l'ICA"
"CIA illiquid reference": "Référence illiquide de l'ICA"

# Products
"standard P&C": "assurances IARD courantes"
"title insurance": "assurance titres"
"mortgage insurance": "assurance hypothécaire"
"contract surety": "cautionnement de contrats"
"fidelity and fiduciary surety": "assurance détournements et cautionnement fiduciaire"
"warranty": "garantie"
"commutable disability": "invalidité à prestations rachetables"

# OSFI sensitivities
"Rates 50 bp lower": "Taux inférieurs de 50 pb"
"Rates 50 bp higher": "Taux supérieurs de 50 pb"
"Stated curve, flat after 30 years": "Courbe prescrite, constante après 30 ans"
"CIA reference curves": "Courbes de référence de l'ICA"
"Reference parameters beyond the observable period":
  "Paramètres de référence au-delà de la période observable"

# CALM
"Low ultimate reinvestment rate, long term": "Taux de réinvestissement ultime bas, long terme"
"Median ultimate reinvestment rate, long term": "Taux de réinvestissement ultime médian, long terme"
"High ultimate reinvestment rate, long term": "Taux de réinvestissement ultime élevé, long terme"
"Low ultimate reinvestment rate, short term": "Taux de réinvestissement ultime bas, court terme"
"Median ultimate reinvestment rate, short term": "Taux de réinvestissement ultime médian, court terme"
"High ultimate reinvestment rate, short term": "Taux de réinvestissement ultime élevé, court terme"
"First year in which the short rate is a share of the long":
  "Première année où le taux à court terme est une proportion du taux à long terme"
"Floor on projected risk-free rates": "Plancher des taux sans risque projetés"
"Lower, middle and upper CTE levels": "Niveaux d'ECU inférieur, intermédiaire et supérieur"
"Years over which credit spreads and their margin grade":
  "Années de transition des écarts de crédit et de leur marge"
"Margin on credit spreads": "Marge sur les écarts de crédit"
"Maximum net credit spread": "Écart de crédit net maximal"
"Year in which the maximum net credit spread is reached":
  "Année où l'écart de crédit net maximal est atteint"
"Margin on non-fixed income growth": "Marge sur la croissance des actifs à revenu non fixe"
"Market shift for diversified North American common shares":
  "Variation du marché pour les actions ordinaires nord-américaines diversifiées"
"Range of the market shift for other portfolios":
  "Fourchette de la variation du marché pour les autres portefeuilles"
"Early years of the non-fixed income limit":
  "Premières années de la limite des actifs à revenu non fixe"
"Share of the early outflows": "Part des sorties de fonds des premières années"
"Share of the later outflows": "Part des sorties de fonds ultérieures"
"Canadian equilibrium curve": "Courbe d'équilibre canadienne"
"Base scenario": "Scénario de base"
"Scenario 1": "Scénario 1"
"Scenario 2": "Scénario 2"
"Scenario 3": "Scénario 3"
"Scenario 4": "Scénario 4"
"Scenario 5": "Scénario 5"
"Scenario 6": "Scénario 6"
"Scenario 7": "Scénario 7"
"Scenario 8": "Scénario 8"
