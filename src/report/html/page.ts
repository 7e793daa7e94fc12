import { hasPassed } from "../../testing/runner.js";
import type { RunRecord } from "../recording.js";
import { criticalPath, duration, type Stage } from "../timeline.js";
import { graphSection } from "./graph-section.js";
import { markup, timeText, type Markup } from "./markup.js";
import { packagesSection, problemsSection, testsSection } from "./outcomes.js";
import { style } from "./style.js";
import { criticalPathSection, timelineSection } from "./timing.js";

/** One page that needs no other file. It has no script, and tells the browser to run and fetch nothing. */
export function htmlReport(record: RunRecord): string {
  const { command, verdict, began, tests } = record;
  const path = criticalPath(record);
  const timing = [timelineSection(record, path), criticalPathSection(path), graphSection(record, path)];
  const sections = tests.length > 0 ? [testsSection(record), ...timing] : [...timing, testsSection(record)];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${verdict}: ${command}</title>
${style}
</head>
<body>
<h1>${command}</h1>
<p class="note">Started ${began.toISOString().slice(0, 19).replace("T", " ")} UTC</p>
<div class="figures">${figures(record, path)}</div>
${problemsSection(record)}${sections}${packagesSection(record)}</body>
</html>
`.source;
}

function figures({ verdict, milliseconds, plan, results, tests }: RunRecord, path: readonly Stage[]): Markup[] {
  const figure = (name: string, value: string, tone = ""): Markup =>
    markup`<div class="${tone}">${name}<b>${value}</b></div>`;
  const sources = plan.filter(({ pkg }) => pkg.origin === "source");
  const built = sources.filter(({ pkg }) => results.get(pkg.name)?.status === "built");
  const passed = tests.filter(hasPassed);
  return [
    figure("Result", verdict, verdict),
    figure("Time", timeText(milliseconds)),
    figure("Critical path", timeText(duration(path.flatMap(({ spans }) => spans)))),
    figure("Packages built", `${built.length} of ${sources.length}`),
    ...(tests.length > 0 ? [figure("Tests passed", `${passed.length} of ${tests.length}`)] : []),
  ];
}
