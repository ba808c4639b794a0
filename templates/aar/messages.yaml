# Every finding and change, by its code, in English and French. A code never changes once released.
#
# {x}          a name, a date, a list of them, or another message
# {x:,.0f}     a number, in any of Python's formats
# {x:rule}     such as curves.illiquid, which the draft calls by its title
# {x:typed}    a setting as the user typed it
# {x:years}    French only: a number with "an" or "ans"
# {x:cited}    French only: a source, put in French if it is only a citation
#
# In French, ordinary spaces before : % pb and inside « » become no-break spaces.

# Findings: the ruleset as a whole
scenario_results: {en: "These results are those of a scenario.", fr: "Ces résultats sont ceux d'un scénario."}
other_entity:
  en: "The stored close is that of another entity: {entity}."
  fr: "La clôture enregistrée est celle d'une autre entité : {entity}."
rows_unread:
  en: "In {file}, no portfolio reads line {lines}. If that is meant, leave them out by name, with 'where: {{COLUMN: {{not: VALUE}}}}'."
  fr: "Dans {file}, aucun portefeuille ne lit la ligne {lines}. Si c'est voulu, les exclure nommément, avec « where: {{COLONNE: {{not: VALEUR}}}} »."
rows_read_twice:
  en: "In {file}, another portfolio also reads line {lines}."
  fr: "Dans {file}, un autre portefeuille lit aussi la ligne {lines}."
guidance_stale:
  en: "These values were reviewed to {to}, and the valuation is after their next update on {update}. Check them against the current guidance."
  fr: "Ces valeurs ont été revues jusqu'au {to}, et l'évaluation est postérieure à leur mise à jour suivante, prévue le {update}. Les comparer aux conseils en vigueur."
parameter_unused:
  en: "No rule uses this parameter.{guess}"
  fr: "Aucune règle n'utilise ce paramètre.{guess}"
library_overridden:
  en: "The ruleset overrides this rule of the guidance library, so what rests on it departs from the guidance. The reference test keeps the library's values."
  fr: "Le jeu de règles remplace cette règle de la bibliothèque de conseils; ce qui en dépend s'écarte donc des conseils. Le test de référence conserve les valeurs de la bibliothèque."
expectation_missed: {en: "{check}.", fr: "{check}."}

# Findings: data
row_repeated:
  en: "In {file}, line {lines} repeats an earlier row. Both are counted, which adds {amount:,.0f}."
  fr: "Dans {file}, la ligne {lines} répète une ligne précédente. Les deux sont comptées, ce qui ajoute {amount:,.0f}."
row_restated:
  en: "In {file}, line {lines} differs from an earlier row only in its amount. Both are counted, which adds {amount:,.0f}. If both are meant, add them into one row."
  fr: "Dans {file}, la ligne {lines} ne diffère d'une ligne précédente que par son montant. Les deux sont comptées, ce qui ajoute {amount:,.0f}. Si c'est voulu, les additionner sur une seule ligne."
column_splits_rows:
  en: "In {file}, line {lines} is told apart from an earlier row only by column {columns}. Both are counted, which adds {amount:,.0f}. Leave some out with 'where: {{COLUMN: {{not: VALUE}}}}', or if they are parts of one amount, write 'added_over: [{columns}]'."
  fr: "Dans {file}, la ligne {lines} ne se distingue d'une ligne précédente que par la colonne {columns}. Les deux sont comptées, ce qui ajoute {amount:,.0f}. En exclure avec « where: {{COLONNE: {{not: VALEUR}}}} » ou, s'il s'agit des parties d'un même montant, écrire « added_over: [{columns}] »."
gross_and_net:
  en: "In {file}, column {column} has gross rows and also net or ceded ones (line {lines}), which add {amount:,.0f}. Leave them out with 'where: {{{column}: {{not: [{others}]}}}}'."
  fr: "Dans {file}, la colonne {column} contient des lignes brutes et aussi des lignes nettes ou cédées (ligne {lines}), qui ajoutent {amount:,.0f}. Les exclure avec « where: {{{column}: {{not: [{others}]}}}} »."
other_currency:
  en: "In {file}, line {lines} is in {found}, but its {amount:,.0f} is counted as {currency}. Give each currency its own portfolio, with 'currency' and 'where'."
  fr: "Dans {file}, la ligne {lines} est en {found}, mais son montant de {amount:,.0f} est compté en {currency}. Donner à chaque monnaie son portefeuille, avec « currency » et « where »."
group_is_total:
  en: "In {file}, {group} (line {lines}) equals the sum of other rows, so {amount:,.0f} seems to be counted twice. Remove it, or leave it out with 'where: {{{column}: {{not: {group}}}}}'."
  fr: "Dans {file}, {group} (ligne {lines}) est égal à la somme d'autres lignes; un montant de {amount:,.0f} semble donc compté deux fois. Le retirer, ou l'exclure avec « where: {{{column}: {{not: {group}}}}} »."
total_counted:
  en: "In {file}, line {lines} is labelled like a total, but is counted, which adds {amount:,.0f}."
  fr: "Dans {file}, la ligne {lines} porte un libellé de total, mais elle est comptée, ce qui ajoute {amount:,.0f}."
total_left_out:
  en: "In {file}, line {lines} is taken for a total or a note, and is not counted."
  fr: "Dans {file}, la ligne {lines} est prise pour un total ou une note, et n'est pas comptée."
signs_reversed:
  en: "In {file}, the amounts for {names} are negative, adding to {amount:,.0f} (line {lines}). If your system writes them so, add 'negative: [{names}]' beside 'file'; if that is there, remove it."
  fr: "Dans {file}, les montants de type {names} sont négatifs et totalisent {amount:,.0f} (ligne {lines}). Si le système source les écrit ainsi, ajouter « negative: [{names}] » à côté de « file »; si cette option y est déjà, la retirer."
scale_in_title:
  en: "In {file}, line {line} says '{text}', but the {amount:,.0f} read is taken to be in {stated}. If all the data is in {scale}, write 'data_in: {scale}' under report; otherwise convert this file."
  fr: "Dans {file}, la ligne {line} indique « {text} », mais le montant lu, soit {amount:,.0f}, est pris selon l'échelle « {stated} ». Si toutes les données sont à l'échelle « {scale} », écrire « data_in: {scale} » sous « report »; sinon, convertir ce fichier."
scale_jump:
  en: "In {file}, the amounts of {groups} at {day} come to {found:,.2f} where the earlier estimate suggests {expected:,.2f}. Check whether one of them is in thousands."
  fr: "Dans {file}, les montants de {groups} au {day} s'élèvent à {found:,.2f}, alors que l'estimation précédente laissait prévoir {expected:,.2f}. Vérifier si l'un des deux est en milliers."
