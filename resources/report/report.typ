// Lays out the blocks of core/report/blocks.py. Strings from the data print as they are.
#let data = json(bytes(sys.inputs.data))

#let firm = data.firm
#let brand = rgb(firm.colour)
// A pale colour is darkened for text, which must stay readable.
#let accent = {
  let (lightness, chroma, hue, ..) = oklch(brand).components()
  if lightness > 56% { rgb(oklch(50%, calc.min(chroma, 0.12), hue)) } else { brand }
}
#let ink = rgb("#1b2430")
#let muted = rgb("#55606e")
#let hairline = 0.5pt + rgb("#d5dae1")
#let small(body) = text(size: 8pt, fill: muted, body)
#let strong-text(body) = text(weight: "semibold", body)

#set document(title: if data.subject == "" { data.title } else { data.title + ": " + data.subject })
// Looking for letters to compose takes a tenth of the time.
#let features = (calt: 0, ccmp: int(sys.inputs.composes))
#set text(font: "Inter", size: 9.5pt, fill: ink, lang: data.language, features: features)
#set par(leading: 0.62em, spacing: 1em)
#set list(spacing: 0.85em, marker: text(fill: accent)[•])
#set enum(spacing: 0.85em, numbering: step => text(fill: accent, weight: "semibold")[#step.])
#set page(
  // Both papers give the text the same width.
  paper: if firm.paper == "a4" { "a4" } else { "us-letter" },
  margin: if firm.paper == "a4" { (x: 20mm, top: 19mm, bottom: 21mm) } else {
    (x: 23mm, top: 15mm, bottom: 18mm)
  },
  footer: context small(grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    (firm.name, data.subject, data.date, data.maker).filter(part => part != "").join(" · "),
    data.page.replace("{number}", str(here().page())).replace("{total}", str(counter(page).final().first())),
  )),
)
#show title: set text(size: 23pt, weight: "semibold", fill: accent)
#show heading: set text(weight: "semibold")
#show heading.where(level: 1): set text(size: 12pt, fill: accent)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.85em)
#show heading.where(level: 2): set text(size: 9.5pt)
#show heading.where(level: 2): set block(above: 1.5em, below: 0.7em)

// A very long word, such as a name without spaces, may break anywhere rather than leave the page.
#show regex("\\S{41,}"): word => word.text.clusters().map(box).join()

#let pair-list(group) = block(breakable: false, {
  heading(level: 2, group.title)
  table(
    columns: (1fr, auto),
    align: (left, right),
    inset: (x: 0pt, y: 3.6pt),
    stroke: (top: hairline, bottom: hairline, x: none),
    ..group.rows.flatten().map(cell => text(size: 9pt, cell)),
  )
})

// Typst fills columns one after the other, so the items are shared out by their weight.
#let in-columns(count, items, weight, lay) = {
  let (parts, so-far) = (range(count).map(_ => ()), 0)
  let total = items.map(weight).sum(default: 1)
  for item in items {
    parts.at(calc.min(calc.floor((so-far + weight(item) / 2) * count / total), count - 1)).push(item)
    so-far += weight(item)
  }
  block(breakable: false, grid(columns: (1fr,) * count, column-gutter: 16pt, ..parts.map(lay)))
}

#let facts(groups) = {
  set text(size: 8pt)
  in-columns(3, groups, group => group.rows.len() + 2, part => part.map(group => table(
    columns: (1fr, auto),
    align: (left, right),
    inset: (x, _) => (left: if x == 0 { 0pt } else { 4pt }, right: 0pt, y: 2.8pt),
    stroke: (bottom: hairline, rest: none),
    table.cell(colspan: 2, strong-text(group.title)),
    ..group.rows.flatten(),
  )).join())
}

#let chart(item) = {
  heading(level: 2, item.title)
  if item.legend.len() > 0 {
    block(below: 0.5em, item.legend.map(entry => box({
      box(pdf.artifact(image(bytes(entry.svg), format: "svg")), baseline: 1pt)
      h(3pt)
      small(entry.label)
    })).join(h(8pt, weak: true) + " "))
  }
}

#let chart-row(items) = block(breakable: false, above: 1.5em, grid(
  columns: items.map(_ => 1fr),
  column-gutter: 14pt,
  row-gutter: 5pt,
  ..items.map(chart),
  ..items.map(item => image(
    bytes(item.svg), format: "svg", width: 100%, alt: item.title + ". " + item.description,
  )),
  ..items.map(item => small(item.description)),
))

