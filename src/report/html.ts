import type { PageData } from "./page-data.js";

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff; max-width: 960px; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.7rem; margin: 0 0 0.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 0.3rem; }
p { margin: 0.4rem 0; }
.finding { font-size: 1.2rem; border-left: 4px solid #0072b2; padding: 0.3rem 0 0.3rem 0.9rem; margin: 1rem 0; }
.note { background: #fff6e0; padding: 0.4rem 0.8rem; border-radius: 4px; }
.caption, footer { color: #52606d; font-size: 0.88rem; }
.controls { display: flex; flex-wrap: wrap; gap: 0.4rem 1.2rem; padding: 0.5rem 0; background: #fff; }
body > .controls { position: sticky; top: 0; z-index: 1; }
select { font: inherit; max-width: min(50rem, 80vw); margin-left: 0.4rem; }
.row { display: flex; flex-wrap: wrap; }
figure, .row { margin: 0.8rem 0; }
figure [class*="swatches"] { font-size: 13px !important; margin: 0 !important; min-height: 24px !important; }
.scrolls { overflow-x: auto; }
table { border-collapse: collapse; margin: 0.8rem 0; width: 100%; font-size: 0.82rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.45rem; border-bottom: 1px solid #e4e7eb; text-align: right; white-space: nowrap; }
.label { text-align: left; }
dl { columns: 2; column-gap: 2.5rem; font-size: 0.88rem; }
dl div { display: flex; justify-content: space-between; gap: 1rem; break-inside: avoid; border-bottom: 1px solid #e4e7eb; }
dd { margin: 0; overflow-wrap: anywhere; text-align: right; }
footer { margin: 2rem 0; }
`;

/** The page may load nothing, from anywhere. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One self-contained page: `script` draws `data`, and only ever sets users' words as text. */
export function pageHtml(data: PageData, script: string): string {
  const [first] = data.scenarios;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeHtml(data.name)} · hedgelab</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeHtml(data.name)}</h1>
<noscript>
<p class="finding">${escapeHtml(first!.schedules[first!.headline]!.finding)}</p>
<p>${escapeHtml(first!.description)} The charts need JavaScript; summary.csv has the figures.</p>
</noscript>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