paid_unlike_ultimate:
  en: "In {file}, paid claims reach {share:,.3%} of their ultimate. Check whether one of the two is in thousands."
  fr: "Dans {file}, les sinistres payés atteignent {share:,.3%} de leur montant ultime. Vérifier si l'un des deux est en milliers."
exchange_rate_jump:
  en: "The exchange rates of {currency} run from {low:g} to {high:g}. Check that each is for one unit of it, and that none is inverted."
  fr: "Les taux de change de {currency} vont de {low:g} à {high:g}. Vérifier que chacun vaut pour une unité de cette monnaie et qu'aucun n'est inversé."
stray_as_of:
  en: "In {file}, line {lines} has the as_of {day}, so its {amount:,.0f} is not in the estimate at {meant}, which has no such row. Check the date."
  fr: "Dans {file}, la ligne {lines} est datée du {day} (« as_of »); son montant de {amount:,.0f} ne figure donc pas dans l'estimation au {meant}, qui n'a pas de ligne semblable. Vérifier la date."
no_rows_at_date:
  en: "{file} has no premiums after {last}, so nothing is written from then to {day}, against premiums of {amount:,.0f} in its last year. Bring the file up to date, or if nothing was written, accept this finding."
  fr: "{file} n'a aucune prime après le {last}; rien n'est donc souscrit de cette date au {day}, contre des primes de {amount:,.0f} au cours de sa dernière année. Mettre le fichier à jour ou, si rien n'a été souscrit, accepter cette constatation."
new_year_missing:
  en: "At {day}, {file} has no rows for origin year {year} in {groups}, which had claims in the years before. Add them, or a row with 0."
  fr: "Au {day}, {file} n'a aucune ligne pour l'année de survenance {year} dans {groups}, qui avait des sinistres les années précédentes. Les ajouter, ou ajouter une ligne de montant 0."
year_without_opening:
  en: "In {file}, line {lines} has {amount:,.0f} for origin year {years}, which has no opening balance at {opening}. All of it is an expense of this period. Add its opening rows, or check the group's name."
  fr: "Dans {file}, la ligne {lines} porte {amount:,.0f} pour l'année de survenance {years}, qui n'a pas de solde d'ouverture au {opening}. Le tout est une charge de la période. Ajouter ses lignes d'ouverture, ou vérifier le nom du groupe."
hidden_rows:
  en: "In {file}, line {lines} is hidden, but is used ({figures}). Unhide it, or delete it."
  fr: "Dans {file}, la ligne {lines} est masquée, mais elle est utilisée ({figures}). L'afficher ou la supprimer."
formulas_not_calculated:
  en: "In {file}, line {lines} has a formula that was never calculated, so its stored value is not its result. Open the workbook in Excel and save it."
  fr: "Dans {file}, la ligne {lines} contient une formule qui n'a jamais été calculée; sa valeur enregistrée n'est donc pas son résultat. Ouvrir le classeur dans Excel et l'enregistrer."
outside_range:
  en: "In {file}, the table goes on beyond the range {range}: from line {line}, {cells} is not read. Widen the range, or remove it."
  fr: "Dans {file}, le tableau se poursuit au-delà de la plage {range} : à partir de la ligne {line}, {cells} n'est pas lu. Élargir la plage, ou la retirer."
header_of_figures:
  en: "In {file}, line {line} is taken for the header, but holds only figures ({cells}), which are not used. Start the table at a row of names."
  fr: "Dans {file}, la ligne {line} est prise pour l'en-tête, mais ne contient que des chiffres ({cells}), qui ne sont pas utilisés. Faire commencer le tableau par une ligne de noms."
dated_otherwise:
  en: "In {file}, line {line} says '{text}', but its figures are used for {day}. Check that it is the right file."
  fr: "Dans {file}, la ligne {line} indique « {text} », mais ses chiffres servent au {day}. Vérifier qu'il s'agit du bon fichier."
partial_day:
  en: "In {file}, {day} has {rows:d} of the {before:d} rows that {earlier} has, and only those are used (line {lines}). Complete that day, or remove it."
  fr: "Dans {file}, le {day} compte {rows:d} des {before:d} lignes du {earlier}, et elles seules sont utilisées (ligne {lines}). Compléter cette journée, ou la retirer."
amounts_unchanged:
  en: "In {file}, every balance of the opening is the same as at {opening} (line {lines}, {amount:,.0f} in all). Check that it is not the last period's file under a new date."
  fr: "Dans {file}, chaque solde de l'ouverture est le même qu'au {opening} (ligne {lines}, {amount:,.0f} en tout). Vérifier qu'il ne s'agit pas du fichier de la période précédente sous une nouvelle date."
opening_rows_differ:
  en: "In {file}, the rows up to {day} differ from those of the stored close by {amount:,.0f} (line {lines}). The opening balance stays as reported. To restate it, use opening_date."
  fr: "Dans {file}, les lignes jusqu'au {day} diffèrent de celles de la clôture enregistrée de {amount:,.0f} (ligne {lines}). Le solde d'ouverture reste celui qui a été présenté. Pour le retraiter, utiliser « opening_date »."
close_from_what_if:
  en: "The stored close was run with --set on {keys}, so it may be a what-if and not the close that was reported. Run that date again without it."
  fr: "La clôture enregistrée a été calculée avec « --set » sur {keys}; il peut donc s'agir d'une simulation et non de la clôture présentée. Refaire le calcul de cette date sans cette option."
scale_changed:
  en: "The stored close has 'data_in: {then}', but this ruleset has 'data_in: {now}'. The opening balances are not converted."
  fr: "La clôture enregistrée indique « data_in: {then} », mais ce jeu de règles indique « data_in: {now} ». Les soldes d'ouverture ne sont pas convertis."
origin_years_changed:
  en: "The stored close has 'origin_years: {then}', but this ruleset has 'origin_years: {now}'. Each year's opening balance is taken as it was reported, though the year now covers other months."
  fr: "La clôture enregistrée indique « origin_years: {then} », mais ce jeu de règles indique « origin_years: {now} ». Le solde d'ouverture de chaque année est repris tel qu'il a été présenté, bien que l'année couvre maintenant d'autres mois."
dates_unread:
  en: "In {file}, the dates in column {column} are not read. If they are the {field}, write 'columns: {{{field}: {column}}}'."
  fr: "Dans {file}, les dates de la colonne {column} ne sont pas lues. S'il s'agit de « {field} », écrire « columns: {{{field}: {column}}} »."
signs_differ:
  en: "In {file}, the amounts for {names} are negative at some dates only, adding to {amount:,.0f} (line {lines}). Give every date the same signs."
  fr: "Dans {file}, les montants de type {names} ne sont négatifs qu'à certaines dates et totalisent {amount:,.0f} (ligne {lines}). Donner les mêmes signes à toutes les dates."
