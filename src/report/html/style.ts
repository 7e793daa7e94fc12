import { markup } from "./markup.js";

/** A class that names a status or a step sets `--tone`, which badges, bars and boxes are painted in. */
export const style = markup`<style>
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1c2330; --faint: #626c7d; --line: #dfe3ea;
  --good: #1a7f45; --bad: #cf222e; --warn: #9a6700; --blue: #3473d9; --path: #8a3fd1 }
@media (prefers-color-scheme: dark) { :root { --page: #11151c; --card: #1a202a; --ink: #e4e8ef; --faint: #97a1b2;
  --line: #303948; --good: #4cc27c; --bad: #ff7b72; --warn: #e0b341; --blue: #5c9bff; --path: #c297ff } }
* { box-sizing: border-box }
body { margin: 0 auto; max-width: 1180px; padding: 28px 20px; background: var(--page); color: var(--ink);
  font: 14px/1.45 system-ui, sans-serif }
h1 { margin: 0; font: 600 20px/1.4 ui-monospace, monospace; overflow-wrap: anywhere }
h2 { margin: 0; font-size: 16px }
h3 { margin: 14px 0 0; font-size: 14px; overflow-wrap: anywhere }
section, .figures div { background: var(--card); border: 1px solid var(--line); border-radius: 8px; padding: 14px 18px }
section { margin-top: 16px }
pre { margin: 6px 0; padding: 10px 12px; border-radius: 6px; background: var(--page); font-size: 12px;
  white-space: pre-wrap; overflow-wrap: anywhere }
summary { cursor: pointer }
.note { margin: 2px 0 12px; color: var(--faint) }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; color: var(--faint) }
.figures b { display: block; font-size: 22px; color: var(--tone, var(--ink)) }
.scroll { max-height: 760px; overflow: auto }
@media (max-width: 700px) { .across { overflow-x: auto } }

.idle, .up-to-date, .prebuilt, .nothing-to-build, .skipped, .node { --tone: var(--faint) }
.succeeded, .built, .passed, .test { --tone: var(--good) }
.interrupted, .blocked, .not-run, .flaky, .would-build { --tone: var(--warn) }
.configure { --tone: #e09a2b } .generate { --tone: #1fa8a8 } .download { --tone: #d863a8 }
.compile { --tone: var(--blue) } .make { --tone: #7d7fe0 }
.failed, .aborted { --tone: var(--bad) }
.badge { padding: 1px 8px; border-radius: 10px; font-size: 12px; font-weight: 600; white-space: nowrap;
  color: var(--tone); background: color-mix(in srgb, var(--tone) 14%, transparent) }

table { width: 100%; border-collapse: collapse }
th { position: sticky; top: 0; background: var(--card); color: var(--faint); font-weight: 500; text-align: left }
th, td { padding: 5px 14px 5px 0; border-bottom: 1px solid var(--line); vertical-align: top }
td { overflow-wrap: break-word } td:last-child { overflow-wrap: anywhere }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
.wide { width: 55% }
.stack { display: flex; height: 12px; margin-top: 4px } .stack i { min-width: 1px; background: var(--tone) }

.legend { margin: 0 0 8px; color: var(--faint); font-size: 12px }
.legend i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; border-radius: 2px; background: var(--tone) }
.legend span { margin-right: 14px; white-space: nowrap }
.row { display: grid; grid-template-columns: minmax(90px, 17%) 1fr; font-size: 12px; line-height: 22px }
.dense .row { font-size: 11px; line-height: 14px }
.row .lane { height: 22px } .dense .row .lane { height: 14px }
.row:hover { background: var(--page) }
.row > span { padding-right: 8px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.row.critical > span { color: var(--path); font-weight: 700 }
.jobs { margin-bottom: 8px; padding-bottom: 8px; border-bottom: 1px solid var(--line); color: var(--faint) }
.lane { position: relative; background: linear-gradient(90deg, var(--line) 1px, transparent 0) 0 0 / var(--tick) 100% }
.lane i { position: absolute; top: 12%; bottom: 12%; min-width: 2px; border-radius: 2px; background: var(--tone) }
i.preempted { background: repeating-linear-gradient(135deg, var(--tone, var(--faint)) 0 3px, transparent 3px 5px) }
.axis { position: sticky; top: 0; z-index: 1; background: var(--card); color: var(--faint) }
.axis .lane { display: flex; overflow: hidden } .axis .lane span { flex: 0 0 var(--tick); padding-left: 4px; white-space: nowrap }

svg { display: block; margin: auto; max-width: 100%; height: auto; font: 12px ui-monospace, monospace }
svg path { fill: none; stroke: var(--faint); stroke-opacity: .4 }
.dense svg > path:not(.critical) { stroke-opacity: .16 }
svg path.critical { stroke: var(--path); stroke-opacity: 1; stroke-width: 2.5 }
svg rect { fill: color-mix(in srgb, var(--tone) 12%, var(--card)); stroke: var(--tone) }
svg .critical rect { stroke: var(--path); stroke-width: 2.5 }
svg .prebuilt rect { stroke-dasharray: 3 }
svg text { fill: var(--ink); text-anchor: middle; dominant-baseline: central }
svg g path { visibility: hidden; stroke: var(--ink); stroke-opacity: 1; stroke-width: 2; pointer-events: none }
svg g:hover path { visibility: visible }
</style>`;
