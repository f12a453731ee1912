// The page, and what each kind of block looks like.
#import "common.typ": *
#import "charts.typ": chart, records
#import "equations.typ": equations
#import "own_text.typ": own-note, own-parts
#import "tables.typ": answers, checksums, listing, notation, prose-table, result-table

#set document(title: data.title, keywords: data.digest, date: none)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: data.lang, ligatures: false, hyphenate: false)
#set page(paper: "a4", margin: (x: 20mm, top: 18mm, bottom: 20mm), footer: context {
  set text(8pt, fill: faint)
  data.footer.join(" · ") + h(1fr) + counter(page).display("1 / 1", both: true)
})
#set par(leading: 0.55em, spacing: 0.9em)
#set heading(numbering: "1.1")
#set math.equation(numbering: "(1)")
#set figure.caption(separator: ". ")
#show heading: set text(fill: ink)
#show heading.where(level: 1): set block(above: 1.8em, below: 0.9em)
#show heading.where(level: 2): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 2): set text(11pt)
#show figure.caption: set text(9pt)
#show figure.where(kind: image): set block(above: 1.4em, below: 1.4em)
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): it => {
  show figure.caption: caption => block(sticky: true, caption)
  it
}
#show outline.entry.where(level: 1): set block(above: 0.9em)

#let appendices = counter("appendix")
#let letters = if data.lang == "ru" { ("А", "Б", "В", "Г") } else { ("A", "B", "C", "D") }
#let panel(fill, body) = block(width: 100%, inset: 8pt, fill: fill, body)
#let bullets(items) = list(spacing: 0.7em, ..items.map(item => prose(item)))

// Only a verdict that the tests settle is green or red.
#let verdicts(b) = panel(rgb("#e9f0f5"), {
  for item in b.items {
    let colour = if item.is_sure_of == none { rgb("#8a5300") } else if item.is_sure_of { rgb("#17652f") } else { rgb("#a11b1b") }
    block(breakable: false, spacing: 1em, {
      text(9.5pt, breakable(item.subject)) + linebreak()
      text(fill: colour, strong(item.outcome)) + text(9.5pt, ": " + (item.grounds + ".").split("; ").map(box).join("; "))
    })
  }
  if b.note != "" { block(above: 0.8em, text(8pt, fill: faint, b.note)) }
})

#let looks = (
  chapter: b => heading(b.text),
  section: b => heading(level: 2, b.text),
  appendix: b => appendices.step() + context heading(numbering: none)[#data.appendix #letters.at(appendices.get().first() - 1). #b.text],
  text: b => block(sticky: true, par(justify: true, symbols(b.text))),
  equation: b => block(sticky: true, width: 100%, equations.at(b.name)),
  symbols: b => par(justify: true, symbols(b.text)),
  list: b => text(9.5pt, bullets(b.items)),
  references: b => text(9.5pt, enum(numbering: "[1]", spacing: 0.7em, ..b.items)),
  lead: b => block(sticky: true, width: 100%, inset: (left: 8pt, y: 3pt), stroke: (left: 2pt + ink), {
    show regex("\\(\\S+…\\S+\\)"): box  // an interval stays on one line
    prose(b.text)
  }),
  notation: notation,
  banner: b => panel(rgb("#ffe9c7"), strong(b.text)),
  conclusion: b => panel(rgb("#e9f0f5"), b.text),
  warnings: b => panel(rgb("#fff6e6"), text(9pt, strong(b.title) + bullets(b.items))),
  figure: b => figure(kind: image, caption: prose(b.caption), chart(b)),
  records: records,
  new_page: b => pagebreak(weak: true),
  table: result-table,
  listing: listing,
  prose_table: prose-table,
  checksums: checksums,
  verdicts: verdicts,
  answers: answers,
  own_text: b => own-parts(b.parts),
  own_note: own-note,
)

#grid(
  columns: (1fr, auto),
  column-gutter: 6mm,
  text(11pt, fill: faint, data.subtitle) + block(above: 0.9em, text(if data.title.clusters().len() > 110 { 13pt } else { 19pt }, fill: ink, strong(breakable(data.title)))),
  if data.logo != none { image(data.logo, height: 15mm, width: 45mm, fit: "contain") },
)
#if data.details.len() > 0 { par(data.details.map(breakable).join(" · ")) }
#for b in data.first { looks.at(b.kind)(b) }

#if data.signatures.len() > 0 {
  let blank = box(width: 1fr, line(length: 100%, stroke: 0.4pt))
  block(above: 2.5em, grid(columns: (1fr, 1fr), gutter: 12mm, ..data.signatures.map(role => [#role #blank])))
}
#if data.has_outline { block(breakable: false, above: 2em, outline(indent: 1.5em)) } else { pagebreak(weak: true) }
#for b in data.body { looks.at(b.kind)(b) }