triangle_jump:
  en: "In {file}, the amounts of one valuation are {times:,.4g} times those of the one before. Check whether one of them is in thousands."
  fr: "Dans {file}, les montants d'une évaluation valent {times:,.4g} fois ceux de la précédente. Vérifier si l'une des deux est en milliers."
series_jump:
  en: "The series in {file} moves from {before:.3%} to {after:.3%} in {month}. Check that its unit does not change there."
  fr: "La série de {file} passe de {before:.3%} à {after:.3%} en {month}. Vérifier que son unité ne change pas à cette date."
triangle_prior_years:
  en: "In {file}, the row '{label}' is averaged as one origin year, though its claims are older. Remove it, or if it is small, accept this finding."
  fr: "Dans {file}, la ligne « {label} » entre dans la moyenne comme une seule année de survenance, bien que ses sinistres soient plus anciens. La retirer ou, si elle est minime, accepter cette constatation."
stray_quotes:
  en: "In {file}, line {lines} is dated {earlier}, so it is not used with the rows of {day}. Check its date."
  fr: "Dans {file}, la ligne {lines} est datée du {earlier}; elle n'est donc pas utilisée avec celles du {day}. Vérifier sa date."
quotes_all_nil:
  en: "In {file}, every quote that is used is zero (line {lines}). If that day is a holiday, remove it."
  fr: "Dans {file}, toutes les cotations utilisées sont nulles (ligne {lines}). S'il s'agit d'un jour férié, le retirer."
bond_listed_twice:
  en: "In {file}, line {lines} gives a second price for a bond. Both are counted. Choose one with 'where'."
  fr: "Dans {file}, la ligne {lines} donne un second cours pour une obligation. Les deux sont comptés. En choisir un avec « where »."
bonds_in_two_currencies:
  en: "The bonds in {file} are in {found}, and all are used. Choose one currency with 'where'."
  fr: "Les obligations de {file} sont en {found}, et toutes sont utilisées. Choisir une monnaie avec « where »."
payment_long_past:
  en: "In {file}, line {lines} is dated over 50 years back, so its {amount:,.0f} is taken as paid. Check its century."
  fr: "Dans {file}, la ligne {lines} remonte à plus de 50 ans; son montant de {amount:,.0f} est donc réputé payé. Vérifier son siècle."
index_rebased:
  en: "The index in {file} jumps by over 25% in {month}. Check that it keeps one base."
  fr: "L'indice de {file} varie de plus de 25 % en {month}. Vérifier qu'il garde la même base."
segment_not_taken:
  en: "No portfolio takes segment {segments} of {file}, so it is in no balance. Add it to a portfolio's 'segments'."
  fr: "Aucun portefeuille ne retient le segment {segments} de {file}; il ne figure donc dans aucun solde. L'ajouter aux « segments » d'un portefeuille."
segment_taken_twice:
  en: "Another portfolio also takes segment {segments} of {file}, so it is counted twice. Keep it in one."
  fr: "Un autre portefeuille retient aussi le segment {segments} de {file}; il est donc compté deux fois. Le garder dans un seul."
not_tested:
  en: "Group {groups} has no loss ratio, so its unearned premium of {amount:,.0f} is not tested for being onerous."
  fr: "Le groupe {groups} n'a pas de rapport sinistres-primes; ses primes non acquises de {amount:,.0f} ne sont donc pas soumises au test des contrats déficitaires."
deferred_but_expensed:
  en: "{file} has deferred acquisition costs of {amount:,.0f}, which are left out, since the ruleset expenses them (IFRS 17.59(a))."
  fr: "{file} contient des frais d'acquisition reportés de {amount:,.0f}, qui sont exclus, puisque le jeu de règles les passe en charges (IFRS 17.59(a))."
recovery_without_cover:
  en: "Group {groups} recovers {amount:,.0f} of the losses, but has no ceded unearned premium. Check that a treaty in force covers those claims (IFRS 17.B119C)."
  fr: "Le groupe {groups} recouvre {amount:,.0f} des pertes, mais n'a pas de primes non acquises cédées. Vérifier qu'un traité en vigueur couvre ces sinistres (IFRS 17.B119C)."
revenue_negative:
  en: "To {day}, the unearned premium of group {groups} rose by {amount:,.0f} more than was written, so its revenue is negative. Check the written premium."
  fr: "Au {day}, les primes non acquises du groupe {groups} ont augmenté de {amount:,.0f} de plus que les primes souscrites; ses produits sont donc négatifs. Vérifier les primes souscrites."
total_differs:
  en: "In {file}, the total in {cells} is not the sum of its parts: {cell} has {stated:,.2f}, and they add to {found:,.2f}. The parts are used."
  fr: "Dans {file}, le total en {cells} n'est pas la somme de ses parties : {cell} indique {stated:,.2f}, alors qu'elles totalisent {found:,.2f}. Les parties sont utilisées."
flows_table_missing:
  en: "The series of {file} has no table for {days}, though its other dates suggest one. Unless the next table includes them, those flows are left out."
  fr: "La série de {file} n'a aucun tableau pour {days}, alors que ses autres dates en laissent attendre un. À moins que le tableau suivant ne les comprenne, ces flux sont omis."
flows_titled_cumulative:
  en: "In {file}, line {line} says '{text}', but {column} is taken as that of the period alone. If it runs from the start of the year, write 'flows: year_to_date'."
  fr: "Dans {file}, la ligne {line} indique « {text} », mais {column} est lu comme le montant de la seule période. S'il court depuis le début de l'exercice, écrire « flows: year_to_date »."
payments_gap:
  en: "{file} has no rows between {start} and {end}, and the payments for that time are low beside those of its other dates. Add any dates that are missing."
  fr: "{file} n'a aucune ligne entre le {start} et le {end}, et les paiements de cet intervalle sont faibles par rapport à ceux de ses autres dates. Ajouter les dates manquantes."
flows_look_cumulative:
  en: "In {file}, nearly every amount of {column} is above the last period's, and they add to {times:.2f} times as much. If they run from the start of the year, write 'flows: year_to_date'."
  fr: "Dans {file}, presque tous les montants de {column} dépassent ceux de la période précédente, et leur total en vaut {times:.2f} fois le total. S'ils courent depuis le début de l'exercice, écrire « flows: year_to_date »."
ceded_premium_is_net:
  en: "In {file}, column {column} is read as the ceded premium, though its header says net. Give the ceded amounts."
  fr: "Dans {file}, la colonne {column} est lue comme la prime cédée, bien que son en-tête indique un montant net. Fournir les montants cédés."
