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
#let stripe = rgb("#f2f5f8")
#let small(body) = text(size: 7.5pt, fill: muted, body)
#let strong-text(body) = text(weight: "semibold", body)

#set document(title: if data.subject == "" { data.title } else { data.title + ": " + data.subject })
// Looking for letters to compose takes a tenth of the time.
#let features = (calt: 0, ccmp: int(sys.inputs.composes))
#set text(font: "Inter", size: 9pt, fill: ink, lang: data.language, features: features)
#set par(leading: 0.55em, spacing: 0.95em)
#set list(spacing: 0.65em, marker: text(fill: accent)[•])
#set enum(spacing: 0.65em, numbering: step => text(fill: accent, weight: "semibold")[#step.])
// Both papers give the text the same width.
#let margin = if firm.paper == "a4" { (x: 17mm, top: 14mm, bottom: 17mm) } else {
  (x: 20mm, top: 11mm, bottom: 14mm)
}
#set page(
  paper: if firm.paper == "a4" { "a4" } else { "us-letter" },
  margin: margin,
  footer: context small(grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    (firm.name, data.subject, data.date, data.maker).filter(part => part != "").join(" · "),
    data.page.replace("{number}", str(here().page())).replace("{total}", str(counter(page).final().first())),
  )),
)
#show title: set text(size: 19pt, weight: "semibold", fill: accent)
#show heading: set text(weight: "semibold")
#show heading.where(level: 1): set text(size: 11pt, fill: accent)
#show heading.where(level: 1): set block(above: 1.25em, below: 0.7em)
#show heading.where(level: 2): set text(size: 9pt)
#show heading.where(level: 2): set block(above: 1.3em, below: 0.6em)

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

// Long groups run on into the next column, so that the three are level.
#let facts(groups) = {
  set text(size: 8.5pt)
  let lines = groups.map(group => group.rows.enumerate().map(((place, row)) => (
    title: if place == 0 { group.title }, row: row,
  ))).join()
  let weight(line) = if line.title == none { 1 } else { 2.3 } + calc.floor(line.row.join().len() / 36) * 0.7
  in-columns(3, lines, weight, part => table(
    columns: 1fr,
    inset: (x: 0pt, y: 3.4pt),
    stroke: (bottom: hairline, rest: none),
    ..part.enumerate().map(((place, line)) => (
      ..if line.title != none { (pad(top: if place > 0 { 5pt } else { 0pt }, strong-text(line.title)),) },
      [#line.row.first() #h(1fr) #box(align(right, line.row.last()))],
    )).flatten(),
  ))
}

#let legend(item) = item.legend.map(entry => box({
  box(pdf.artifact(image(bytes(entry.svg), format: "svg")), baseline: 1pt)
  h(3pt)
  small(entry.label)
})).join(h(8pt, weak: true) + " ")

#let chart-title(item) = heading(level: 2, item.title) + block(below: 0.5em, legend(item))

#let drawing(item, step) = image(
  bytes(item.svgs.at(step)), format: "svg", width: 100%, alt: item.title + ". " + item.description,
)
#let abreast(items, ..cells) = grid(
  columns: items.map(_ => 1fr), column-gutter: 14pt, row-gutter: 5pt, ..cells,
)

#let chart-row(items) = block(breakable: false, above: 1.5em, abreast(
  items,
  ..items.map(chart-title),
  ..items.map(item => drawing(item, 0)),
  ..items.map(item => small(item.description)),
))

#let filling-row(items, heights, spare) = {
  let step = heights.filter(height => (height - heights.first()) * 1pt <= spare).len() - 1
  block(breakable: false, above: 1.3em, abreast(
    items,
    ..items.map(item => strong-text(item.title) + h(10pt) + " " + legend(item)),
    ..items.map(item => drawing(item, step)),
  ))
}

#let ruled(..cells) = table(
  stroke: (_, y) => (bottom: if y == 0 { 0.8pt + accent } else { none }), ..cells,
)

#let actions(item) = {
  set text(size: 8.5pt)
  // A long name wraps rather than squeeze the words.
  let fitted(words) = context box(width: calc.min(measure(words).width + 0.1pt, 100pt), words)
  let account((name, value, lines)) = (
    ..(fitted(name), value).map(cell => table.cell(rowspan: lines.len(), cell)),
    ..lines.map(((words, amount)) => (words, strong-text(amount))),
    table.hline(stroke: hairline),
  )
  let owner(name, words) = table.cell(colspan: 4, fill: stripe, strong-text(name) + h(8pt) + words)
  ruled(
    columns: (auto, auto, 1fr, auto),
    align: (left, right, left, right),
    inset: (x: 4pt, y: 2.7pt),
    table.header(..item.headings.map(strong-text)),
    ..item.groups.map(((name, words, accounts)) => (
      if name != "" { owner(name, words) } else { () }, accounts.map(account),
    )).flatten(),
  )
}

// Each row's first cell has a line to itself.
#let captioned-table(item) = {
  set text(size: 8.5pt)
  let count = item.headings.len() - 1
  ruled(
    columns: (1fr,) * (count - 2) + (auto, auto),
    align: right + bottom,
    inset: (x: 4pt, y: 3.8pt),
    table.header(..item.headings.slice(1).map(strong-text)),
    ..item.rows.map(((caption, ..cells)) => (
      table.cell(colspan: count, align: left, fill: stripe, caption), cells.map(strong-text),
    )).flatten(),
  )
  block(above: 0.8em, small(item.note))
}

// The widths follow the lengths, so that the columns end about level.
#let side-by-side(items) = block(breakable: false, above: 1.4em, grid(
  columns: items.map(((_, words)) => calc.clamp(words.len(), 260, 500) * 1fr),
  column-gutter: 14pt,
  ..items.map(((title, words)) => heading(level: 1, title) + par(text(size: 8.5pt, words))),
))

