import { readdirSync, type Dirent } from "node:fs";
import { dirname, join } from "node:path";
import { answer, type Topic } from "../../cmake/answers.js";
import { displayPath } from "../../system/diagnostic.js";
import { listFolder, statOf } from "../../system/files.js";
import { languagePlugins } from "../../workspace/language-plugins.js";
import type { Workspace } from "../../workspace/workspace.js";

/** A question about the world that a build depended on, as `<kind>:<subject>`. */
export type Probe = `${ProbeKind}:${string}`;

type ProbeKind =
  /** A file's content, known by its change time, size and inode. Unlike a modification time, none can be set back. */
  | "file"
  | "exists"
  /** Whether entries came to or left a folder. */
  | "folder"
  /** The names in a folder that could be a header or a library. */
  | "names"
  | "glob"
  | "deep-glob"
  | "env"
  | "answer"
  | "languages"
  /** What the build was told, as opposed to what it found. */
  | "setting"
  /** Something that cannot be known without doing the work again. */
  | "always";

/** The answers at the time of a build. */
export type Fingerprint = Readonly<Record<Probe, string>>;

export const ABSENT = "absent";
const HEADER_OR_LIBRARY = /^[^.]+$|^[^.].*\.(h|hh|hpp|hxx|H|inl|inc|ipp|tcc|so|a)$/;

export function subjectOf(probe: Probe): string {
  return probe.slice(probe.indexOf(":") + 1);
}

function kindOf(probe: Probe): ProbeKind {
  return probe.slice(0, probe.indexOf(":")) as ProbeKind;
}

/** Answers probes. Packages share most of their headers, so answers are kept until work may have changed them. */
export class Observer {
  readonly #answers = new Map<Probe, string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  forget(): void {
    this.#answers.clear();
  }

  /** The probes of a fingerprint that are answered otherwise now. `settings` answers those of its kind. */
  changes(fingerprint: Fingerprint, settings: Fingerprint = {}): Probe[] {
    const changed: Probe[] = [];
    for (const key in fingerprint) {
      const probe = key as Probe;
      if (fingerprint[probe] !== (settings[probe] ?? this.observe(probe))) changed.push(probe);
    }
    return changed;
  }

  /**
   * Takes a fingerprint after work that began at `since`. A file that changed while the work ran, and is none of its
   * `outputs`, may have been read in either state, so it gets an answer that can never match.
   */
  record(probes: Iterable<Probe>, since = Infinity, outputs: ReadonlySet<string> = new Set()): Fingerprint {
    this.forget();
    const fingerprint: Record<Probe, string> = {};
    for (const probe of probes) {
      const value = this.observe(probe);
      const isUnsettled = kindOf(probe) === "file" && parseFloat(value) > since && !outputs.has(subjectOf(probe));
      fingerprint[probe] = isUnsettled || kindOf(probe) === "always" ? "unknown" : value;
    }
    return fingerprint;
  }

  observe(probe: Probe): string {
    let value = this.#answers.get(probe);
    if (value === undefined) this.#answers.set(probe, (value = this.#look(kindOf(probe), subjectOf(probe))));
    return value;
  }

  /** Says for `--explain` what a changed probe means. */
  explain(probe: Probe, before: string | undefined): string {
    const subject = subjectOf(probe);
    const path = displayPath(subject);
    switch (kindOf(probe)) {
      case "file":
      case "exists":
        if (this.observe(probe) === ABSENT) return `${path} is gone`;
        return before === ABSENT ? `${path} is new` : `${path} changed`;
      case "folder":
        return `the contents of ${path} changed`;
      case "names":
      case "glob":
      case "deep-glob": {
        const [now, then] = [this.observe(probe).split("\n"), (before ?? "").split("\n")];
        const added = now.find((name) => name && !then.includes(name));
        const name = added ?? then.find((each) => !now.includes(each)) ?? "";
        return `${displayPath(kindOf(probe) === "names" ? join(subject, name) : name)} is ${added ? "new" : "gone"}`;
      }
      case "env":
        return `the environment variable ${subject} changed`;
      case "answer":
        return `the ${subject} is no longer what it was`;
      case "languages":
        return "the message languages changed";
      case "setting":
        return `${subject} changed`;
      case "always":
        return subject;
    }
  }

  #look(kind: ProbeKind, subject: string): string {
    switch (kind) {
      case "file": {
        const stats = statOf(subject);
        if (stats === undefined) return ABSENT;
        return stats.isDirectory() ? "folder" : `${stats.ctimeMs} ${stats.size} ${stats.ino}`;
      }
      case "exists":
        return statOf(subject) ? "present" : ABSENT;
      case "folder":
        return String(statOf(subject)?.ctimeMs);
      case "names":
        return listFolder(subject)
          .filter((name) => HEADER_OR_LIBRARY.test(name))
          .join("\n");
      case "glob":
      case "deep-glob":
        return globCandidates(subject, kind === "deep-glob")
          .sort()
          .join("\n");
      case "env":
        return JSON.stringify(this.env[subject] ?? null);
      case "answer": {
        const [topic, ...name] = subject.split(" ");
        return answer(this.workspace, topic as Topic, name.join(" "));
      }
      case "languages":
        return [this.env.ROS_LANG_DISABLE, this.workspace.find("genlisp")?.dir]
          .concat(languagePlugins(this.workspace).map((plugin) => plugin.dir))
          .join();
      case "setting":
      case "always":
        return "";
    }
  }
}

/** At least the paths that CMake's glob finds. One too many costs only a needless configure. */
function globCandidates(pattern: string, recursive: boolean): string[] {
  const wildcard = pattern.search(/[*?[]/);
  const base = dirname(wildcard < 0 ? pattern : `${pattern.slice(0, wildcard)}x`);
  const parts = pattern.slice(base.length + 1).split("/");
  const source = (parts.at(-1) ?? "").replace(/\[[^\]]*\]|[^\w]/g, (mark) =>
    mark === "*" ? ".*" : mark === "?" || mark.length > 1 ? "." : `\\${mark}`,
  );
  const name = new RegExp(`^${source}$`, "s");

  const found: string[] = [];
  const visit = (folder: string, depth: number): void => {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (path.endsWith("/build/tsbuild")) continue;
      if (name.test(entry.name) && !(recursive && entry.isDirectory())) found.push(path);
      // Links are followed as deep as the pattern reaches, and no further, so a loop of them ends.
      if (depth < parts.length ? !entry.isFile() : recursive && entry.isDirectory()) visit(path, depth + 1);
    }
  };
  visit(base, 1);
  return found;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