several_portfolios:
  en: "{file} holds several portfolios, all counted. Choose with 'where'."
  fr: "{file} contient plusieurs portefeuilles, qui sont tous comptés. En choisir un avec « where »."
quote_too_large:
  en: "Read with unit {unit}, {file} has a quote of {value:.1%}. Check the unit."
  fr: "Lu avec l'unité « {unit} », {file} contient une cotation de {value:.1%}. Vérifier l'unité."
rates_too_small:
  en: "Read with unit {unit}, no rate in {file} is above {largest:.4%}. Check that the file does not hold decimals."
  fr: "Avec l'unité « {unit} », aucun taux de {file} ne dépasse {largest:.4%}. Vérifier que les taux du fichier ne sont pas sous forme décimale."
bond_yield_extreme:
  en: "In {file}, the bond on line {lines} yields beyond ±20%. Check its price."
  fr: "Dans {file}, le rendement de l'obligation de la ligne {lines} dépasse ±20 %. Vérifier son prix."

# Findings: curves
quotes_undated:
  en: "The quotes are typed in without dates, so the same ones are used at the valuation date and at earlier dates. A dated parameter would give each date its own."
  fr: "Les cotations sont saisies sans date; les mêmes servent donc à la date d'évaluation et aux dates antérieures. Un paramètre daté donnerait à chaque date ses propres cotations."
poor_fit:
  en: "At {day}, the fitted curve misses its data by {error:.0f} bp on average."
  fr: "Au {day}, la courbe ajustée s'écarte des données de {error:.0f} pb en moyenne."
credit_risk_kept:
  en: "The whole spread is kept and no credit_method is given, so credit risk is not removed."
  fr: "L'écart est conservé en entier et « credit_method » n'est pas précisé; le risque de crédit n'est donc pas retranché."
default_rates_fall:
  en: "Cumulative default rates fall with term for {where}. Check {file}."
  fr: "Les taux de défaut cumulatifs diminuent avec l'échéance pour {where}. Vérifier {file}."
no_unexpected_loss:
  en: "The credit risk adjustment has no unexpected loss, which CIA 220128 §14.3.2 calls for."
  fr: "L'ajustement pour risque de crédit ne comprend aucune perte inattendue, alors que le document ICA 220128 §14.3.2 en prévoit une."
observable_period:
  en: "The observable period is {period:.4g} years. CIA 220128 §5.2.1 expects {expected:g} years for contracts in Canadian dollars."
  fr: "La période observable est de {period:years}. Le document ICA 220128 §5.2.1 prévoit {expected:years} pour les contrats en dollars canadiens."
forward_negative:
  en: "The one-year forward rate is negative at term {terms:g}."
  fr: "Le taux à terme d'un an est négatif à l'échéance de {terms:years}."
forward_jumps:
  en: "The one-year forward rate jumps from {before:.2%} to {after:.2%} at term {term:g}, a step of more than {limit:.2%}."
  fr: "Le taux à terme d'un an passe de {before:.2%} à {after:.2%} à l'échéance de {term:years}, soit un saut de plus de {limit:.2%}."
below_reference:
  en: "The present value on the entity's curves ({own:,.2f}) is {gap:,.2f} lower than with the reference parameters beyond {period:g} years ({benchmark:,.2f}). CIA 221075 expects it not to be lower."
  fr: "La valeur actualisée selon les courbes de l'entité ({own:,.2f}) est inférieure de {gap:,.2f} à celle obtenue avec les paramètres de référence au-delà de {period:years} ({benchmark:,.2f}). Selon le document ICA 221075, elle ne devrait pas lui être inférieure."
liquidity_unstated:
  en: "The comparison with the reference curve could not be made: {portfolios} has cash flows beyond {period:g} years, and its curve does not state its liquidity."
  fr: "La comparaison avec la courbe de référence n'a pas pu être faite : le portefeuille {portfolios} a des flux de trésorerie au-delà de {period:years}, et sa courbe ne précise pas sa liquidité."
real_not_tested:
  en: "The test against the reference ultimate rate leaves out the real cash flows of {portfolios}, because that rate is nominal."
  fr: "Le test par rapport au taux ultime de référence exclut les flux de trésorerie réels du portefeuille {portfolios}, car ce taux est nominal."
scenario_keeps_curve:
  en: "Under {scenarios}, the balances on {curves} keep their own rates, because the scenario's curve is in another currency, or one is real and the other nominal."
  fr: "Selon {scenarios}, les soldes actualisés sur {curves} conservent leurs propres taux, car la courbe du scénario est dans une autre monnaie, ou l'une est réelle et l'autre nominale."
overlay_has_no_effect:
  en: "This has no effect: {keys}. A new parameter must be used, and null must name a key that the ruleset has. Check the spelling."
  fr: "Ceci est sans effet : {keys}. Un nouveau paramètre doit être utilisé, et null doit viser une clé du jeu de règles. Vérifiez l'orthographe."
currency_unstated:
  en: "The portfolio is in {currency}, but {curve:rule} does not state that it is. Give it 'currency: {currency}'."
  fr: "Le portefeuille est libellé en {currency}, mais la courbe {curve:rule} n'indique pas cette monnaie. Lui ajouter « currency: {currency} »."
liquidity_unusual:
  en: "CIA 220128 §4.6.1 takes the {liability} of this product to be {category}, but {curve:rule} is not. Give the reason in a note."
  fr: "Le document ICA 220128 §4.6.1 considère le {liability} de ce produit comme {category}, mais la courbe {curve:rule} ne l'est pas. En donner la raison dans une note."
above_asset_return:
  en: "The discount rate of {rate:.2%} is above the expected asset return of {asset_return:.2%}, so finance expense would exceed investment income (CIA 220128 §5.3.1)."
  fr: "Le taux d'actualisation de {rate:.2%} est supérieur au rendement attendu de l'actif, soit {asset_return:.2%}; les charges financières dépasseraient donc les revenus de placement (ICA 220128 §5.3.1)."

# Findings: incurred claims
steps_from_zero:
  en: "chainladder leaves out the {count:d} development steps that start from nothing paid."
  fr: "chainladder exclut les intervalles de développement qui partent d'un montant payé nul, au nombre de {count:d}."
triangle_falls:
  en: "Most amounts in {file} fall with age. If they are increments, say so in 'amounts'."
  fr: "La plupart des montants de {file} diminuent avec l'âge. S'il s'agit de montants non cumulatifs, l'indiquer dans « amounts »."
triangle_zeros:
  en: "In {file}, cumulative paid claims fall to zero for origin year {years}. Leave a cell blank if it is not yet known."
  fr: "Dans {file}, les sinistres payés cumulatifs tombent à zéro pour l'année de survenance {years}. Laisser vide toute cellule dont la valeur n'est pas encore connue."
