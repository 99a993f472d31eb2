// Written by paso. It needs Typst 0.12 or later, no package, and only the fonts that Typst has built in.
#let paso-cell = 0.602em
#let paso-k(s) = text(weight: "bold", s) // a keyword
#let paso-r(s) = text(font: "Libertinus Serif", fill: rgb("#1f3a93"), s) // a rule's name
#let paso-p(s) = text(font: "Libertinus Serif", fill: rgb("#8e1f4f"), s) // a part's name
#let paso-n(s) = text(font: "Libertinus Serif", size: 1.1em, fill: luma(35%), s) // other words
#let paso-e(s) = text(fill: rgb("#b00020"), s) // an error
#let paso-s(s) = text(font: "New Computer Modern Math", size: 1.1em, s) // a symbol
#let paso-v(s, index, after) = { // a metavariable or an abbreviation
  set text(font: "New Computer Modern", size: 1.15em)
  emph(s)
  if index != "" { sub(typographic: false, index) }
  after
}
#let paso-m(body) = box(fill: rgb("#fff3a0"), stroke: (bottom: 0.5pt), outset: (y: 0.3em), body) // a redex
// Shrinks what is still too wide, as it may be in other fonts.
#let paso-fit(body) = layout(size => {
  let width = measure(body).width
  let whole = box(width: width + 0.1pt, body)
  if width <= size.width { whole } else { scale(size.width / width * 99%, reflow: true, whole) }
})
#let paso-at(columns, body) = box(width: columns * paso-cell, box(width: 1000em, body))
#let paso-row(body, sticky: false) = block(spacing: 0.6em, sticky: sticky, paso-fit(body))
#let paso-gap = v(1.5em, weak: true)
#let paso-heading(s) = paso-row(sticky: true, text(font: "Libertinus Serif", size: 1.3em, weight: "bold", s))
// A figure is its size, the edges of its conclusion, and what to place at each offset from its lower left corner.
#let paso-leaf(..lines) = {
  let step = 1.45em.to-absolute()
  let widths = lines.pos().map(own => measure(own).width)
  let width = calc.max(0pt, ..widths)
  let items = lines.pos().rev().enumerate().map(((at, own)) => (0pt, at * step + step / 4, box(width: width + 1pt, own)))
  (width: width, height: widths.len() * step, left: 0pt, right: width, items: items)
}
#let paso-moved(figure, x, y) = figure.items.map(((a, b, own)) => (a + x, b + y, own))
#let paso-beside(figures, columns) = {
  let row = (width: 0pt, height: 0pt, left: 0pt, right: 0pt, items: ())
  for (at, figure) in figures.enumerate() {
    let x = if at == 0 { 0pt } else { row.width + (columns * paso-cell).to-absolute() }
    if at == 0 { row.left = figure.left }
    row.items += paso-moved(figure, x, 0pt)
    row.right = x + figure.right
    row.width = x + figure.width
    row.height = calc.max(row.height, figure.height)
  }
  row
}
#let paso-rule(name, premises, ..lines) = {
  let (above, below, em) = (paso-beside(premises, 3), paso-leaf(..lines), 1em.to-absolute())
  
  let bar = calc.max(above.right - above.left, below.width)
  let start = (above.left + above.right - bar) / 2
  let shift = calc.max(0pt, -start)
  let (start, y, named) = (start + shift, below.height + em / 8, measure(name).width)
  let left = start + (bar - below.width) / 2
  let items = paso-moved(below, left, 0pt) + paso-moved(above, shift, y + em / 8)
  items.push((start, y, line(length: bar, stroke: 0.4pt)))
  items.push((start + bar + em / 3, y - em / 4, box(width: named + 1pt, name)))
  let width = calc.max(shift + above.width, start + bar + em / 3 + named)
  (width: width, height: y + em / 8 + above.height, left: left, right: left + below.width, items: items)
}
#let paso-figures(figures) = context {
  let row = paso-beside(figures(), 5)
  let drawn = for (x, y, own) in row.items { place(bottom + left, dx: x, dy: -y, own) }
  block(spacing: 0.6em, breakable: false, width: 100%, align(center, paso-fit(box(width: row.width, height: row.height, drawn))))
}
// Type that is small enough for so many columns to fit the line.
#let paso(columns, body) = layout(size => {
  let small = calc.min(0.9 * text.size, size.width / columns / 0.61)
  set text(font: "DejaVu Sans Mono", size: small, ligatures: false, hyphenate: false, top-edge: 0.75em, bottom-edge: 0em)
  set par(justify: false, first-line-indent: 0pt)
  block(width: 100%, body)
})
