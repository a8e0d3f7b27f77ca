// Sets the document that pdf.py passes as JSON. Its strings are shown and never evaluated.
#let data = json(bytes(sys.inputs.document))
#let (grey, rule, band) = (rgb("4d4d4d"), 0.3pt + rgb("cccccc"), rgb("eceff2"))
#let inks = (passes: rgb("14531a"), fails: rgb("9c1006"))
#let washes = (passes: rgb("e6f2e6"), fails: rgb("fbe3e1"))
#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { words }
}

#set document(title: data.title, date: none)
#set text(font: "DejaVu Sans", size: 8pt, lang: "en", ligatures: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set sub(typographic: false, size: 7pt, baseline: 1.9pt)
#set super(typographic: false, size: 7pt, baseline: -2.8pt)
#set list(spacing: 0.6em)
#set page(
  paper: data.paper,
  flipped: data.landscape,
  // Upright, either paper has room for a figure at its own size.
  margin: (x: if data.paper == "a4" and not data.landscape { 45.5pt } else { 54pt }, top: 54pt, bottom: 54pt),
  header: context if here().page() > 1 { text(7pt, grey, shortened(data.title, 70)) },
  footer: context text(7pt, grey, grid(
    columns: (1fr, auto), stroke: (top: rule), inset: (top: 4pt),
    pad(right: 2em, data.stamp), [Page #here().page() of #counter(page).final().first()],
  )),
)
// A word that is too long for a line, or for a cell, may break anywhere.
#let broken(word) = word.text.clusters().map(box).join()
#show regex("\S{48,}"): broken
#show table: it => { show regex("\S{28,}"): broken; it }
#show heading: set block(below: 0.7em)
#show heading.where(level: 1): it => block(
  width: 100%, above: 1.5em, sticky: true, stroke: (bottom: 0.6pt), inset: (bottom: 3pt), text(11pt, it.body),
)
#show heading.where(level: 2): set text(9.5pt)
#show heading.where(level: 3): set text(8pt)

#let spans(parts) = for (script, words) in parts {
  if script == "sub" { sub(words) } else if script == "sup" { super(words) } else { [#words] }
}

// A line never breaks inside a unit, or between a number and its unit.
#let with-units(body) = {
  show regex("\[[^\]\s]{1,12}\]|\d[\d.,]* [a-zA-Zµ][^\s,;)]{0,8}"): box
  body
}

#let paragraph(it) = if it.tone in inks {
  block(
    width: 100%, inset: 6pt, fill: washes.at(it.tone), stroke: (left: 3pt + inks.at(it.tone)),
    text(9pt, inks.at(it.tone), weight: "bold", spans(it.text)),
  )
} else if it.tone == "note" {
  block(sticky: it.sticky, text(7pt, grey, with-units(spans(it.text))))
} else {
  block(sticky: it.sticky, spans(it.text))
}

#let tabulated(it) = block(above: 1.1em, below: 1.1em, breakable: it.rows.len() > 12, {
  set text(it.size * 1pt)
  set table.cell(breakable: false)
  // In the header, the caption comes again on each page.
  let caption = if it.caption != "" {
    (table.cell(colspan: it.widths.len(), align: left, stroke: none, inset: (x: 0pt), strong(it.caption)),)
  }
  let head(words) = table.cell(fill: band, stroke: (bottom: 0.5pt), align(bottom, strong(with-units(spans(words)))))
  let cells(row) = row.cells.map(words => if row.fails {
    table.cell(fill: washes.fails, text(inks.fails, strong(spans(words))))
  } else if row.strong { strong(spans(words)) } else { spans(words) })
  table(
    columns: it.widths.map(width => width * 1fr),
    align: it.numeric.map(numeric => if numeric { right } else { left }),
    stroke: (_, _) => (bottom: rule),
    inset: (x: 0.5em, y: 0.36em),
    table.header(..caption, ..it.headers.map(head)),
    ..it.rows.map(cells).flatten(),
  )
})

#let calculation(it) = block(breakable: it.steps.len() > 6, {
  set text(8.3pt)
  set table.cell(breakable: false)
  table(
    columns: (108pt, 44pt, 1fr, 96pt),
    align: (left, right, left, left + bottom),
    stroke: (_, _) => (bottom: rule),
    inset: (x: 1.5pt, y: 0.4em),
    ..it.steps.map(((meaning, symbol, sides, answer, short)) => (
      text(7pt, grey, meaning),
      spans(symbol),
      sides.map(side => "= " + with-units(spans(side))).join(if short { " " } else { linebreak() }),
      "= " + strong(answer),
    )).flatten(),
  )
})

#let picture(it) = block(breakable: false, width: 100%, {
  align(center, image(bytes(it.svg), format: "svg", alt: it.caption))
  if it.caption != "" { block(above: 0.5em, text(7pt, grey, it.caption)) }
})

#let entries(it) = block(above: 0.9em, below: 1.1em, table(
  columns: (2.2fr, 2.2fr, 1.4fr, 1.4fr, 1.1fr), stroke: 0.5pt, inset: (x: 4pt, y: 3.5pt),
  ..it.items.map(((name, words)) => text(7pt, grey, name) + linebreak() + strong(if words == "" { sym.zws } else { words })),
))

#let sheets(it) = for (width, height, svg) in it.sheets {
  page(
    width: width * 1pt, height: height * 1pt, flipped: false, margin: 0pt, header: none, footer: none,
    image(bytes(svg), format: "svg", width: 100%, height: 100%, alt: data.title),
  )
}

#let shown(it) = {
  if it.kind == "Entries" { entries(it) }
  if it.kind == "Sheets" { sheets(it) }
  if it.kind == "Heading" { heading(level: it.level, it.text) }
  if it.kind == "Paragraph" { paragraph(it) }
  if it.kind == "Bullets" { list(..it.items) }
  if it.kind == "Table" { tabulated(it) }
  if it.kind == "Calculation" { calculation(it) }
  if it.kind == "Picture" { picture(it) }
  if it.kind == "PageBreak" { pagebreak(weak: true) }
}

#let title = {
  block(below: 0.8em, text(if data.title.clusters().len() > 60 { 11pt } else { 15pt }, strong(data.title)))
  if data.subtitle != "" { block(text(grey, data.subtitle)) }
}

// Sheets have titles of their own.
#if data.blocks.any(it => it.kind != "Sheets") { title }
#for it in data.blocks { shown(it) }