pattern_run_out:
  en: "At {day}, {amount:,.0f} is unpaid for origin year {years}, where {pattern:rule} has run out. It is taken to be paid in the next period."
  fr: "Au {day}, un montant de {amount:,.0f} reste impayé pour l'année de survenance {years}, pour laquelle la cadence {pattern:rule} est épuisée. Il est réputé payé au cours de la période suivante."
pattern_erratic:
  en: "At {day}, {pattern:rule} turns the unpaid amount of origin year {years} into payments and recoveries over {times:d} times its size, because the rest of the pattern nets to little. Smooth the pattern."
  fr: "Au {day}, la cadence {pattern:rule} transforme le montant impayé de l'année de survenance {years} en paiements et en recouvrements de plus de {times:d} fois ce montant, car le reste de la cadence a une somme presque nulle. Lisser la cadence."
ceded_implausible:
  en: "Gross less net implies a ceded {what} below zero or above the gross one in group {groups}. Check that it is reasonable (CIA 220128 §3)."
  fr: "La différence entre le brut et le net donne un {what} négatif ou supérieur au brut dans le groupe {groups}. En vérifier le caractère raisonnable (ICA 220128 §3)."
recoveries_exceed_gross:
  en: "At {day}, recoveries of {ceded:,.0f} exceed the gross claims of {gross:,.0f}."
  fr: "Au {day}, les recouvrements de {ceded:,.0f} dépassent les sinistres bruts de {gross:,.0f}."
risk_adjustment_negative:
  en: "At {day} the risk adjustment of group {groups} is negative. Its present value may be negative, or its level, variation or share of a diversified total may give less than the mean."
  fr: "Au {day}, l'ajustement au titre du risque du groupe {groups} est négatif. Sa valeur actualisée est peut-être négative, ou son niveau, sa variation ou sa part d'un total diversifié donne moins que la moyenne."
undiscounted_over_a_year:
  en: "{amount:,.0f} of group {groups} is paid over a year after it was incurred, but {curve:rule} does not discount it. IFRS 17.59(b) does not cover that."
  fr: "Un montant de {amount:,.0f} du groupe {groups} est payé plus d'un an après la survenance, mais la courbe {curve:rule} ne l'actualise pas. IFRS 17.59(b) ne vise pas ce cas."
group_gone:
  en: "Group {groups} had {amount:,.0f} of present value at {opening} with no rows at {closing}. It is taken to have run off with no payment, and is released."
  fr: "Le groupe {groups} avait une valeur actualisée de {amount:,.0f} au {opening}, mais n'a aucune ligne au {closing}. Ce montant est réputé liquidé sans paiement et il est libéré."
payments_absent:
  en: "Payments of {amount:,.0f} were expected by {day}, but the data lists none, so they are released to the service result. List them on or before their as_of."
  fr: "Des paiements de {amount:,.0f} étaient attendus au plus tard le {day}, mais les données n'en indiquent aucun; ils sont donc libérés dans le résultat des activités d'assurance. Les inscrire à leur date « as_of » ou avant."

# Findings: the stored close and locked-in curves
policy_changed:
  en: "The accounting policy differs from that of the stored close in {keys}. The opening balances are as reported, and any catch-up is in this period's finance lines. To restate them (IAS 8), open from opening_date, or restate the booked closes."
  fr: "La méthode comptable diffère de celle de la clôture enregistrée quant à {keys}. Les soldes d'ouverture sont ceux qui ont été présentés, et tout rattrapage figure dans les produits financiers ou charges financières de la période. Pour les retraiter (IAS 8), partir de « opening_date », ou retraiter les clôtures comptabilisées."
recipe_changed:
  en: "The curve's recipe or parameters differ from those of the stored close. The effect is within the rate change, but cannot be shown on its own without market data for the opening date."
  fr: "La méthode de construction ou les paramètres de la courbe diffèrent de ceux de la clôture enregistrée. L'effet est compris dans la variation des taux, mais ne peut être isolé sans données de marché à la date d'ouverture."
opening_curve_changed:
  en: "The ruleset no longer gives the curve of the stored close. On today's recipe and data the opening balance would differ by {amount:,.2f}; this is within the period's movements."
  fr: "Le jeu de règles ne reproduit plus la courbe de la clôture enregistrée. Selon la méthode et les données actuelles, le solde d'ouverture différerait de {amount:,.2f}; cet écart est compris dans les variations de la période."
claims_not_stored:
  en: "This portfolio's claims are not in the stored close of {day}, so it opens with no balance."
  fr: "Les sinistres de ce portefeuille ne figurent pas dans la clôture enregistrée du {day}; son solde d'ouverture est donc nul."
locks_not_stored:
  en: "No locked-in curves are stored, because {cause}. A close with an opening will need them."
  fr: "Aucune courbe bloquée n'est enregistrée, car {cause}. Une clôture avec soldes d'ouverture aura besoin de ces courbes."
aoci_not_measured:
  en: "AOCI is not measured and no locked-in curves are stored, because {cause}. A close with an opening will need them."
  fr: "Le cumul des AERG n'est pas évalué et aucune courbe bloquée n'est enregistrée, car {cause}. Une clôture avec soldes d'ouverture aura besoin de ces courbes."
locked_curve_changed:
  en: "{curve:rule} differs from the locked-in curve in the stored close, which is still used."
  fr: "{curve:rule} diffère de la courbe bloquée de la clôture enregistrée, qui reste utilisée."
lock_group_unknown:
  en: "locked_in makes an exception for group {groups}, which is not in the data."
  fr: "« locked_in » prévoit une exception pour le groupe {groups}, qui ne figure pas dans les données."
year_to_date_left_out:
  en: "The year-to-date statement is left out: the earlier periods have no exchange rates."
  fr: "L'état cumulatif de l'exercice est omis : les périodes antérieures n'ont pas de taux de change."

# Findings: remaining coverage
coverage_not_stored:
  en: "The stored close has no remaining coverage for this portfolio, so its opening is recalculated."
  fr: "La clôture enregistrée ne contient pas de couverture restante pour ce portefeuille; son solde d'ouverture est donc recalculé."
cover_link_unknown:
  en: "No loss is recovered for the link from group {pairs}, as one of the two is not in the data."
  fr: "Aucune perte n'est recouvrée pour le lien du groupe {pairs}, car l'un des deux ne figure pas dans les données."
treaty_after_contracts:
  en: "Group {groups} recovers losses of contracts recognized before its own issue date. IFRS 17.B119C allows that only if it had been entered into by then."
  fr: "Le groupe {groups} recouvre des pertes sur des contrats comptabilisés avant sa propre date d'émission. IFRS 17.B119C ne le permet que s'il était déjà conclu à ce moment."
