# What the engine and the guidance library say, in French: an English pattern, then its translation.
# Whole texts are under `messages`, where the first pattern to match is used.
#
# {x}          a name, left as it is
# {x:KIND}     number, years, date or value (a setting as typed) is put in French form;
#              key, file or ref (a paragraph number) is left as it is, but must look like one
# {x:TABLE}    a phrase from another table of this file
# {x:KIND*}    a list of them, which may end in "and 3 more"
#
# Ordinary spaces before : % pb and inside « » become no-break spaces.

messages:
  # Findings: the ruleset as a whole
  "These results are those of a scenario.": "Ces résultats sont ceux d'un scénario."
  "The stored close is that of another entity: {entity}.":
    "La clôture enregistrée est celle d'une autre entité : {entity}."
  "In {file}, no portfolio reads line {lines:name*}.":
    "Dans {file}, aucun portefeuille ne lit la ligne {lines}."
  "In {file}, another portfolio also reads line {lines:name*}.":
    "Dans {file}, un autre portefeuille lit aussi la ligne {lines}."
  "These values were reviewed to {to:date}, and the valuation is after their next update on {update:date}. Check them against the current guidance.":
    "Ces valeurs ont été revues jusqu'au {to}, et l'évaluation est postérieure à leur mise à jour suivante, prévue le {update}. Les comparer aux conseils en vigueur."
  "No rule uses this parameter.{guess:guess}": "Aucune règle n'utilise ce paramètre.{guess}"
  "The ruleset overrides this rule of the guidance library, so what rests on it departs from the guidance. The reference test keeps the library's values.":
    "Le jeu de règles remplace cette règle de la bibliothèque de conseils; ce qui en dépend s'écarte donc des conseils. Le test de référence conserve les valeurs de la bibliothèque."
  "{table:key}{row:row}: {column} {found:found}; expected {figure:number} within {within:number}{source:source}.":
    "{table}{row} : {column} {found}; la valeur attendue est {figure}, à {within} près{source}."

  # Findings: data
  "In {file}, line {lines:name*} repeats an earlier row exactly. Both are counted.":
    "Dans {file}, la ligne {lines} est identique à une ligne précédente. Les deux sont comptées."
  "In {file}, line {lines:name*} differs from an earlier row only in its amount. Both are counted. If both are meant, add a column that tells them apart.":
    "Dans {file}, la ligne {lines} ne diffère d'une ligne précédente que par son montant. Les deux sont comptées. Si c'est voulu, ajouter une colonne qui les distingue."
  "In {file}, line {lines:name*} is labelled like a total, but is counted.":
    "Dans {file}, la ligne {lines} porte un libellé de total, mais elle est comptée."
  "In {file}, line {lines:name*} is taken for a total or a note, and is not counted.":
    "Dans {file}, la ligne {lines} est prise pour un total ou une note, et n'est pas comptée."
  "{file} holds several portfolios, all counted. Choose with 'where'.":
    "{file} contient plusieurs portefeuilles, qui sont tous comptés. En choisir un avec « where »."
  "Read with unit {unit}, {file} has a quote of {value:number}. Check the unit.":
    "Lu avec l'unité « {unit} », {file} contient une cotation de {value}. Vérifier l'unité."
  "Read with unit {unit}, no rate in {file} is above {largest:number}. Check that the file does not hold decimals.":
    "Avec l'unité « {unit} », aucun taux de {file} ne dépasse {largest}. Vérifier que les taux du fichier ne sont pas sous forme décimale."
  "In {file}, the bond on line {lines:name*} yields beyond ±20%. Check its price.":
    "Dans {file}, le rendement de l'obligation de la ligne {lines} dépasse ±20 %. Vérifier son prix."

  # Findings: curves
  "The quotes are typed in without dates, so the same ones are used at the valuation date and at earlier dates. A dated parameter would give each date its own.":
    "Les cotations sont saisies sans date; les mêmes servent donc à la date d'évaluation et aux dates antérieures. Un paramètre daté donnerait à chaque date ses propres cotations."
  "At {day:date}, the fitted curve misses its data by {error:number} bp on average.":
    "Au {day}, la courbe ajustée s'écarte des données de {error} pb en moyenne."
  "The whole spread is kept and no credit_method is given, so credit risk is not removed.":
    "L'écart est conservé en entier et « credit_method » n'est pas précisé; le risque de crédit n'est donc pas retranché."
  "Cumulative default rates fall with term for {where:rating*}. Check {file}.":
    "Les taux de défaut cumulatifs diminuent avec l'échéance pour {where}. Vérifier {file}."
  "The credit risk adjustment has no unexpected loss, which CIA 220128 §14.3.2 calls for.":
    "L'ajustement pour risque de crédit ne comprend aucune perte inattendue, alors que le document ICA 220128 §14.3.2 en prévoit une."
  "The observable period is {period:years} years. CIA 220128 §5.2.1 expects {expected:years} years for contracts in Canadian dollars.":
    "La période observable est de {period}. Le document ICA 220128 §5.2.1 prévoit {expected} pour les contrats en dollars canadiens."
  "The one-year forward rate is negative at term {terms:years*}.":
    "Le taux à terme d'un an est négatif à l'échéance de {terms}."
  "The one-year forward rate jumps from {before:number} to {after:number} at term {term:years}, a step of more than {limit:number}.":
    "Le taux à terme d'un an passe de {before} à {after} à l'échéance de {term}, soit un saut de plus de {limit}."
  "The present value on the entity's curves ({own:number}) is {gap:number} lower than with the reference parameters beyond {period:years} years ({benchmark:number}). CIA 221075 expects it not to be lower.":
    "La valeur actualisée selon les courbes de l'entité ({own}) est inférieure de {gap} à celle obtenue avec les paramètres de référence au-delà de {period} ({benchmark}). Selon le document ICA 221075, elle ne devrait pas lui être inférieure."
  "The comparison with the reference curve could not be made: {portfolios:name*} has cash flows beyond {period:years} years, and its curve does not state its liquidity.":
    "La comparaison avec la courbe de référence n'a pas pu être faite : le portefeuille {portfolios} a des flux de trésorerie au-delà de {period}, et sa courbe ne précise pas sa liquidité."
  "The portfolio is in {currency}, but {curve} does not state that it is. Give it 'currency: {same}'.":
    "Le portefeuille est libellé en {currency}, mais la courbe {curve} n'indique pas cette monnaie. Lui ajouter « currency: {same} »."
  "CIA 220128 §4.6.1 takes the {liability:liability} of this product to be {category:liquidity}, but {curve} is not. Give the reason in a note.":
    "Le document ICA 220128 §4.6.1 considère le {liability} de ce produit comme {category}, mais la courbe {curve} ne l'est pas. En donner la raison dans une note."
  "The discount rate of {rate:number} is above the expected asset return of {asset_return:number}, so finance expense would exceed investment income (CIA 220128 §5.3.1).":
    "Le taux d'actualisation de {rate} est supérieur au rendement attendu de l'actif, soit {asset_return}; les charges financières dépasseraient donc les revenus de placement (ICA 220128 §5.3.1)."

  # Findings: incurred claims
  "chainladder leaves out the {count:number} development steps that start from nothing paid.":
    "chainladder exclut les intervalles de développement qui partent d'un montant payé nul, au nombre de {count}."
  "Most amounts in {file} fall with age. If they are increments, say so in 'amounts'.":
    "La plupart des montants de {file} diminuent avec l'âge. S'il s'agit de montants non cumulatifs, l'indiquer dans « amounts »."
  "In {file}, cumulative paid claims fall to zero for origin year {years:name*}. Leave a cell blank if it is not yet known.":
    "Dans {file}, les sinistres payés cumulatifs tombent à zéro pour l'année d'origine {years}. Laisser vide toute cellule dont la valeur n'est pas encore connue."
  "At {day:date}, {amount:number} is unpaid for origin year {years:name*}, where {pattern} has run out. It is taken to be paid in the next period.":
    "Au {day}, un montant de {amount} reste impayé pour l'année d'origine {years}, pour laquelle la cadence {pattern} est épuisée. Il est réputé payé au cours de la période suivante."
  "At {day:date}, {pattern} turns the unpaid amount of origin year {years:name*} into payments and recoveries over {times:number} times its size, because the rest of the pattern nets to little. Smooth the pattern.":
    "Au {day}, la cadence {pattern} transforme le montant impayé de l'année d'origine {years} en paiements et en recouvrements de plus de {times} fois ce montant, car le reste de la cadence a une somme presque nulle. Lisser la cadence."
  "Gross less net implies a ceded {what:ceded} below zero or above the gross one in group {groups:name*}. Check that it is reasonable (CIA 220128 §3).":
    "La différence entre le brut et le net donne un {what} négatif ou supérieur au brut dans le groupe {groups}. En vérifier le caractère raisonnable (ICA 220128 §3)."
  "At {day:date}, recoveries of {ceded:number} exceed the gross claims of {gross:number}.":
    "Au {day}, les recouvrements de {ceded} dépassent les sinistres bruts de {gross}."
  "At {day:date}, the present value is negative in group {groups:name*}, so a percentage of it gives a negative risk adjustment.":
    "Au {day}, la valeur actualisée est négative dans le groupe {groups}; un pourcentage de celle-ci donne donc un ajustement au titre du risque négatif."
  "{amount:number} of group {groups:name*} is paid over a year after it was incurred, but {curve} does not discount it. IFRS 17.59(b) does not cover that.":
    "Un montant de {amount} du groupe {groups} est payé plus d'un an après la survenance, mais la courbe {curve} ne l'actualise pas. IFRS 17.59(b) ne vise pas ce cas."
  "Group {groups:name*} had {amount:number} of present value at {opening:date} with no rows at {closing:date}. It is taken to have run off with no payment, and is released.":
    "Le groupe {groups} avait une valeur actualisée de {amount} au {opening}, mais n'a aucune ligne au {closing}. Ce montant est réputé liquidé sans paiement et il est libéré."
  "Payments of {amount:number} were expected by {day:date}, but the data lists none, so they are released to the service result. List them on or before their as_of.":
    "Des paiements de {amount} étaient attendus au plus tard le {day}, mais les données n'en indiquent aucun; ils sont donc libérés dans le résultat des activités d'assurance. Les inscrire à leur date « as_of » ou avant."

  # Findings: the stored close and locked-in curves
  "The accounting policy differs from that of the stored close in {keys:name*}. The opening balances are as reported, and any catch-up is in this period's finance lines. To restate them (IAS 8), use opening_date instead.":
    "La méthode comptable diffère de celle de la clôture enregistrée quant à {keys}. Les soldes d'ouverture sont ceux qui ont été présentés, et tout rattrapage figure dans les produits financiers ou charges financières de la période. Pour les retraiter (IAS 8), utiliser plutôt « opening_date »."
  "The curve's recipe or parameters differ from those of the stored close. The effect is within the rate change, but cannot be shown on its own without market data for the opening date.":
    "La méthode de construction ou les paramètres de la courbe diffèrent de ceux de la clôture enregistrée. L'effet est compris dans la variation des taux, mais ne peut être isolé sans données de marché à la date d'ouverture."
  "The ruleset no longer gives the curve of the stored close. On today's recipe and data the opening balance would differ by {amount:number}; this is within the period's movements.":
    "Le jeu de règles ne reproduit plus la courbe de la clôture enregistrée. Selon la méthode et les données actuelles, le solde d'ouverture différerait de {amount}; cet écart est compris dans les variations de la période."
  "This portfolio's claims are not in the stored close of {day:date}, so it opens with no balance.":
    "Les sinistres de ce portefeuille ne figurent pas dans la clôture enregistrée du {day}; son solde d'ouverture est donc nul."
  "{effect:unlocked} locked-in curves are stored, because {cause:cause}. A close with an opening will need them.":
    "{effect} courbe bloquée n'est enregistrée, car {cause}. Une clôture avec soldes d'ouverture aura besoin de ces courbes."
  "curves.{name} differs from the locked-in curve in the stored close, which is still used.":
    "curves.{name} diffère de la courbe bloquée de la clôture enregistrée, qui reste utilisée."
  "locked_in makes an exception for group {groups:name*}, which is not in the data.":
    "« locked_in » prévoit une exception pour le groupe {groups}, qui ne figure pas dans les données."
  "The year-to-date statement is left out: the earlier periods have no exchange rates.":
    "L'état cumulatif de l'exercice est omis : les périodes antérieures n'ont pas de taux de change."

  # Findings: remaining coverage
  "The stored close has no remaining coverage for this portfolio, so its opening is recalculated.":
    "La clôture enregistrée ne contient pas de couverture restante pour ce portefeuille; son solde d'ouverture est donc recalculé."
  "No loss is recovered for the link from group {pairs:link*}, as one of the two is not in the data.":
    "Aucune perte n'est recouvrée pour le lien du groupe {pairs}, car l'un des deux ne figure pas dans les données."
  "Group {groups:name*} recovers losses of contracts recognized before its own issue date. IFRS 17.B119C allows that only if it had been entered into by then.":
    "Le groupe {groups} recouvre des pertes sur des contrats comptabilisés avant sa propre date d'émission. IFRS 17.B119C ne le permet que s'il était déjà conclu à ce moment."
  "The estimate at {day:date} has no rows for an issue date of group {groups:issue*}, whose cash flows are therefore released. If those contracts have ended, add a row with 0.":
    "L'estimation au {day} n'a aucune ligne pour une date d'émission du groupe {groups}, dont les flux de trésorerie sont donc libérés. Si ces contrats ont pris fin, ajouter une ligne de montant 0."
  "Group {groups:name*} has contracts issued before {opening:date} but first listed after it. The opening balance leaves them out, and this period takes all their amounts since issue.":
    "Le groupe {groups} comprend des contrats émis avant le {opening}, mais inscrits pour la première fois après cette date. Le solde d'ouverture les exclut, et tous leurs montants depuis l'émission sont portés à la période."
  "Amounts of type {kind} were expected by {day:date} in group {groups:name*}, but none is listed as paid. If none was, add a row with 0.":
    "Des montants de type « {kind} » étaient attendus au plus tard le {day} dans le groupe {groups}, mais aucun n'est inscrit comme payé. Si aucun ne l'a été, ajouter une ligne de montant 0."
  "In {file}, line {lines:name*} is a refund whose issue_date has no premium, so it is spread over a new period of cover. Give it the issue_date of its contracts.":
    "Dans {file}, la ligne {lines} est un remboursement dont la date « issue_date » n'a aucune prime; il est donc réparti sur une nouvelle période de couverture. Lui donner la date d'émission de ses contrats."
  "Group {groups:name*} catches up on the recovery of losses that were already recognized at {opening:date}. The {amount:number} is income of this period.":
    "Le groupe {groups} rattrape le recouvrement de pertes déjà comptabilisées au {opening}. Le montant de {amount} est un produit de la période."

  # Findings: what IFRS 17 does not allow
  "Interim estimates are revised for {revised:name*} but kept for {kept:name*}. IFRS 17.B137 requires one choice for all contracts.":
    "Les estimations intermédiaires sont révisées pour {revised}, mais conservées pour {kept}. IFRS 17.B137 exige un seul choix pour tous les contrats."
  "Interim estimates are to be revised, but the stored close of {day:date} does not hold the start of the year, so its own are kept. To revise them (IFRS 17.B137), use opening_date.":
    "Les estimations intermédiaires doivent être révisées, mais la clôture enregistrée du {day} ne contient pas le début de l'exercice; les siennes sont donc conservées. Pour les réviser (IFRS 17.B137), utiliser « opening_date »."
  "The financing component is significant, but {curve} does not discount. IFRS 17.56 requires the time value of money.":
    "La composante financement est importante, mais la courbe {curve} n'actualise pas. IFRS 17.56 exige de tenir compte de la valeur temps de l'argent."
  "Incurred claims are discounted, but the onerous test uses {curve}, which does not discount. IFRS 17.57(b) allows that only where they are not.":
    "Les sinistres survenus sont actualisés, mais le test du caractère déficitaire utilise la courbe {curve}, qui n'actualise pas. IFRS 17.57(b) ne le permet que s'ils ne le sont pas."
  "The CSM accretes on {curve}, but IFRS 17.B72(b) requires the rates for nominal cash flows.":
    "La MSC porte intérêt selon la courbe {curve}, mais IFRS 17.B72(b) exige les taux applicables à des flux de trésorerie nominaux."
  "The cash flows vary with asset returns, but profit or loss takes their locked-in rates. IFRS 17.B132 requires an effective yield or a crediting rate. Set 'finance_allocation'.":
    "Les flux de trésorerie varient en fonction des rendements des actifs, mais le résultat net est établi selon leurs taux bloqués. IFRS 17.B132 exige un taux de rendement effectif ou un taux crédité. Préciser « finance_allocation »."
  "Contracts that are onerous on their own joined group {groups:name*}, and are netted against its other contracts. IFRS 17.16 puts them in a group of their own.":
    "Des contrats déficitaires à eux seuls ont été ajoutés au groupe {groups} et sont compensés par ses autres contrats. IFRS 17.16 les place dans un groupe distinct."
  "Group {groups:name*} has contracts issued more than a year apart. IFRS 17.22 requires separate groups.":
    "Le groupe {groups} comprend des contrats émis à plus d'un an d'intervalle. IFRS 17.22 exige des groupes distincts."
  "Acquisition cash flows are expensed, but group {groups:name*} has cover of more than a year. IFRS 17.59(a) allows that only for a year or less.":
    "Les frais d'acquisition sont passés en charges, mais la couverture du groupe {groups} dépasse un an. IFRS 17.59(a) ne le permet que pour un an ou moins."
  "Claims lock in the rates of their incurred date. Under the GMA, IFRS 17.B72(e)(i) requires those of the group's initial recognition.":
    "Les taux des sinistres sont bloqués à leur date de survenance. Selon la MGE, IFRS 17.B72(e)(i) exige ceux de la comptabilisation initiale du groupe."
  "Claims lock in the rates at which their contracts were issued. Under the PAA, IFRS 17.B72(e)(iii) requires those of the incurred date.":
    "Les taux des sinistres sont bloqués à l'émission de leurs contrats. Selon la MRP, IFRS 17.B72(e)(iii) exige ceux de la date de survenance."
  "The claims of group {groups:name*} lock in another curve than its remaining coverage, which distorts the service result. IFRS 17.B72 gives a group one. Remove 'locked_in'.":
    "Les sinistres du groupe {groups} ont une autre courbe bloquée que sa couverture restante, ce qui fausse le résultat des activités d'assurance. IFRS 17.B72 n'en donne qu'une par groupe. Retirer « locked_in »."
  "Group {groups:name*} averages the rates of issue dates more than a year apart (IFRS 17.B73).":
    "Le groupe {groups} fait la moyenne des taux de dates d'émission séparées de plus d'un an (IFRS 17.B73)."
  "The lock-in date of group {groups:name*} does not fit its origin year. IFRS 17.B72(e) requires the date of initial recognition under the GMA, and the incurred date under the PAA.":
    "La date de blocage du groupe {groups} ne correspond pas à son année d'origine. IFRS 17.B72(e) exige la date de la comptabilisation initiale selon la MGE, et la date de survenance selon la MRP."
  "The claims of group {groups:name*} now take the locked-in curve of its remaining coverage (IFRS 17.B72), which the stored close did not give them. The effect is shown as lock_in_change.":
    "Les sinistres du groupe {groups} prennent désormais la courbe bloquée de sa couverture restante (IFRS 17.B72), ce qui n'était pas le cas dans la clôture enregistrée. L'effet figure dans « lock_in_change »."
  "Group {groups:name*} has claims but no remaining coverage of that name, so it locks in the start of its origin year. IFRS 17.B72 gives a group one curve: use the same group names in both files.":
    "Le groupe {groups} a des sinistres, mais aucune couverture restante de ce nom; sa courbe est donc bloquée au début de son année d'origine. IFRS 17.B72 ne donne qu'une courbe par groupe : utiliser les mêmes noms de groupe dans les deux fichiers."

  # Findings: CALM
  "Every asset's spread lies on the same side of the subgroup's. Check that the subgroup does not bias the result (CIA 214099 §4.4.1).":
    "Les écarts de tous les actifs se situent du même côté de celui du sous-groupe. Vérifier que le sous-groupe ne biaise pas le résultat (ICA 214099 §4.4.1)."
  "The market shift is {shift:number}%, where CIA 214099 §5.1 expects {allowed:range}.":
    "La variation du marché est de {shift} %, alors que le document ICA 214099 §5.1 prévoit {allowed}."
  "The adopted liability of {adopted:number} is outside the range of {lower:number} to {upper:number} (CIA 214099 §4.3).":
    "Le passif retenu de {adopted} se situe hors de la fourchette de {lower} à {upper} (ICA 214099 §4.3)."

  # Changes
  "The data in {new:file} (was {old:file}) changed": "Les données de {new} (auparavant {old}) ont changé"
  "The data in {file:file} changed": "Les données de {file} ont changé"
  "{subject:key} was added: {after:value}": "Ajout de {subject} : {after}"
  "{subject:key} was removed": "Suppression de {subject}"
  "{subject:key} changed from {before:value} to {after:value}":
    "{subject} passe de {before} à {after}"

  # Citations
  "CIA {note:ref}": "ICA {note}"
  "CIA {note:ref} §{a:ref}": "ICA {note} §{a}"
  "CIA {note:ref} §{a:ref} and §{b:ref}": "ICA {note} §{a} et §{b}"
  "CIA {note:ref} §{a:ref}, §{b:ref} and §{c:ref}": "ICA {note} §{a}, §{b} et §{c}"
  "CIA {note:ref} §{a:ref}; CIA {other:ref}": "ICA {note} §{a}; ICA {other}"
  "CIA {note:ref}; CIA {other:ref} §{a:ref}": "ICA {note}; ICA {other} §{a}"
  "CIA {note:ref} appendix {letter:appendix}": "ICA {note}, annexe {letter}"
  "CIA {note:ref} §{a:ref} and appendix {letter:appendix}": "ICA {note} §{a} et annexe {letter}"
  "CIA {note:ref}, appendix": "ICA {note}, annexe"
  "CIA {note:ref}; not changed by CIA {other:ref}": "ICA {note}; non modifié par ICA {other}"
  "CIA {note:ref} §{a:ref} to §{b:ref}; IFRS {c:ref} to {d:ref}": "ICA {note} §{a} à §{b}; IFRS {c} à {d}"
  "IFRS {a:ref}": "IFRS {a}"
  "IFRS {a:ref} and {b:ref}": "IFRS {a} et {b}"
  "IFRS {a:ref}, {b:ref} and {c:ref}": "IFRS {a}, {b} et {c}"
  "IFRS {a:ref}; CIA {note:ref} §{b:ref}": "IFRS {a}; ICA {note} §{b}"
  "IFRS {a:ref} and {b:ref}; CIA {note:ref} §{c:ref}": "IFRS {a} et {b}; ICA {note} §{c}"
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

  # The library: reference curves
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

  # The library: products
  "standard P&C": "assurances IARD courantes"
  "title insurance": "assurance titres"
  "mortgage insurance": "assurance hypothécaire"
  "contract surety": "cautionnement de contrats"
  "fidelity and fiduciary surety": "assurance détournements et cautionnement fiduciaire"
  "warranty": "garantie"
  "commutable disability": "invalidité à prestations rachetables"

  # The library: OSFI sensitivities
  "Rates 50 bp lower": "Taux inférieurs de 50 pb"
  "Rates 50 bp higher": "Taux supérieurs de 50 pb"
  "Stated curve, flat after 30 years": "Courbe prescrite, constante après 30 ans"
  "CIA reference curves": "Courbes de référence de l'ICA"
  "Reference parameters beyond the observable period":
    "Paramètres de référence au-delà de la période observable"

  # The library: CALM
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
  "Scenario {number:ref}": "Scénario {number}"

