#import "common.typ": *

#let rule = 0.6pt + ink
#let size = 8.5pt
#let gap = 5pt

// A table of up to about half a page stays whole. A longer one starts only where some of its rows fit.
#let most-rows-whole = 32
#let least-start = 45mm

#let numbered(b, rows, body) = {
  let is-long = rows > most-rows-whole
  if is-long {
    block(breakable: false, height: least-start, above: 0pt, below: 0pt)
    v(-least-start)
  }
  block(
    breakable: is-long, width: 100%, above: 1.4em, below: 1.4em,
    figure(kind: table, caption: prose(b.caption), {
      set par(justify: false, leading: 0.45em)
      set text(size)
      body
      if b.at("note", default: "") != "" { block(above: 0.7em, text(7.5pt, fill: faint, symbols(b.note))) }
    }),
  )
}

// No number wraps: a column is as wide as its widest cell, its header takes up to three lines, and the type shrinks
// until the table fits.
#let widths(b, room) = {
  let width(line) = calc.min(measure(text(size, line)).width, if b.header.len() < 4 { 85mm } else { 45mm }) + 1pt
  let cells = b.columns.map(c => calc.max(..c.longest.map(width)) + if c.role == "interval" { 2.5pt } else { 2 * gap })
  let with-header(lines) = {
    let (found, first) = (cells, 0)
    for head in b.header {
      let own = cells.slice(first, count: head.span)
      let words = head.text.split(" ").map(width)
      let spare = calc.max(..words, width(head.text) / lines * 1.15) + 2 * gap - own.sum()
      for (n, cell) in own.enumerate() { found.at(first + n) = cell + calc.max(spare, 0pt) / head.span }
      first += head.span
    }
    found
  }
  for lines in (1.15, 2, 3) {
    let found = with-header(lines)
    if found.sum() <= room * (if lines < 2 { 0.9 } else { 1 }) or lines == 3 { return found }
  }
}

// A unit such as m/s is not broken at its stroke.
#let heading-text(line) = {
  show regex("\\S{1,5}/\\S{1,4}"): box
  prose(line)
}

#let header(b, inset) = {
  let (heads, first) = ((), 0)
  for head in b.header {
    let side = if head.span > 1 { center } else if b.columns.at(first).role == "left" { left } else { right }
    heads.push(table.cell(colspan: head.span, align: side + bottom, inset: (x: inset, y: 3.5pt), heading-text(head.text)))
    first += head.span
  }
  table.header(table.hline(stroke: rule), ..heads, table.hline(stroke: 0.4pt + ink))
}

#let subhead(b, title) = if title == "" { () } else {
  let cell = table.cell(colspan: b.columns.len(), align: left, fill: rgb("#e9f0f5"), inset: (x: gap, y: 3pt), emph(breakable(title)))
  (table.header(level: 2, cell),)
}

#let result-table(b) = numbered(b, b.sections.map(s => s.rows.len() + 1).sum(), context {
  let found = widths(b, 170mm)
  let shrink = calc.min(1, 170mm / found.sum())
  let roles = b.columns.map(c => c.role)
  let named = b.header.first().text == ""
  let cell(role, value) = if role == "interval" { text(fill: faint, value) } else { breakable(value) }
  let row(cells) = {
    let shown = roles.zip(cells).map(((role, value)) => cell(role, value))
    if named { shown.at(0) = symbols(cells.first()) }
    shown
  }
  set text(size * shrink)
  table(
    columns: found.map(width => width * shrink),
    align: roles.map(role => if role == "right" { right } else { left }),
    inset: roles.enumerate().map(((n, role)) => (
      left: if role == "interval" { 2.5pt } else { gap * shrink },
      right: if role == "interval" or roles.at(n + 1, default: "") == "interval" { 0pt } else { gap * shrink },
      y: 2.6pt,
    )),
    stroke: none,
    header(b, gap * shrink),
    ..b.sections.map(s => subhead(b, s.title) + s.rows.map(row)).flatten(),
    table.hline(stroke: rule),
  )
})

// A table of many pages, whose rows come as lines of letters of equal width. They stand in fives, to guide the eye.
#let listing(b) = numbered(b, b.sections.map(s => s.lines.len()).sum(), {
  let letters = b.widths.map(width => width + b.gap)
  let letter = calc.min(1.6mm, 170mm / letters.sum())
  let type-size = letter / 0.60205  // the width of a letter of DejaVu Sans Mono, in ems
  let edge = b.gap / 2 * letter
  let group(lines) = table.cell(
    colspan: letters.len(), align: left, inset: (left: edge, right: 0pt, y: 3.5pt), breakable: false,
    text(type-size, font: "DejaVu Sans Mono", lines.join("\n")),
  )
  set text(calc.min(size, 1.15 * type-size))
  table(
    columns: letters.map(count => count * letter), stroke: none,
    header(b, edge),
    ..b.sections.map(s => subhead(b, s.title) + s.lines.chunks(5).map(group)).flatten(),
    table.hline(stroke: rule),
  )
})

#let text-table(b, columns, cells) = numbered(b, b.rows.len() * 2, table(
  columns: columns, align: left, inset: (x: gap, y: 3pt), stroke: (x: none, y: 0.3pt + luma(200)),
  table.header(table.hline(stroke: rule), ..b.header, table.hline(stroke: 0.4pt + ink)),
  ..b.rows.map(cells).flatten(),
  table.hline(stroke: rule),
))

#let prose-table(b) = text-table(b, b.at("widths", default: (2, 4, 3)).map(width => width * 1fr), row => row.map(symbols))
// The checksums' column is given the width of 64 digits, since measuring a thousand of them is slow.
#let checksums(b) = text-table(b, (1fr, 99mm), ((file, sum)) => (breakable(file), text(7pt, font: "DejaVu Sans Mono", sum)))

// The list of symbols, two abreast under the title of each chapter.
#let notation(b) = for group in b.groups {
  set text(size)
  set par(justify: false, leading: 0.4em)
  let half = calc.ceil(group.rows.len() / 2)
  let row((sign, meaning, unit)) = (if "_" in sign { symbols(sign) } else { emph(sign) }, symbols(meaning), text(fill: faint, unit))
  let side(rows) = grid(columns: (12mm, 1fr, 11mm), column-gutter: 2mm, row-gutter: 5pt, ..rows.map(row).flatten())
  block(breakable: false, above: 1.2em, {
    block(width: 100%, fill: rgb("#e9f0f5"), inset: (x: gap, y: 3pt), below: 5pt, emph(group.title))
    pad(x: gap, grid(columns: (1fr, 1fr), column-gutter: 8mm, ..group.rows.chunks(half).map(side)))
  })
}

#let answers(b) = {
  set par(justify: false)
  let row((name, case, value, unit, interval)) = (
    ..if name != "" { (table.hline(stroke: 0.3pt + luma(190)),) },
    name, text(9pt, fill: faint, breakable(case)), strong(value), unit, interval,
  )
  table(
    columns: (auto, 1fr, auto, auto, auto), align: (left, left, right, left, center).map(side => side + horizon), stroke: none,
    inset: (x, _) => (left: if x in (0, 3) { 0pt } else { 5pt }, right: 3pt, y: 3.3pt),
    table.cell(colspan: 4, text(12pt, fill: ink, strong(b.title))), table.cell(align: bottom, text(9pt, b.interval)),
    ..b.rows.map(row).flatten(),
    table.hline(stroke: rule),
  )
  if b.note != "" { block(above: 0.7em, text(8pt, fill: faint, b.note)) }
}