issue_date_absent:
  en: "The estimate at {day} has no rows for an issue date of group {groups}, whose cash flows are therefore released. If those contracts have ended, add a row with 0."
  fr: "L'estimation au {day} n'a aucune ligne pour une date d'émission du groupe {groups}, dont les flux de trésorerie sont donc libérés. Si ces contrats ont pris fin, ajouter une ligne de montant 0."
contracts_listed_late:
  en: "Group {groups} has contracts issued before {opening} but first listed after it. The opening balance leaves them out, and this period takes all their amounts since issue."
  fr: "Le groupe {groups} comprend des contrats émis avant le {opening}, mais inscrits pour la première fois après cette date. Le solde d'ouverture les exclut, et tous leurs montants depuis l'émission sont portés à la période."
actuals_absent:
  en: "Amounts of type {kind} were expected by {day} in group {groups}, but none is listed as paid. If none was, add a row with 0."
  fr: "Des montants de type « {kind} » étaient attendus au plus tard le {day} dans le groupe {groups}, mais aucun n'est inscrit comme payé. Si aucun ne l'a été, ajouter une ligne de montant 0."
refund_alone:
  en: "In {file}, line {lines} is a refund whose issue_date has no premium, so it is spread over a new period of cover. Give it the issue_date of its contracts."
  fr: "Dans {file}, la ligne {lines} est un remboursement dont la date « issue_date » n'a aucune prime; il est donc réparti sur une nouvelle période de couverture. Lui donner la date d'émission de ses contrats."
recovery_catch_up:
  en: "Group {groups} catches up on the recovery of losses that were already recognized at {opening}. The {amount:,.0f} is income of this period."
  fr: "Le groupe {groups} rattrape le recouvrement de pertes déjà comptabilisées au {opening}. Le montant de {amount:,.0f} est un produit de la période."

# Findings: what IFRS 17 does not allow
interim_policies_mixed:
  en: "Interim estimates are revised for {revised} but kept for {kept}. IFRS 17.B137 requires one choice for all contracts."
  fr: "Les estimations intermédiaires sont révisées pour {revised}, mais conservées pour {kept}. IFRS 17.B137 exige un seul choix pour tous les contrats."
year_start_not_stored:
  en: "Interim estimates are to be revised, but the stored close of {day} does not hold the start of the year, so its own are kept. To revise them (IFRS 17.B137), use opening_date."
  fr: "Les estimations intermédiaires doivent être révisées, mais la clôture enregistrée du {day} ne contient pas le début de l'exercice; les siennes sont donc conservées. Pour les réviser (IFRS 17.B137), utiliser « opening_date »."
financing_undiscounted:
  en: "The financing component is significant, but {curve:rule} does not discount. IFRS 17.56 requires the time value of money."
  fr: "La composante financement est importante, mais la courbe {curve:rule} n'actualise pas. IFRS 17.56 exige de tenir compte de la valeur temps de l'argent."
onerous_test_undiscounted:
  en: "Incurred claims are discounted, but the onerous test uses {curve:rule}, which does not discount. IFRS 17.57(b) allows that only where they are not."
  fr: "Les sinistres survenus sont actualisés, mais le test du caractère déficitaire utilise la courbe {curve:rule}, qui n'actualise pas. IFRS 17.57(b) ne le permet que s'ils ne le sont pas."
csm_rates_not_nominal:
  en: "The CSM accretes on {curve:rule}, but IFRS 17.B72(b) requires the rates for nominal cash flows."
  fr: "La MSC porte intérêt selon la courbe {curve:rule}, mais IFRS 17.B72(b) exige les taux applicables à des flux de trésorerie nominaux."
finance_not_spread:
  en: "The cash flows vary with asset returns, but profit or loss takes their locked-in rates. IFRS 17.B132 requires an effective yield or a crediting rate. Set 'finance_allocation'."
  fr: "Les flux de trésorerie varient en fonction des rendements des actifs, mais le résultat net est établi selon leurs taux bloqués. IFRS 17.B132 exige un taux de rendement effectif ou un taux crédité. Préciser « finance_allocation »."
onerous_contracts_netted:
  en: "Contracts that are onerous on their own joined group {groups}, and are netted against its other contracts. IFRS 17.16 puts them in a group of their own."
  fr: "Des contrats déficitaires à eux seuls ont été ajoutés au groupe {groups} et sont compensés par ses autres contrats. IFRS 17.16 les place dans un groupe distinct."
issues_over_a_year:
  en: "Group {groups} has contracts issued more than a year apart. IFRS 17.22 requires separate groups."
  fr: "Le groupe {groups} comprend des contrats émis à plus d'un an d'intervalle. IFRS 17.22 exige des groupes distincts."
expensed_over_a_year:
  en: "Acquisition cash flows are expensed, but group {groups} has cover of more than a year. IFRS 17.59(a) allows that only for a year or less."
  fr: "Les frais d'acquisition sont passés en charges, mais la couverture du groupe {groups} dépasse un an. IFRS 17.59(a) ne le permet que pour un an ou moins."
gma_locks_incurred_date:
  en: "Claims lock in the rates of their incurred date. Under the GMA, IFRS 17.B72(e)(i) requires those of the group's initial recognition."
  fr: "Les taux des sinistres sont bloqués à leur date de survenance. Selon la MGE, IFRS 17.B72(e)(i) exige ceux de la comptabilisation initiale du groupe."
paa_locks_issue_date:
  en: "Claims lock in the rates at which their contracts were issued. Under the PAA, IFRS 17.B72(e)(iii) requires those of the incurred date."
  fr: "Les taux des sinistres sont bloqués à l'émission de leurs contrats. Selon la MRP, IFRS 17.B72(e)(iii) exige ceux de la date de survenance."
two_locked_curves:
  en: "The claims of group {groups} lock in another curve than its remaining coverage, which distorts the service result. IFRS 17.B72 gives a group one. Remove 'locked_in'."
  fr: "Les sinistres du groupe {groups} ont une autre courbe bloquée que sa couverture restante, ce qui fausse le résultat des activités d'assurance. IFRS 17.B72 n'en donne qu'une par groupe. Retirer « locked_in »."
average_over_a_year:
  en: "Group {groups} averages the rates of issue dates more than a year apart (IFRS 17.B73)."
  fr: "Le groupe {groups} fait la moyenne des taux de dates d'émission séparées de plus d'un an (IFRS 17.B73)."
lock_date_out_of_time:
  en: "The lock-in date of group {groups} does not fit its origin year. IFRS 17.B72(e) requires the date of initial recognition under the GMA, and the incurred date under the PAA."
  fr: "La date de blocage du groupe {groups} ne correspond pas à son année de survenance. IFRS 17.B72(e) exige la date de la comptabilisation initiale selon la MGE, et la date de survenance selon la MRP."
