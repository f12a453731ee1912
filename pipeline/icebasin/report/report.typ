#let data = json("report.json")
#let ink = rgb("#0b4a72")
#set document(title: data.title, date: none)
#set text(font: "DejaVu Sans", size: 9pt, lang: data.lang)
#set page(paper: "a4", margin: (x: 18mm, y: 20mm), footer: context text(7.5pt, fill: luma(90))[#data.mark #h(1fr) #counter(page).display("1 / 1", both: true)])
#set heading(numbering: "1")
#show heading: set text(fill: ink)
#show heading: set block(above: 2em, below: 1em)
#show figure: set block(above: 1.5em, below: 1.5em)
#show figure.caption: set text(8pt)
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): it => { show figure.caption: set block(sticky: true); show figure.caption: block; it }
// Powers are written v^1.3 and subscripts k_S, in formulas and in the names of columns.
#let raised(line) = { show regex("\\^\\d[.,]\\d"): it => super(typographic: false, it.text.slice(1)); line }
#let symbols(line) = { show regex("\\bΔ?\\pL_[A-Za-z0-9]+"): it => { let (base, index) = it.text.split("_"); base + sub(typographic: false, index) }; line }

#let record(item) = {
  let (w, h) = (54mm, 24mm)
  let at(p) = (p.at(0) * w, (1 - p.at(1)) * h)
  text(6.5pt, item.label)
  block(width: w, height: h, above: 1mm, stroke: 0.3pt + luma(150), {
    for (spans, shade) in ((item.zeros, luma(205)), (item.windows, rgb("#cdeedd"))) {
      for s in spans { place(dx: s.at(0) * w, rect(width: (s.at(1) - s.at(0)) * w, height: h, fill: shade)) }
    }
    place(polygon(fill: rgb("#0072b255"), ..item.band.map(at)))
    for (n, points) in item.lines.enumerate() {
      place(curve(stroke: 0.4pt + if n == 0 { ink } else { rgb("#d55e00") }, curve.move(at(points.first())), ..points.map(p => curve.line(at(p)))))
    }
    for x in item.marks { place(line(start: (x * w, 0mm), end: (x * w, h), stroke: (thickness: 0.5pt, dash: "dashed"))) }
  })
}

// No value wraps: a column is as wide as its widest cell or header word, and the type shrinks until the table fits.
#let fitted-table(b, room) = {
  let width(cell) = calc.min(measure(text(7.5pt, cell)).width, 110mm) + 9pt
  let longest(cells) = calc.max(..cells.dedup().sorted(key: c => -c.clusters().len()).chunks(4).first().map(width))
  let widths = b.header.enumerate().map(((n, name)) => longest(b.rows.map(r => r.at(n)) + name.split(" ")))
  let roomy = widths.zip(b.header).map(((w, name)) => calc.max(w, width(name)))
  if roomy.sum() <= room { widths = roomy }
  let shrink = calc.min(1, room / widths.sum())
  let names = b.header.first() == ""
  text(7.5pt * shrink, table(
    columns: widths.map(w => w * shrink), align: (x, y) => horizon + if x == 0 { left } else { center }, inset: (x: 3pt * shrink, y: 3pt),
    stroke: (x, y) => if y == 0 { (y: 0.6pt) }, fill: (x, y) => if y > 0 and calc.even(y) { luma(243) },
    table.header(..b.header.map(symbols)), ..b.rows.map(r => if names { (symbols(r.first()), ..r.slice(1)) } else { r }).flatten(), table.hline(stroke: 0.6pt),
  ))
}

#let show-block(b) = {
  if b.kind == "heading" { heading(b.text) }
  else if b.kind == "text" { par(symbols(b.text)) }
  else if b.kind == "formula" { block(breakable: false, inset: (left: 8mm), text(style: "oblique", raised(symbols(b.text)))) }
  else if b.kind == "banner" { block(width: 100%, inset: 7pt, fill: rgb("#ffe9c7"), strong(b.text)) }
  else if b.kind == "list" { text(8pt, list(spacing: 0.9em, ..b.items)) }
  else if b.kind == "figure" { figure(image(bytes(b.svg), format: "svg", width: 100%), caption: symbols(b.caption)) }
  else if b.kind == "records" { grid(columns: 3, gutter: 4mm, ..b.items.map(item => block(breakable: false, record(item)))) }
  else if b.kind == "answers" {
    table(columns: (1fr, auto), align: (left, right), stroke: (x: none, y: 0.4pt + luma(190)), ..b.rows.map(r => (r.at(0), strong(r.at(1)))).flatten())
  } else {
    block(breakable: b.rows.len() > 16, width: 100%, above: 1.5em, below: 1.5em, figure(kind: table, caption: symbols(b.caption), layout(page => fitted-table(b, page.width))))
  }
}

#if data.logo != none { align(right, image(data.logo, height: 14mm)) }
#text(10pt, fill: luma(80), data.subtitle)
#block(above: 0.9em, text(17pt, weight: "bold", fill: ink, data.title))
#data.details.join(" · ")
#for b in data.first { show-block(b) }
#block(breakable: false, above: 2em, outline())
#for b in data.body { show-block(b) }
