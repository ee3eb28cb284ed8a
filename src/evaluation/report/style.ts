export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --ink: #1c2128; --soft: #3d444d; --faint: #626b76; --rule: #d4dae1;
  --panel: #f4f6f8; --blue: #dcebfb; --orange: #fbe6d0; --grey: #e4e8ec }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #15171b; --ink: #e8e6e1; --soft: #c3c8d0; --faint: #9ba1ab; --rule: #343941;
    --panel: #1e2127; --blue: #1d3c60; --orange: #553413; --grey: #343941 }
}
body { margin: 0 auto; padding: 40px 20px; max-width: 780px; color: var(--ink); background: var(--page);
  font: 15px/1.5 Charter, Georgia, 'Noto Serif', serif; counter-reset: figure table }
h1 { font-size: 26px; line-height: 1.2; margin: 0 0 14px }
h2 { font-size: 20px; margin: 44px 0 4px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); break-after: avoid }
h1, h2, p, th, figcaption, .inputs td { overflow-wrap: anywhere }
p { margin: 6px 0 }
.answer { margin-top: 14px; padding: 10px 14px; font-size: 17px; background: var(--panel); border-left: 3px solid var(--faint) }
summary { padding: 6px 0; cursor: pointer; color: var(--soft) }
ul { margin: 0; padding: 0; list-style: none }
figure { margin: 24px 0 }
figure > div { overflow-x: auto }
.plots, tr { break-inside: avoid }
figcaption { font-size: 13.5px; margin: 8px 0; color: var(--soft) }
figcaption::before { font-weight: bold; color: var(--ink) }
.plots figcaption::before { counter-increment: figure; content: 'Figure ' counter(figure) '. ' }
.table figcaption::before { counter-increment: table; content: 'Table ' counter(table) '. ' }
.plots div { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 18px 20px }
svg { display: block; color: var(--soft); max-width: 100%; height: auto }
.narrow { display: none }
table, .new-words { font: 12.5px/1.45 Helvetica, Arial, sans-serif; font-variant-numeric: tabular-nums }
table { width: 100%; border-collapse: collapse; border-block: 1.5px solid }
th { border-bottom: 1px solid; vertical-align: bottom }
th, td { padding: 3px 6px; text-align: left; unicode-bidi: isolate }
.scores td, td.number, th.number { white-space: nowrap }
.scores th { overflow-wrap: normal; white-space: normal }
.scores td.text:first-child { white-space: normal; overflow-wrap: anywhere; min-width: 8.6em }
.scores :is(td, thead th):first-child { position: sticky; left: 0; background: var(--page) }
.scores tbody th { border-bottom: 0; background: var(--panel) }
.scores tbody th span { position: sticky; left: 6px }
.words tr + tr { border-top: 1px solid var(--rule) }
.number { text-align: right }
.words td { padding-block: 6px; font-size: 14px; line-height: 1.65; vertical-align: top }
.words td.text { min-width: 6em }
.words span { word-spacing: 0.15em }
mark, .piece { display: inline-block; white-space: pre }
.context, small { color: var(--faint) }
.context li + li { margin-top: 3px; padding-top: 3px; border-top: 1px dotted var(--rule) }
.context b { color: var(--ink) }
mark { color: var(--ink); padding: 0 3px; line-height: 1.5; border-radius: 2px; background: var(--grey); print-color-adjust: exact }
mark.right { background: var(--blue) }
mark.wrong { background: var(--orange) }
.new-words { display: flex; flex-wrap: wrap; gap: 8px 16px; margin-top: 14px; font-size: 15px }
.warning { padding: 6px 12px; border-left: 3px solid #d1700e; background: var(--orange) }
pre, code { font: 12px/1.5 Menlo, Consolas, 'DejaVu Sans Mono', monospace }
pre { padding: 10px 12px; background: var(--panel); white-space: pre-wrap; overflow-wrap: anywhere }
@media screen and (max-width: 600px) {
  body { padding: 24px 14px }
  h1 { font-size: 22px }
  .answer { font-size: 16px }
  .scores :is(td, thead th):first-child { box-shadow: inset -1px 0 var(--rule) }
  .table:has(.scores) figcaption::after { content: ' Scroll sideways for more columns.'; color: var(--faint) }
  .wide, .words thead { display: none }
  .narrow, .words tr { display: block }
  .words tr { padding: 6px 0 }
  .words td { display: grid; grid-template-columns: 30% 1fr; gap: 8px; justify-items: start; padding: 1px 0 }
  .words td::before { content: attr(data-heading); color: var(--faint); font-size: 12px; line-height: 23px; text-align: left;
    white-space: normal; overflow-wrap: anywhere }
}
@media print { body { padding: 0 } figure > div { overflow: visible } }
`;
