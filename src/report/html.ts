import { type Answer, inOrder } from "./answers/answer.js";
import type { PageData } from "./page-data.js";
import { STYLESHEET } from "./stylesheet.js";

/** The page may load nothing, from anywhere. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function firstAnswer({ overview, scenarios, focus }: PageData): Answer {
  const { topics, answers, schedules } = scenarios[focus.scenario]!;
  return (
    overview?.answer ?? inOrder(topics, [...answers, ...schedules[focus.schedule]!.answers])[0]!
  );
}

/** One self-contained page: `script` draws `data`, and only ever sets users' words as text. */
export function pageHtml(data: PageData, script: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeHtml(data.name)} · hedgelab</title>
<style>${STYLESHEET}</style>
</head>
<body>
<h1>${escapeHtml(data.name)}</h1>
<noscript>
<p class="finding">${escapeHtml(firstAnswer(data).sentence)}</p>
<p>The charts need JavaScript; summary.csv has the figures.</p>
</noscript>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
