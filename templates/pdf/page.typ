// A pandoc template: the look of the PDF edition.
#let ink = rgb("1f385c")
#let horizontalrule = line(length: 100%)
#let divider() = horizontalrule
#set document(title: [$title$])
#set page(paper: "us-letter", margin: 1in, header: align(right, strong(sys.inputs.draft)), footer: context text(9pt)[#sys.inputs.entity #h(1fr) #counter(page).display()])
#set text(size: 10.5pt, lang: sys.inputs.language, region: "ca")
#set smartquote(enabled: false)
#show heading: set text(fill: ink)
#show heading: set block(above: 1.5em, below: 0.8em)
#show figure: set block(breakable: true)
#set image(width: 100%)
#set table(
  inset: (x: 5pt, y: 3.5pt),
  stroke: (_, y) => (bottom: 0.3pt + rgb("c8cdd5")),
  fill: (_, y) => if y == 0 { rgb("e8ecf2") },
)
#set table.hline(stroke: 0.7pt + ink)
#set table.cell(breakable: false)
#show table: set text(size: 9pt)
#show table.cell.where(y: 0): set text(weight: "bold")
#show figure.where(kind: table): set align(left)

#text(20pt, weight: "bold", fill: ink)[$title$]

$body$
