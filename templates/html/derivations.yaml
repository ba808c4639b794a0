# The words of the derivations in aar.html.

# Rules, tables and columns that labels.yaml lacks: English, then French. A name that ends in _ is a prefix.
names:
  lrc_: ["remaining coverage", "couverture restante"]
  method_: ["effect of the curve recipes", "effet des recettes de courbes"]
  sensitivities: ["Sensitivities", "Sensibilités"]
  checks.curve_shape: ["Shape of the curves", "Forme des courbes"]
  checks.data: ["Data controls", "Contrôles des données"]
  checks.reference_curves: ["Test beyond the observable period", "Test au-delà de la période observable"]
  checks.reference_rates: ["Comparison with the reference curves", "Comparaison avec les courbes de référence"]
  risk_adjustment.confidence: ["Confidence level", "Niveau de confiance"]
  risk_adjustment.correlation: ["Correlations", "Corrélations"]
  statements.bridge: ["Causes of the movement", "Causes de la variation"]
  statements.components: ["Reconciliation by component", "Rapprochement par composante"]
  statements.development: ["Claims development", "Développement des sinistres"]
  statements.duration: ["Durations", "Durations"]
  statements.income: ["Insurance result", "Résultat d'assurance"]
  statements.journal: ["Journal", "Journal"]
  statements.lic_reconciliation: ["Reconciliation of incurred claims", "Rapprochement des sinistres survenus"]
  statements.maturity: ["Maturity", "Échéances"]
  statements.new_business: ["Contracts first recognized", "Contrats comptabilisés initialement"]
  statements.position: ["Financial position", "Situation financière"]
  statements.reconciliation: ["Reconciliation", "Rapprochement"]
  statements.revenue: ["Insurance revenue", "Produits des activités d'assurance"]
  statements.totals: ["Totals by portfolio", "Totaux par portefeuille"]
  lic: ["incurred claims", "sinistres survenus"]
  lic_by_segment: ["incurred claims by line", "sinistres survenus par branche"]
  lrc: ["remaining coverage", "couverture restante"]
  lrc_ytd: ["remaining coverage, year to date", "couverture restante, cumul de l'exercice"]
  analysis_of_change: ["analysis of change", "analyse des variations"]
  by_account: ["by account", "par compte"]
  locked_in: ["locked-in curve", "courbe bloquée"]
  onerous_test: ["onerous test", "test des groupes déficitaires"]
  age_months: ["age in months", "âge en mois"]
  annuity_factor: ["annuity factor", "facteur de rente"]
  closing_locked_pv: ["closing value at locked-in rates", "valeur de clôture aux taux bloqués"]
  opening_locked_pv: ["opening value at locked-in rates", "valeur d'ouverture aux taux bloqués"]
  coverage_units: ["coverage units", "unités de couverture"]
  credit_adjustment: ["credit adjustment", "ajustement pour risque de crédit"]
  deferred_acquisition: ["deferred acquisition", "frais d'acquisition reportés"]
  earlier_factor: ["earlier factor", "facteur précédent"]
  earlier_spot: ["earlier spot rate", "taux au comptant précédent"]
  later_spot: ["later spot rate", "taux au comptant suivant"]
  last_rate: ["last observed rate", "dernier taux observé"]
  investment_component: ["investment component", "composante investissement"]
  liquidity_premium: ["liquidity premium", "prime d'illiquidité"]
  locked_in_rate: ["locked-in rate", "taux bloqué"]
  observable_period: ["observable period", "période observable"]
  own_pv: ["value on own curves", "valeur selon les courbes de l'entité"]
  reference_pv: ["value on reference parameters", "valeur selon les paramètres de référence"]
  par_yield: ["par yield", "taux au pair"]
  r_multiplier: ["share kept", "part conservée"]
  recovered_share: ["share recovered", "part recouvrée"]
  reference_portfolio: ["reference portfolio", "portefeuille de référence"]
  repriced_pv: ["opening flows at closing rates", "flux d'ouverture aux taux de clôture"]
  rolled_pv: ["opening flows, unwound", "flux d'ouverture désactualisés"]
  risk_free: ["risk-free rate", "taux sans risque"]
  service_expense_ra: ["service expense, risk adjustment", "charges, ajustement au titre du risque"]
  ultimate_rate: ["ultimate rate", "taux ultime"]
  underlying_loss: ["underlying loss", "perte sous-jacente"]
  unearned_premium: ["unearned premium", "primes non acquises"]
  acquisition: ["acquisition", "frais d'acquisition"]
  claim: ["claim", "sinistre"]
  constant: ["constant", "constante"]
  cumulative: ["cumulative", "part cumulative"]
  expense: ["expense", "frais"]
  guarantee: ["guarantee", "garantie"]
  incremental: ["incremental", "part de la période"]
  premium: ["premium", "prime"]
  rate: ["rate", "taux"]
  reference: ["reference", "référence"]
  share: ["share", "part"]
  spread: ["spread", "écart"]
  term: ["term", "échéance"]
  weight: ["weight", "poids"]

