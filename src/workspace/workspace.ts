import type { Diagnostic } from "../system/diagnostic.js";
import type { Package } from "./package.js";
import type { Stack } from "./stacks.js";
import type { WorkspaceSettings } from "./workspace-settings.js";

/** The packages that a build sees. It is a snapshot: open another to see changes. */
export interface Workspace {
  readonly env: NodeJS.ProcessEnv;
  readonly strict: boolean;
  readonly signal?: AbortSignal;
  readonly settings: WorkspaceSettings;
  readonly packages: ReadonlyMap<string, Package>;
  /** Packages that are hidden by another of their name. */
  readonly shadowed: readonly Package[];
  /** The folders, on the path or below the current one, that may hide source packages because they cannot be read. */
  readonly unreadable: readonly string[];
  /** The files, such as `CATKIN_IGNORE`, that kept the crawl out of a folder. */
  readonly markers: readonly string[];
  readonly stacks: ReadonlyMap<string, Stack>;
  readonly warnings: readonly Diagnostic[];
  /** A ROS_PACKAGE_PATH under which children find the same packages. */
  readonly searchPath: readonly string[];
  readonly prefixes: readonly string[];
  /** Knows aliases and substitutes too, which `packages` does not list. */
  find(name: string): Package | undefined;
  /** Fails with a near match. */
  require(name: string): Package;
  around(dir: string): Package | undefined;
  /** The source packages at and below a folder, by name. */
  below(dir: string): Package[];
}
