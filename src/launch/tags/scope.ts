import { joinNames } from "../../ros/names.js";
import type { Guess } from "../../system/encodings/decoding.js";
import type { XmlElement } from "../../system/xml/xml.js";
import type { LaunchConfig, LaunchNode, Param } from "../config.js";
import type { ProgramWorld } from "../nodes/node-program.js";

/** What a launch file is read against. */
export interface LaunchWorld extends ProgramWorld {
  /** Where relative paths start, and where commands run. */
  readonly cwd: string;
  readonly signal: AbortSignal;
}

/** What all the files of one load share. */
export interface Loading extends LaunchWorld {
  readonly config: LaunchConfig;
  /** The files so far, parsed. */
  readonly files: Map<string, { readonly root: XmlElement; readonly guess?: Guess }>;
  /** The nodes so far, by full name. */
  readonly nodesByName: Map<string, LaunchNode>;
  /** What `$(find)` and `$(dirname)` have given, so that a space in one need not end a word. */
  readonly folders: Set<string>;
  /** Set by a `<machine default="true">`, for all the nodes after it. */
  defaultMachine?: string;
  tagsRead: number;
}

/** What the tags so far have set for the tags that follow them. */
export interface Scope {
  readonly loading: Loading;
  readonly file: string;
  /** Starts and ends with a slash. */
  readonly namespace: string;
  readonly args: Map<string, string>;
  readonly declaredArgs: Set<string>;
  readonly anonymousNames: Map<string, string>;
  readonly remaps: Map<string, string>;
  readonly env: Map<string, string>;
  /** Parameters named `~name`, which each later node gets. */
  readonly privateParams: Map<string, Param>;
  /** The includes that led here, each with the arguments that it was given. */
  readonly chain: readonly { readonly file: string; readonly args: string }[];
  /** Under `pass_all_args`, arguments may be declared and fixed again. */
  readonly hasAllArgs: boolean;
}

export function rootScope(loading: Loading, file: string, namespace: string, args: ReadonlyMap<string, string>): Scope {
  return {
    loading,
    file,
    namespace: asNamespace(namespace),
    args: new Map(args),
    declaredArgs: new Set(),
    anonymousNames: new Map(),
    remaps: new Map(),
    env: new Map(),
    privateParams: new Map(),
    chain: [],
    hasAllArgs: false,
  };
}

/** A scope that starts with all that its parent has, and hands nothing back. */
export function childScope(parent: Scope, namespace = ""): Scope {
  return {
    ...parent,
    namespace: asNamespace(joinNames(parent.namespace, namespace)),
    args: new Map(parent.args),
    declaredArgs: new Set(parent.declaredArgs),
    anonymousNames: new Map(parent.anonymousNames),
    remaps: new Map(parent.remaps),
    env: new Map(parent.env),
    privateParams: new Map(parent.privateParams),
    hasAllArgs: false,
  };
}

function asNamespace(name: string): string {
  return `/${name}/`.replace(/\/+/g, "/");
}
