// Words a change for `--explain`.
import { displayPath } from "../../system/diagnostic.js";
import { filesBelow } from "../../system/files.js";
import { ABSENT, listingDifference, type Change } from "./probes.js";

export function reasonFor(change: Change): string {
  const { kind, subject, answer, now } = change;
  const path = displayPath(subject);
  switch (kind) {
    case "file":
    case "entry":
      if (now === ABSENT) return `${path} is gone`;
      return answer === ABSENT ? isNew(subject) : `${path} changed`;
    case "listing": {
      const { added, removed } = listingDifference(change);
      if (removed[0] !== undefined) return `${displayPath(removed[0])} is gone`;
      return added[0] === undefined ? `the contents of ${path} changed` : isNew(added[0]);
    }
    case "folder":
      return `the contents of ${path} changed`;
    case "link":
      return `${path} leads elsewhere`;
    case "program":
      return `PATH gives another ${subject}`;
    case "variable":
      return `the environment variable ${subject} changed`;
    case "package":
    case "container":
    case "stack":
    case "version":
      return `the ${kind} ${subject} is no longer what it was`;
    case "languages":
      return "the message languages changed";
    case "command":
      return `${path} runs a command while configuring`;
    case "clock-or-network":
      return `${path} uses the clock, chance or the network while configuring`;
    case "unobserved":
      return `what ${path} reads cannot be observed`;
    case "always-run":
      return `the command for ${subject} runs on every build`;
    case "make":
      return "Make builds it, and only Make can tell what is out of date";
  }
}

/** A new folder with one file in it was made for that file. */
function isNew(path: string): string {
  const [only = path, other] = filesBelow(path);
  return `${displayPath(other === undefined ? only : path)} is new`;
}