#let data-table(item) = {
  if item.title != "" { heading(level: 2, item.title) }
  let is-wide = item.headings.len() > 8
  set text(size: if is-wide { 7.3pt } else { 8.5pt }, number-width: if item.is_prose.any(x => x) { auto } else { "tabular" })
  let has-prose = item.is_prose.any(x => x)
  block(breakable: item.rows.len() > 12, {
    table(
      columns: item.is_prose.enumerate().map(((index, prose)) => {
        if is-wide { if index == 0 and item.is_text.first() { 1fr } else if item.is_text.first() { auto } else { 1fr } }
        else if prose or (index > 0 and not has-prose) { 1fr } else { auto }
      }),
      align: (x, y) => (if item.is_text.at(x) { left } else { right }) + (if y == 0 { bottom } else { top }),
      inset: (x: if is-wide { 3.5pt } else { 5pt }, y: if item.rows.len() > 45 { 2.2pt } else { 3.8pt }),
      stroke: (_, y) => (bottom: if y == 0 { 0.8pt + accent } else { none }),
      fill: (_, y) => if y > 0 and calc.even(y) { rgb("#f2f5f8") },
      table.header(..item.headings.map(strong-text)),
      // A figure must not break after its minus sign.
      ..item.rows.map(row => row.zip(item.is_text).map(((cell, words)) => if words { cell } else { box(cell) })).flatten(),
    )
    if item.note != "" { block(above: 0.8em, small(item.note)) }
  })
}

#grid(
  columns: (1fr, auto),
  column-gutter: 12pt,
  {
    title(data.title)
    block(above: 0.9em, text(size: 11pt, fill: muted, {
      if data.subject != "" { text(fill: ink, data.subject) + " · " }
      data.date
    }))
    if data.authors != "" { block(above: 0.8em, text(size: 9pt, fill: muted, data.authors)) }
  },
  if firm.logo != "" { image(bytes(firm.logo), format: "svg", alt: data.logo) },
)
#line(length: 100%, stroke: 1.2pt + brand)

#let lay-out(blocks, is-first-page: false) = for item in blocks {
  if item.kind == "heading" {
    heading(level: item.level, item.text)
  } else if item.kind == "lead" {
    block(
      width: 100%, inset: 9pt, radius: 3pt, fill: brand.lighten(92%), sticky: true, breakable: false,
      par(text(size: if is-first-page { 12.5pt } else { 10.5pt }, weight: "semibold", item.text)),
    )
  } else if item.kind == "paragraph" {
    par(item.text)
  } else if item.kind == "small_print" {
    block(above: 2em, width: 100%, inset: (top: 8pt), stroke: (top: hairline), par(small(item.text)))
  } else if item.kind == "bullets" {
    list(..item.items)
  } else if item.kind == "warnings" and item.items.len() > 0 {
    block(
      width: 100%, inset: 9pt, radius: 3pt, fill: rgb("#fdf3dc"), above: 1.4em,
      text(size: 8.5pt, strong-text(item.title) + list(..item.items)),
    )
  } else if item.kind == "pairs" {
    block(above: 1.5em, grid(
      columns: (1fr, 1fr), column-gutter: 24pt, row-gutter: 16pt, ..item.groups.map(pair-list),
    ))
  } else if item.kind == "charts" {
    if item.items.len() > 0 { chart-row(item.items) }
    for sentence in item.sentences { par(sentence) }
  } else if item.kind == "numbered" {
    enum(..item.items)
  } else if item.kind == "facts" {
    facts(item.groups)
  } else if item.kind == "fine_print" {
    set text(size: 8pt)
    in-columns(2, item.items, line => line.len() + 50, part => list(spacing: 0.7em, ..part))
  } else if item.kind == "divider" {
    block(above: 2.5em, sticky: true, width: 100%, inset: (bottom: 6pt), stroke: (bottom: 1.2pt + brand),
      text(size: 16pt, weight: "semibold", fill: accent, item.text))
  } else if item.kind == "table" {
    data-table(item)
  } else if item.kind == "english" {
    pagebreak(weak: true)
    par(small(item.note))
    set text(lang: "en")
    lay-out(item.blocks)
  }
}

// The summary never runs past its page: with much to say, it is set smaller.
#let on-this-page(body) = block(height: 1fr, width: 100%, above: 1.5em, layout(room => {
  let at(size) = block(width: room.width / size, body)
  let size = 1.0
  while size > 0.5 and measure(at(size)).height * size > room.height { size -= 0.04 }
  scale(size * 100%, reflow: true, at(size))
}))

#if data.summary.len() > 0 {
  let summary = lay-out(data.summary, is-first-page: true)
  if sys.inputs.measures == "1" { on-this-page(summary) } else {
    block(width: 100%, above: 1.5em, summary)
    context assert(here().page() == 1, message: "summary overflows")
  }
  pagebreak(weak: true)
}

// Sections run on, so that no page is left half empty. A heading stays with what follows it.
#lay-out(data.blocks)
