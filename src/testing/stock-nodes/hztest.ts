import type { RosNode } from "../../ros/index.js";
import { ensure, numberParam, rosSeconds, textParam, wallSeconds, within, type StockNode } from "./assertions.js";

/** Checks the rate of a topic, or with `~hz` 0 that it is silent. */
export const hztest: StockNode = { classname: "HzTest", checks: { test_hz: checkRate } };

async function checkRate(node: RosNode): Promise<void> {
  const topic = await textParam(node, "~topic");
  const hz = await numberParam(node, "~hz");
  const tolerance = hz === 0 ? 0 : await numberParam(node, "~hzerror");
  const duration = await numberParam(node, "~test_duration");
  ensure(duration > 0, "the parameter ~test_duration must be above 0");
  const waitTime = await numberParam(node, "~wait_time", 20);
  const checksIntervals = await node.getParam("~check_intervals");
  const clock = (await node.getParam("~wall_clock")) ? wallSeconds : rosSeconds;

  let heard = false;
  let times: number[] = [];
  const subscriber = await node.subscribe(topic, "*", () => {
    heard = true;
    const now = clock(node);
    // Simulated time is zero until it starts, and the measurement starts again when it jumps back.
    if (now < (times[0] ?? 0)) times = [];
    if (now > 0) times.push(now);
  });
  await within(node, waitTime, () => heard);
  if (hz === 0) {
    await within(node, duration, () => heard, clock);
    return ensure(!heard, `a message came on ${subscriber.topic}, which should be silent`);
  }
  ensure(heard, `no message came on ${subscriber.topic} in ${waitTime} s`);
  await within(node, Infinity, () => clock(node) > 0);
  await within(node, duration, () => false, clock);
  await subscriber.close();

  const ensureInRange = (rate: number, what: string): void =>
    ensure(
      rate >= hz - tolerance && rate <= hz + tolerance,
      `${what} on ${subscriber.topic} is ${rate.toFixed(3)} Hz, outside ${hz} ± ${tolerance} Hz`,
    );
  const intervals = times.slice(1).map((time, index) => time - (times[index] ?? time));
  const span = intervals.reduce((sum, interval) => sum + interval, 0);
  ensure(span > 0, `too few messages came on ${subscriber.topic} to give a rate`);
  ensureInRange(intervals.length / span, "the average rate");
  if (checksIntervals) for (const interval of intervals) ensureInRange(1 / interval, "the rate between two messages");
}