# The phrases of formulas and steps, as `curvebook explain` prints them. One that is not here stays in English.
french:
  "the sum of these": "la somme de ces montants"
  "the sum of these totals": "la somme de ces totaux"
  "the total under the scenario, less the reported one; add": "le total selon le scénario, moins le total présenté; ajoutez"
  "to follow any figure under it": "pour suivre un chiffre selon ce scénario"
  "payment at term": "paiement à l'échéance"
  "quote at term": "cotation à l'échéance"
  "at term": "à l'échéance"
  "at": "au"
  "to": "jusqu'au"
  "and": "et"
  "more": "autres"
  "less": "moins"
  "over": "sur"
  "smaller payments": "paiements moindres"
  "smaller amounts": "montants moindres"
  "unpaid amounts": "montants non réglés"
  "the sum of each payment estimated at": "la somme de chaque paiement estimé au"
  "its factor on the curve of": "son facteur selon la courbe du"
  "its factor on the locked-in curve of": "son facteur selon la courbe bloquée du"
  "as seen at": "vu au"
  "the risk adjustment on": "l'ajustement au titre du risque sur"
  "the sum of the portfolios": "la somme des portefeuilles"
  "cash flows": "flux de trésorerie"
  "the loss, or less the loss recovery, found at this date": "la perte, ou moins le recouvrement de perte, à cette date"
  "cumulative by age": "cumul par âge"
  "Shares of ultimate claims paid, from the start of the origin year.": "Parts payées des sinistres ultimes, depuis le début de l'année de survenance."
  "unearned premium": "primes non acquises"
  "as the table has it": "selon le tableau"
  "the sum of lines": "la somme des lignes"
  "estimated at the close": "estimation de clôture"
  "estimated at the opening": "estimation d'ouverture"
  "first estimated in the period": "première estimation de la période"
  "actual in the period": "réel de la période"
  "actual before the period": "réel avant la période"
  "the projected cash flows discounted on the current curve": "les flux projetés, actualisés selon la courbe courante"
  "the sum of the groups": "la somme des groupes"
  "A share of the spread over the risk-free rate is deducted.": "Une part de l'écart avec le taux sans risque est déduite."
  "the estimate, on the curve of": "l'estimation, selon la courbe du"
  "The risk-free rate plus a liquidity premium.": "Le taux sans risque plus une prime d'illiquidité."
  "the closing balance of the period before": "le solde de clôture de la période précédente"
  "the risk adjustment of new contracts at their issue": "l'ajustement au titre du risque des nouveaux contrats à leur émission"
  "remaining coverage": "couverture restante"
  "the finance expense on the risk adjustment, where disaggregated": "les charges financières sur l'ajustement au titre du risque, s'il est ventilé"
  "the change in the risk adjustment for future service": "la variation de l'ajustement au titre du risque liée aux services futurs"
  "the risk adjustment for the risk that expired": "l'ajustement au titre du risque expiré"
  "the net inflow of new contracts less their risk adjustment, netted within the group; for reinsurance held, with the losses recovered on recognition": "les entrées nettes des nouveaux contrats moins leur ajustement au titre du risque, compensées dans le groupe; en réassurance détenue, avec les pertes recouvrées à la comptabilisation"
  "the CSM accreted at the locked-in rates": "les intérêts sur la MSC aux taux bloqués"
  "the CSM × coverage units provided ÷ those provided and remaining": "la MSC × les unités de couverture fournies ÷ les unités fournies et restantes"
  "in force from": "en vigueur depuis le"
  "bootstrapped from the weighted par yields of these curves, up to this term": "déduit des taux au pair pondérés de ces courbes, jusqu'à cette échéance"
  "the loss component of the groups that it covers": "l'élément de perte des groupes couverts"
  "Market quotes, converted to annual effective spot rates.": "Cotations du marché, converties en taux au comptant effectifs annuels."
  "interest on": "intérêts sur"
  "of the opening CSM, from": "de la MSC d'ouverture, depuis le"
  "of the CSM of new contracts, from": "de la MSC des nouveaux contrats, depuis le"
  "the part of": "la part de"
  "that does not adjust the CSM": "qui n'ajuste pas la MSC"
  "that is in": "comprise dans"
  "changes in estimates for future service, at the locked-in rates": "les changements d'estimations liés aux services futurs, aux taux bloqués"
  "the share of losses on contracts recognized after the treaty, and reversals that are not changes in its cash flows": "la part des pertes sur les contrats comptabilisés après le traité, et les reprises qui ne sont pas des variations de ses flux"
  "coverage units provided": "unités de couverture fournies"
  "coverage units remaining": "unités de couverture restantes"
  "coverage units remaining, discounted": "unités de couverture restantes, actualisées"
  "the share released in the period to": "la part amortie dans la période close le"
  "the new estimate": "la nouvelle estimation"
  "the old estimate": "l'ancienne estimation"
  "at the locked-in rates": "aux taux bloqués"
  "The weighted average of spot rates, or of par yields that are then bootstrapped.": "La moyenne pondérée des taux au comptant, ou des taux au pair ensuite convertis."
  "The risk-free rate plus r × (a reference portfolio's spread − credit adjustment) + a constant.": "Le taux sans risque plus r × (écart d'un portefeuille de référence − ajustement pour risque de crédit) + une constante."
  "A curve between the two categories is compared with their weighted average.": "Une courbe située entre les deux catégories est comparée à leur moyenne pondérée."
  "The liabilities for incurred claims and remaining coverage of each group, and their movements.": "Les passifs au titre des sinistres survenus et de la couverture restante de chaque groupe, et leurs variations."
  "In aggregate, own present value must not be below that with the reference ultimate rate.": "Au total, la valeur actualisée de l'entité ne doit pas être inférieure à celle du taux ultime de référence."
  "Any section of a ruleset may also stand here, and is laid over it.": "Toute section d'un jeu de règles peut aussi figurer ici, et s'y superpose."
  "Balances at the rate of their date, and movements at the average rate": "Les soldes au cours de leur date, et les variations au cours moyen"
  "Each portfolio's, and the entity's gross and net of reinsurance.": "Celui de chaque portefeuille, et celui de l'entité avant et après réassurance."
  "Why the liability moved.": "Les causes de la variation du passif."
  "For portfolios under the GMA or the VFA, with their incurred claims.": "Pour les portefeuilles selon la MGE ou la MHV, avec leurs sinistres survenus."
  "Undiscounted estimates of each origin year, at today's exchange rates.": "Les estimations non actualisées de chaque année de survenance, aux taux de change actuels."
  "Of the part of each liability that responds to interest rates.": "Pour la part de chaque passif qui est sensible aux taux d'intérêt."
  "One table, with a column for each span.": "Un tableau, avec une colonne par intervalle."
  "The year to date is rounded and a period posts the change in it, so the periods add to the year.": "Le cumul de l'exercice est arrondi et chaque période en comptabilise la variation; la somme des périodes donne donc l'exercice."
  "Expected net cash flows, undiscounted. Remaining coverage under the PAA is left out.": "Les flux nets attendus, non actualisés. La couverture restante selon la MRP est exclue."
  "Contracts first recognized in the period. Reinsurance is onerous where it recovers a loss.": "Les contrats comptabilisés initialement dans la période. La réassurance est classée déficitaire si elle recouvre une perte."
  "Each portfolio is an asset or a liability as a whole, and the four lines are not netted.": "Chaque portefeuille est en entier un actif ou un passif, et les quatre postes ne sont pas compensés."
  "Revenue is positive, and the premiums allocated on reinsurance held are negative.": "Les produits sont positifs, et les primes réparties de la réassurance détenue, négatives."
  "read = used + left out; rows of other dates or portfolios, totals and notes are left out": "lu = utilisé + écarté; les lignes d'autres dates ou portefeuilles, les totaux et les notes sont écartés"
  "the present value on the portfolio's own curves": "la valeur actualisée selon les courbes du portefeuille"
  "the same, with each curve graded to the reference ultimate rate beyond the observable period": "la même, chaque courbe convergeant vers le taux ultime de référence au-delà de la période observable"
  "of the claims and expenses that carry a risk adjustment, with recoveries positive": "pour les sinistres et frais assortis d'un ajustement au titre du risque, les recouvrements étant positifs"
  "on incurred claims, and on remaining coverage under the GMA": "sur les sinistres survenus, et sur la couverture restante selon la MGE"
  "each line's present value × its variation, added by their correlation": "la valeur actualisée de chaque branche × sa variation, additionnées selon leur corrélation"
  "the chance that the present value is no more than its mean plus the risk adjustment": "la probabilité que la valeur actualisée ne dépasse pas sa moyenne plus l'ajustement au titre du risque"
  "the level rate that gives": "le taux uniforme qui donne"
  "the mean term of the payments, weighted by their part of": "l'échéance moyenne des paiements, pondérée par leur part de"
  "paid + unpaid at that year-end, as booked or from the history": "payé + non réglé à cette fin d'exercice, selon les livres ou l'historique"
  "the payments since the books began, with the earlier ones from the history": "les paiements depuis l'ouverture des livres, avec les précédents selon l'historique"
  "the undiscounted claims, before claim handling and non-performance": "les sinistres non actualisés, avant frais de règlement et non-exécution"
  "the undiscounted cash flows of contracts issued, less their unpaid claims": "les flux non actualisés des contrats émis, moins leurs sinistres non réglés"
  "the undiscounted cash flows of reinsurance held, less its unpaid claims": "les flux non actualisés de la réassurance détenue, moins ses sinistres non réglés"
  "the present value less the undiscounted cash flows": "la valeur actualisée moins les flux non actualisés"
  "that of the incurred claims": "celui des sinistres survenus"
  "unpaid, and the lines below it": "les sinistres non réglés et les lignes qui suivent"
  "earlier estimates": "estimations antérieures"
  "the liability for remaining coverage before any loss component": "le passif au titre de la couverture restante avant tout élément de perte"
  "the excess, if any, of": "l'excédent, s'il y a lieu, de"
  "the expected loss ratio, weighted by unearned premium": "le rapport sinistres-primes attendu, pondéré par les primes non acquises"
  "the loss ratio at which": "le rapport sinistres-primes auquel"
  "would equal": "égalerait"
  "discounted claims, fulfilment cash flows or onerous groups, with their risk adjustment": "les sinistres actualisés, les flux d'exécution ou les groupes déficitaires, avec leur ajustement au titre du risque"
  "the Macaulay duration": "la duration de Macaulay"
  "the single equivalent rate": "le taux équivalent"
  "the value at lower rates less that at higher rates": "la valeur aux taux réduits moins celle aux taux majorés"
  "the value × the shift": "la valeur × la variation des taux"
  "the actual payments of the period in the data": "les paiements réels de la période, selon les données"
  "the acquisition cash flows paid in the period": "les frais d'acquisition payés dans la période"
  "the claims and expenses paid as incurred in the period": "les sinistres et frais payés dès leur survenance dans la période"
  "the difference": "l'écart"
  "this cause on today's curve recipes, less the same on those of the opening date": "cette cause selon les recettes de courbes actuelles, moins la même selon celles de l'ouverture"
  "the claims and expenses that were expected in the period": "les sinistres et frais qui étaient attendus dans la période"
  "the claims, paid by their pattern from the average accident date, on the current curve": "les sinistres, payés selon leur cadence depuis la date moyenne de survenance, selon la courbe courante"
  "the expected payments less receipts of that time; a pattern pays evenly within each period": "les paiements moins les encaissements attendus à ce moment; une cadence paie uniformément dans chaque période"
  "payments expected in the period, at face value": "paiements attendus dans la période, à leur valeur nominale"
  "the premiums written in the period": "les primes souscrites dans la période"
  "the opening component × the share of the opening cover that has expired, for even writings": "l'élément d'ouverture × la part expirée de la couverture d'ouverture, pour des souscriptions uniformes"
  "the effect of time and of financial assumptions on the cash flows": "l'effet du temps et des hypothèses financières sur les flux"
  "the period closed after this step less the same before it, without the CSM's release": "la période close après cette étape moins la même avant celle-ci, sans l'amortissement de la MSC"
  "the loss component's share of the finance expense": "la part des charges financières qui revient à l'élément de perte"
  "the part of the loss component run off in the period": "la part de l'élément de perte libérée dans la période"
  "the cash flows of new contracts, on the curve of their issue": "les flux des nouveaux contrats, selon la courbe de leur émission"
  "contracts issued on": "contrats émis le"
  "on the curve of": "selon la courbe du"
  "premiums, acquisition and investment components, against those expected": "primes, frais d'acquisition et composantes investissement, par rapport aux attentes"
  "the losses that are hedged, and so kept out of the CSM": "les pertes couvertes, donc exclues de la MSC"
  "the rate at the first term": "le taux de la première échéance"
  "the change in the fair value of the underlying items, other than by payments": "la variation de la juste valeur des éléments sous-jacents, hors paiements"
  "the change in the present value from time, financial risk and estimates, at current rates": "la variation de la valeur actualisée due au temps, au risque financier et aux estimations, aux taux courants"
  "these lines, as they stand before any step": "ces lignes, avant toute étape"
  "these lines": "ces lignes"
  "the amounts paid into the underlying items": "les montants versés dans les éléments sous-jacents"
  "the entity's charges taken from the underlying items": "les frais prélevés par l'entité sur les éléments sous-jacents"
  "the amounts paid out of the underlying items": "les montants retirés des éléments sous-jacents"
  "the fair value of the underlying items": "la juste valeur des éléments sous-jacents"
  "the premiums received in the period": "les primes reçues dans la période"
  "the investment components paid in the period": "les composantes investissement payées dans la période"
  "premiums received less those expected, where they relate to current service": "les primes reçues moins celles attendues, pour les services de la période"
  "the change in the current less locked-in value of the cash flows, and changes for financial risk": "la variation de l'écart entre les valeurs courante et bloquée des flux, et les variations dues au risque financier"
  "the acquisition cash flows charged for the period's cover": "les frais d'acquisition imputés à la couverture de la période"
  "the effect of a change in the reinsurer's risk of default": "l'effet d'une variation du risque de défaut du réassureur"
  "the current value of the cash flows less the value allocated to profit or loss": "la valeur courante des flux moins la valeur imputée au résultat net"
  "the claims, expenses and investment components of new contracts": "les sinistres, frais et composantes investissement des nouveaux contrats"
  "in groups with a loss on it": "dans les groupes où il y a une perte"
  "the acquisition cash flows of new contracts": "les frais d'acquisition des nouveaux contrats"
  "the premiums of new contracts": "les primes des nouveaux contrats"
  "for origin years open in the period": "pour les années de survenance en cours dans la période"
  "for origin years that have ended": "pour les années de survenance terminées"
  "the value of the closing estimate less its value if it were paid at the times expected before": "la valeur de l'estimation de clôture moins sa valeur si elle était payée aux dates prévues auparavant"
  "unearned premium less cancellations × the loss ratio, with claim handling": "les primes non acquises moins les résiliations × le rapport sinistres-primes, avec les frais de règlement"
  "not needed at this date": "inutile à cette date"
  "the opening cash flows that fell due in the period": "les flux d'ouverture échus dans la période"
