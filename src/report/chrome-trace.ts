import type { RunRecord } from "./recording.js";
import { actionName, lanesOf } from "./timeline.js";

const pid = 1;
const PACKAGES_LANE = 0;

/** A run in the Trace Event Format, which chrome://tracing and Perfetto read. Its times are microseconds. */
export function chromeTrace({ command, verdict, began, spans, results }: RunRecord): string {
  const micro = (milliseconds: number): number => Math.round(milliseconds * 1000);
  const naming = (what: string, tid: number, name: string): object => ({
    name: what,
    ph: "M",
    ts: 0,
    pid,
    tid,
    args: { name },
  });
  const actions = lanesOf(spans).flatMap((lane, index) => [
    naming("thread_name", index + 1, `job ${index + 1}`),
    ...lane.map((span) => ({
      name: actionName(span),
      cat: span.action.step,
      ph: "X",
      ts: micro(span.start),
      dur: micro(span.end) - micro(span.start),
      pid,
      tid: index + 1,
      args: {
        package: span.action.pkg,
        step: span.action.step,
        label: span.action.label,
        status: span.status,
        ahead: span.action.isAhead,
      },
    })),
  ]);
  const endings = [...results.values()].map(({ pkg, status, reasons, time }) => ({
    name: `${pkg.name}: ${status}`,
    cat: "package",
    ph: "i",
    s: "t",
    ts: micro(time),
    pid,
    tid: PACKAGES_LANE,
    args: { package: pkg.name, result: status, reasons },
  }));
  const traceEvents = [
    naming("process_name", PACKAGES_LANE, command),
    naming("thread_name", PACKAGES_LANE, "packages"),
    ...actions,
    ...endings,
  ];
  return `${JSON.stringify({ traceEvents, displayTimeUnit: "ms", otherData: { command, verdict, began } })}\n`;
}