claims_relocked:
  en: "The claims of group {groups} now take the locked-in curve of its remaining coverage (IFRS 17.B72), which the stored close did not give them. The effect is shown as lock_in_change."
  fr: "Les sinistres du groupe {groups} prennent désormais la courbe bloquée de sa couverture restante (IFRS 17.B72), ce qui n'était pas le cas dans la clôture enregistrée. L'effet figure dans « lock_in_change »."
claims_without_coverage:
  en: "Group {groups} has claims but no remaining coverage of that name, so it locks in the start of its origin year. IFRS 17.B72 gives a group one curve: use the same group names in both files."
  fr: "Le groupe {groups} a des sinistres, mais aucune couverture restante de ce nom; sa courbe est donc bloquée au début de son année de survenance. IFRS 17.B72 ne donne qu'une courbe par groupe : utiliser les mêmes noms de groupe dans les deux fichiers."

# Findings: CALM
spreads_one_sided:
  en: "Every asset's spread lies on the same side of the subgroup's. Check that the subgroup does not bias the result (CIA 214099 §4.4.1)."
  fr: "Les écarts de tous les actifs se situent du même côté de celui du sous-groupe. Vérifier que le sous-groupe ne biaise pas le résultat (ICA 214099 §4.4.1)."
market_shift_unusual:
  en: "The market shift is {shift:g}%, where CIA 214099 §5.1 expects {allowed}."
  fr: "La variation du marché est de {shift:g} %, alors que le document ICA 214099 §5.1 prévoit {allowed}."
liability_outside_range:
  en: "The adopted liability of {adopted_liability:,.2f} is outside the range of {lower_end:,.2f} to {upper_end:,.2f} (CIA 214099 §4.3)."
  fr: "Le passif retenu de {adopted_liability:,.2f} se situe hors de la fourchette de {lower_end:,.2f} à {upper_end:,.2f} (ICA 214099 §4.3)."

# Changes
data_changed: {en: "The data in {file} changed", fr: "Les données de {file} ont changé"}
setting_added: {en: "{subject:rule} was added: {after:typed}", fr: "Ajout de {subject:rule} : {after:typed}"}
setting_removed: {en: "{subject:rule} was removed", fr: "Suppression de {subject:rule}"}
setting_changed:
  en: "{subject:rule} changed from {before:typed} to {after:typed}"
  fr: "{subject:rule} : changement de {before:typed} à {after:typed}"

# Parts of the sentences above
comparison:
  en: "{table:rule}{row}: {column} {found}; expected {figure:typed} within {within:typed}{source}"
  fr: "{table:rule}{row} : {column} {found}; la valeur attendue est {figure:typed}, à {within:typed} près{source}"
accepted: {en: "{finding} Accepted: {reason}", fr: "{finding} Constatation acceptée : {reason}"}
and_one_more: {en: "{listed} and 1 more", fr: "{listed} et 1 autre"}
and_more: {en: "{listed} and {count:,} more", fr: "{listed} et {count:,} autres"}
override_meant: {en: " Did you mean to override '{name}'?", fr: " S'agissait-il de remplacer « {name} »?"}
at_row: {en: " at {keys}", fr: " pour {keys}"}
no_value: {en: "has no value", fr: "n'a pas de valeur"}
value: {en: "is {value:typed}", fr: "vaut {value:typed}"}
from_source: {en: " ({source})", fr: " ({source:cited})"}
rating: {en: "{rating} at {term:g} years", fr: "{rating} à {term:years}"}
incurred_claims: {en: "incurred claims", fr: "passif au titre des sinistres survenus"}
remaining_coverage: {en: "remaining coverage", fr: "passif au titre de la couverture restante"}
liquid: {en: "liquid", fr: "liquide"}
illiquid: {en: "illiquid", fr: "illiquide"}
ceded_amount: {en: "amount at {day}", fr: "montant cédé au {day}"}
ceded_payment: {en: "payment in the period to {day}", fr: "paiement cédé, pour la période close le {day},"}
ceded_part: {en: "{group} ({ceded:,.0f} of {gross:,.0f})", fr: "{group} ({ceded:,.0f} sur {gross:,.0f})"}
no_origin_year: {en: "the data gives no origin year", fr: "les données n'indiquent pas d'année de survenance"}
no_curve_then:
  en: "the curve cannot be built at {day} for group {groups}"
  fr: "la courbe ne peut être construite au {day} pour le groupe {groups}"
link: {en: "{own} to {underlying}", fr: "{own} au groupe {underlying}"}
issue: {en: "{group} ({day})", fr: "{group} ({day})"}
share: {en: "{low:g}%", fr: "{low:g} %"}
shares: {en: "{low:g}% to {high:g}%", fr: "de {low:g} % à {high:g} %"}

# The books
opening_not_booked:
  en: "The last booked close is that of {latest}, but this run does not open from it. Its movements will not add to those booked."
  fr: "La dernière clôture comptabilisée est celle du {latest}, mais ce calcul ne part pas d'elle. Ses variations ne s'additionneront pas à celles comptabilisées."
chain_broken:
  en: "The close of {day} did not open from the close that now precedes it in the books, so the periods may not add. Restore the earlier close, or restate {day}."
  fr: "La clôture du {day} ne part pas de celle qui la précède maintenant dans les livres; les périodes pourraient donc ne pas s'additionner. Rétablir la clôture antérieure, ou retraiter le {day}."
close_unreadable:
  en: "The folder of {day} in the books holds no readable close of that date. Restore it."
  fr: "Le dossier du {day} ne contient aucune clôture lisible à cette date. Le rétablir."
methodology_not_measured:
  en: "The earlier recipe of {rules} cannot be run on this period's data, so the effect of changing it is within the other causes."
  fr: "La recette antérieure de {rules} ne peut être appliquée aux données de la période; l'effet de sa modification est donc compris dans les autres causes."
adoption_differs:
  en: "For {portfolios}, Curvebook's opening balance differs from the reported one by over a tenth, or {amount:,.0f}. Check the signs, the scale and the data."
  fr: "Pour {portfolios}, le solde d'ouverture de Curvebook diffère du solde publié de plus d'un dixième, soit {amount:,.0f}. Vérifier les signes, l'échelle et les données."
adoption_unused:
  en: "The balances reported at {day} are not used, as no period opens at that date. Start the books from it."
  fr: "Les soldes publiés au {day} ne sont pas utilisés, car aucune période ne commence à cette date. Faire commencer les livres à cette date."
