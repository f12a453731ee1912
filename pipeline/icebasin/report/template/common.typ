// What the other templates share. Text from the data is only ever shown, never evaluated.
#let data = json("report.json")
#let ink = rgb("#0b4a72")
#let faint = luma(85)
#let symbol-pattern = regex(data.symbol)

// k_S with its subscript.
#let symbols(line) = {
  let from = 0
  for found in if "_" in line { line.matches(symbol-pattern) } else { () } {
    line.slice(from, found.start)
    emph(found.captures.first()) + sub(typographic: false, found.captures.last())
    from = found.end
  }
  line.slice(from)
}

// A very long name may break anywhere rather than leave the page. Boxes do that without adding a character to it.
#let long-word = regex("\\S{28,}")
#let breakable(line, look: line => line) = if line.len() < 28 or long-word not in line { look(line) } else {
  show long-word: word => word.text.clusters().chunks(7).map(part => box(part.join())).join()
  look(line)
}
#let prose(line) = breakable(line, look: symbols)