#let data-table(item) = {
  if item.title != "" { heading(level: 2, item.title) }
  let is-wide = item.headings.len() > 8
  set text(size: if is-wide { 7.5pt } else { 8.3pt }, number-width: if item.is_prose.any(x => x) { auto } else { "tabular" })
  let has-prose = item.is_prose.any(x => x)
  block(breakable: item.rows.len() > 12, {
    ruled(
      columns: item.is_prose.zip(item.is_text).map(((prose, words)) => {
        if prose or not (words or has-prose) { 1fr } else { auto }
      }),
      align: (x, y) => (if item.is_text.at(x) { left } else { right }) + (if y == 0 { bottom } else { top }),
      inset: (x: if is-wide { 3.5pt } else { 4pt }, y: if item.rows.len() > 45 { 2.2pt } else { 3pt }),
      fill: (_, y) => if y > 0 and calc.even(y) { stripe },
      table.header(..item.headings.map(strong-text)),
      // A figure must not break after its minus sign.
      ..item.rows.map(row => row.zip(item.is_text).map(((cell, words)) => if words { cell } else { box(cell) })).flatten(),
    )
    if item.note != "" { block(above: 0.8em, small(item.note)) }
  })
}

#let masthead = grid(
  columns: (1fr, auto),
  column-gutter: 12pt,
  {
    title(data.title)
    let byline = (data.subject, data.date, data.authors).filter(part => part != "")
    block(above: 0.9em, text(fill: muted, byline.join(" · ")))
  },
  if firm.logo != "" { image(bytes(firm.logo), format: "svg", alt: data.logo) },
) + block(above: 0.8em, line(length: 100%, stroke: 1.2pt + brand))

#let lay-out(blocks, is-first-page: false, spare: 0pt) = for item in blocks {
  if item.kind == "heading" {
    heading(level: item.level, item.text)
  } else if item.kind == "lead" {
    block(
      width: 100%, inset: 8pt, radius: 3pt, fill: brand.lighten(92%), sticky: true, breakable: false,
      par(text(size: if is-first-page { 11.5pt } else { 10.5pt }, weight: "semibold", item.text)),
    )
  } else if item.kind == "paragraph" {
    if item.opening != "" { par(strong-text(item.opening) + " " + item.text) } else if item.text != "" { par(item.text) }
  } else if item.kind == "note" {
    par(small(item.text))
  } else if item.kind == "actions" {
    actions(item)
  } else if item.kind == "captioned_table" {
    captioned-table(item)
  } else if item.kind == "side_by_side" {
    side-by-side(item.items)
  } else if item.kind == "glossary" {
    table(
      columns: (92pt, 1fr), inset: (x: 0pt, y: 4pt), column-gutter: 8pt, stroke: (top: hairline, rest: none),
      ..item.items.map(((term, words)) => (strong-text(term), words)).flatten(),
    )
  } else if item.kind == "small_print" {
    block(above: 2em, width: 100%, inset: (top: 8pt), stroke: (top: hairline), par(small(item.text)))
  } else if item.kind == "bullets" {
    set text(size: 8.5pt) if is-first-page
    set list(spacing: 0.9em) if not is-first-page
    list(..item.items)
  } else if item.kind == "warnings" and item.items.len() > 0 {
    block(
      width: 100%, inset: 6pt, radius: 3pt, fill: rgb("#fdf3dc"), above: 1.1em,
      par(text(size: 8.5pt, strong-text(item.title + ".") + " " + item.items.join(" "))),
    )
  } else if item.kind == "pairs" {
    block(above: 1.5em, grid(
      columns: (1fr, 1fr), column-gutter: 24pt, row-gutter: 16pt, ..item.groups.map(pair-list),
    ))
  } else if item.kind == "charts" {
    if item.items.len() > 0 { chart-row(item.items) }
    for sentence in item.sentences { par(sentence) }
  } else if item.kind == "filling_charts" {
    if item.items.len() > 0 { filling-row(item.items, item.heights, spare) }
    for sentence in item.sentences { par(sentence) }
  } else if item.kind == "numbered" {
    enum(..item.items)
  } else if item.kind == "facts" {
    facts(item.groups)
  } else if item.kind == "fine_print" {
    set text(size: 8.5pt)
    in-columns(2, item.items, line => line.len() + 50, part => list(spacing: 0.9em, ..part))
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

#context {
  let room = page.height - margin.top - margin.bottom
  let used = 0pt
  for (index, blocks) in data.pages.enumerate() {
    let laid(blocks, spare) = {
      if index == 0 { masthead }
      lay-out(blocks, is-first-page: index == 0, spare: spare)
    }
    let height(blocks) = measure(laid(blocks, 0pt), width: page.width - 2 * margin.x).height + 2pt
    let needed = height(blocks) + if used > 0pt { used + 30pt } else { 0pt }
    // The type is never set smaller. A crowded page gives up its charts, and then runs on.
    let bare = blocks.filter(item => item.kind != "filling_charts")
    if needed > room and needed - height(blocks) + height(bare) <= room {
      (blocks, needed) = (bare, needed - height(blocks) + height(bare))
    }
    laid(blocks, calc.max(room - needed, 0pt))
    let is-whole = needed <= room and (index == 0 or blocks.len() > bare.len())
    used = calc.rem(needed.pt(), room.pt()) * 1pt
    if index + 1 < data.pages.len() and (is-whole or used > 0.5 * room) {
      pagebreak(weak: true)
      used = 0pt
    }
  }
}
#if data.pages.len() == 0 { masthead }

// Sections run on, so that no page is left half empty. A heading stays with what follows it.
#lay-out(data.blocks)