more:
  " and 1 more": " et 1 autre"
  " and {count:number} more": " et {count} autres"

guess:
  " Did you mean to override '{name}'?": " S'agissait-il de remplacer « {name} »?"
  "": ""

row:
  " at {keys}": " pour {keys}"
  "": ""

found:
  "has no value": "n'a pas de valeur"
  "is {value:number}": "vaut {value}"

source:
  " ({source:messages})": " ({source})"
  "": ""

rating:
  "{rating} at {term:years} years": "{rating} à {term}"

liability:
  "incurred claims": "passif au titre des sinistres survenus"
  "remaining coverage": "passif au titre de la couverture restante"

liquidity:
  "liquid": "liquide"
  "illiquid": "illiquide"

ceded:
  "amount at {day:date}": "montant cédé au {day}"
  "payment in the period to {day:date}": "paiement cédé, pour la période close le {day},"

unlocked:
  "AOCI is not measured and no": "Le cumul des AERG n'est pas évalué et aucune"
  "No": "Aucune"

cause:
  "the data gives no origin year": "les données n'indiquent pas d'année d'origine"
  "the curve cannot be built at {day:date} for group {groups:name*}":
    "la courbe ne peut être construite au {day} pour le groupe {groups}"

link:
  "{own} to {underlying}": "{own} au groupe {underlying}"

issue:
  "{group} ({day:date})": "{group} ({day})"

range:
  "{low:number} to {high:number}": "de {low} à {high}"
  "{only:number}": "{only}"

appendix:
  "A": "A"
  "B": "B"