prior_position_differs:
  en: "The position entered for the prior year differs by {amount:,.0f} from the balances reported at the same date."
  fr: "La situation financière saisie pour l'exercice précédent diffère de {amount:,.0f} des soldes publiés à la même date."
trial_balance_absent:
  en: "There is no trial balance for {day} in {file}, so the ledger is not tied."
  fr: "Il n'y a pas de balance de vérification au {day} dans {file}; le grand livre n'est donc pas rapproché."
ledger_differs:
  en: "The trial balance lacks account {codes}, or differs there from these results. The table statements.ledger has the amounts."
  fr: "Le compte {codes} manque à la balance de vérification ou y diffère de ces résultats. Le tableau statements.ledger donne les montants."
history_short:
  en: "{file} has no estimate of {years} at {day}, when the books start, so what was paid before is not known. Add that date."
  fr: "{file} n'a aucune estimation de {years} au {day}, date où commencent les livres; les paiements antérieurs sont donc inconnus. Ajouter cette date."
history_differs:
  en: "In {file}, the ultimate claims of {years} are not the paid and unpaid claims of the books at the same date. Check its scope and scale."
  fr: "Dans {file}, les sinistres ultimes de {years} ne sont pas les sinistres payés et non réglés des livres à la même date. Vérifier sa portée et son échelle."

# Risk adjustment and eligibility
risk_adjustment_falls:
  en: "At a variation of {variation:.0f}%, a wider distribution would give a lower risk adjustment at this level, against IFRS 17.B91(c). Consider 'measure: cte'."
  fr: "Avec une variation de {variation:.0f} %, une distribution plus large donnerait un ajustement au titre du risque plus faible à ce niveau, contrairement à IFRS 17.B91(c). Envisager « measure: cte »."
ceded_risk_floored:
  en: "At {day} the net risk adjustment exceeds the gross by {amount:,.2f}, so that of the reinsurance is taken as nil (IFRS 17.64)."
  fr: "Au {day}, l'ajustement net au titre du risque dépasse le brut de {amount:,.2f}; celui de la réassurance est donc réputé nul (IFRS 17.64)."
correlation_unknown:
  en: "The correlations name {names}, which is no portfolio, and no line with its own variation. Check the spelling."
  fr: "Les corrélations nomment {names}, qui n'est ni un portefeuille ni une branche ayant sa propre variation. Vérifier l'orthographe."
paa_untested:
  en: "Group {groups} has cover of over a year under the PAA, with no test and no reason (IFRS 17.53 and 69). Give 'eligibility' under remaining_coverage."
  fr: "Le groupe {groups} a une couverture de plus d'un an selon la MRP, sans test ni justification (IFRS 17.53 et 69). Indiquer « eligibility » sous remaining_coverage."
paa_not_eligible:
  en: "The PAA differs from the GMA by more than the threshold in {count} of the cases tested, and by up to {amount:,.2f} (IFRS 17.53(a))."
  fr: "La MRP s'écarte de la MGE de plus que le seuil dans {count} des cas testés, et de {amount:,.2f} au plus (IFRS 17.53(a))."
paa_test_unlike:
  en: "{test} tests shorter cover than this portfolio's, or differs from it in reinsurance_held, so it does not show that the PAA may be used."
  fr: "{test} porte sur une couverture plus courte que celle de ce portefeuille, ou en diffère quant à reinsurance_held; il ne démontre donc pas que la MRP peut être utilisée."
ceded_risk_exceeds:
  en: "The risk adjustment or standard deviation of {portfolio} is above that of the claims that it reinsures (IFRS 17.64). Check its variation, or use gross_less_net."
  fr: "L'ajustement au titre du risque ou l'écart-type de {portfolio} dépasse celui des sinistres réassurés (IFRS 17.64). Vérifier sa variation, ou utiliser gross_less_net."

# Findings: the variable fee approach
underlying_does_not_roll:
  en: "At {day}, the fair value of the underlying items of group {groups} is {amount:,.2f} away from its opening value plus deposits and return, less charges and withdrawals. Any error in the return goes to the CSM."
  fr: "Au {day}, la juste valeur des éléments sous-jacents du groupe {groups} s'écarte de {amount:,.2f} de la valeur d'ouverture plus les dépôts et le rendement, moins les frais et les retraits. Toute erreur dans le rendement passe dans la MSC."
underlying_unlike_liability:
  en: "At {day}, the payments projected for group {groups} are far from the fair value of its underlying items. They must include the policyholders' share of those items (IFRS 17.B104), in the same unit."
  fr: "Au {day}, les paiements projetés du groupe {groups} sont loin de la juste valeur de ses éléments sous-jacents. Ils doivent comprendre la part de ces éléments qui revient aux titulaires (IFRS 17.B104), dans la même unité."
mitigation_not_elected:
  en: "{file} has a column of mitigated amounts, which is not read. To keep them out of the CSM, write 'risk_mitigation: amounts' (IFRS 17.B115)."
  fr: "{file} a une colonne de montants atténués, qui n'est pas lue. Pour les exclure de la MSC, écrivez « risk_mitigation: amounts » (IFRS 17.B115)."
return_before_issue:
  en: "The first row of the underlying items of group {groups} has a return, which is not read, as the group is issued on that date. If it was issued earlier, give its cash flows an issue_date."
  fr: "La première ligne des éléments sous-jacents du groupe {groups} porte un rendement, qui n'est pas lu puisque le groupe est émis à cette date. S'il l'a été plus tôt, donnez une issue_date à ses flux de trésorerie."
loss_outlasts_claims:
  en: "Group {groups} ends with a loss component that exceeds its last claims and expenses by {amount:,.2f}. That amount reduces revenue and service expense alike (IFRS 17.52 and B120), so revenue may be negative. If the loss was a guarantee that is not paid in all circumstances, list its payment as a claim."
  fr: "Le groupe {groups} prend fin avec un élément de perte qui dépasse de {amount:,.2f} ses derniers sinistres et frais. Ce montant réduit autant les produits que les charges (IFRS 17.52 et B120); les produits peuvent donc être négatifs. Si la perte provient d'une garantie qui n'est pas payée en toutes circonstances, inscrivez son paiement comme un sinistre."
no_cover_provided:
  en: "Group {groups} has claims but no coverage units in the period to {day}, so none of its CSM is released. If the units were as expected, remove their row."
  fr: "Le groupe {groups} a des sinistres mais aucune unité de couverture pour la période close le {day}; aucune MSC n'est donc libérée. Si les unités ont été celles prévues, retirez leur ligne."

# Findings: guidance that has been replaced
value_replaced:
  en: "The value of {rules:rule} was replaced on {day}. Give the one now in force in your own ruleset."
  fr: "La valeur de {rules:rule} a été remplacée le {day}. Donnez celle qui est en vigueur dans votre jeu de règles."
