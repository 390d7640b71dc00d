export const STYLESHEET = `
html { overflow-y: scroll; text-size-adjust: 100%; -webkit-text-size-adjust: 100%; }
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff; max-width: 920px; margin: 1.5rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1rem; color: #52606d; margin: 0; }
h2 { font-size: 1.25rem; line-height: 1.25; margin: 0 0 0.5rem; }
p { margin: 0.5rem 0; }
section { margin-top: 2.75rem; }
section:first-child { margin-top: 0.25rem; }
section:first-child h2 { font-size: clamp(1.4rem, 5vw, 1.9rem); }
section:first-child .finding { font-size: clamp(1.02rem, 3.4vw, 1.2rem); border-left: 4px solid #0072b2; padding-left: 0.8rem; margin: 0.9rem 0; }
.chooser { background: #f2f5f8; padding: 1rem; border-radius: 6px; }
.warnings { background: #fff6e0; padding: 0.6rem 0.8rem; border-radius: 4px; font-size: 0.88rem; }
ul { margin: 0.2rem 0 0; padding-left: 1.1rem; }
.caption, footer, dt { color: #52606d; }
.caption, footer, .controls, dl, caption { font-size: 0.88rem; }
footer { margin: 2.5rem 0; }

.controls { display: grid; grid-template-columns: repeat(auto-fill, minmax(9.5rem, 1fr)); gap: 0.4rem 1rem; margin: 0.8rem 0; }
label { display: flex; flex-direction: column; min-width: 0; max-width: 100%; color: #52606d; }
select { font: inherit; font-size: 0.95rem; color: #1f2933; background: #fff; max-width: 100%; padding: 0.3rem; border: 1px solid #cbd2d9; border-radius: 4px; }

.row { display: flex; flex-wrap: wrap; justify-content: space-between; }
figure { margin: 1.1rem 0 0.4rem; max-width: 100%; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { text-align: right; font-size: 0.8rem; color: #52606d; }
button { font: inherit; color: #0072b2; background: none; border: 0; padding: 0.3rem 0 0.3rem 0.6rem; text-decoration: underline; cursor: pointer; }

table { border-collapse: collapse; margin-top: 1.1rem; width: 100%; font-size: 0.85rem; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
caption { text-align: left; font-weight: bold; padding-bottom: 0.3rem; overflow-wrap: anywhere; }
th, td { padding: 0.25rem 0 0.25rem 0.6rem; border-bottom: 1px solid #e4e7eb; text-align: right; vertical-align: top; }
th { color: #52606d; font-weight: normal; vertical-align: bottom; border-color: #9aa5b1; }
th:first-child, td:first-child { padding-left: 0; }
td span { white-space: nowrap; }
td span + span { color: #616e7c; }
.label { text-align: left; }
.stacked thead { display: none; }
.stacked, .stacked tbody, .stacked caption { display: block; }
.stacked tr { display: flex; flex-wrap: wrap; column-gap: 1rem; padding: 0.4rem 0; border-top: 1px solid #cbd2d9; }
.stacked td { padding: 0; border: 0; text-align: left; overflow-wrap: anywhere; }
.stacked td::before { content: attr(data-title) " "; color: #52606d; font-weight: normal; }
.stacked .label { font-weight: bold; }

dl { columns: 24rem; column-gap: 2.5rem; }
dl div { display: flex; flex-wrap: wrap; column-gap: 1rem; break-inside: avoid; border-bottom: 1px solid #e4e7eb; }
dd { margin: 0 0 0 auto; text-align: right; }

@media (max-width: 480px) { table { font-size: 0.8rem; } }
@media print { figcaption { display: none; } }
`;
