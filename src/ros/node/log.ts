import { format } from "node:util";
import { toSeconds, type Clock } from "./clock.js";
import type { Topics } from "./topics/topics.js";
import { LOG_LEVELS, standardMessage } from "./type-library.js";

type Level = keyof typeof LOG_LEVELS;

/** Each takes its arguments as `console.log` does. */
export type Logger = Readonly<Record<Level, (...parts: unknown[]) => void>>;

/** Logs to `topic` and, from `info` up, to the standard error stream, which leaves standard output free for TAP. */
export async function startLog(name: string, topic: string, topics: Topics, clock: Clock): Promise<Logger> {
  const rosout = await topics.advertise(topic, standardMessage("rosgraph_msgs/Log"), { latch: true });
  let seq = 0;
  const at =
    (level: Level) =>
    (...parts: unknown[]): void => {
      const [msg, stamp] = [format(...parts), clock.now()];
      const header = { seq: ++seq, stamp };
      rosout.publish({ header, level: LOG_LEVELS[level], name, msg, topics: [...topics.publications.keys()] });
      if (level !== "debug")
        process.stderr.write(`[${level.toUpperCase()}] [${toSeconds(stamp).toFixed(6)}]: ${msg}\n`);
    };
  return { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error"), fatal: at("fatal") };
}
