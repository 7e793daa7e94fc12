import { basename } from "node:path";
import { fail } from "../system/diagnostic.js";
import type { Guess } from "../system/encodings/decoding.js";
import { dependsOnEncoding, warnOfGuess } from "../system/encodings/guesses.js";
import { parseXml, readXmlText, type XmlElement } from "../system/xml/xml.js";
import { conditionHolds } from "./condition.js";
import { flattenProse } from "./prose.js";

export interface Dependency {
  readonly name: string;
  readonly line: number;
}

/** A child of an `<export>` element, as written: nothing in it is expanded. */
export interface Export {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly line: number;
  /** Counts the manifest's `<export>` elements, since each gives one value of its own. */
  readonly block: number;
}

/** A manifest.xml or stack.xml (format "rosbuild"), or a package.xml (format "catkin"). */
export interface Manifest {
  readonly file: string;
  readonly format: "rosbuild" | "catkin";
  /** Only package.xml states a name; the others take their folder's. */
  readonly name?: string;
  readonly version?: string;
  readonly description: string;
  readonly license: string;
  readonly authors: readonly string[];
  readonly maintainers: readonly { readonly name: string; readonly email?: string }[];
  readonly url?: string;
  /** What users of the package need, in rospack's order. In a package.xml, some may be system dependencies. */
  readonly dependencies: readonly Dependency[];
  /** What a package.xml needs in order to be configured, built and tested. */
  readonly buildDependencies: readonly Dependency[];
  /** A package.xml's `<build_type>`, if it states one. */
  readonly buildType?: string;
  /** The `<rosdep>` names, or every dependency of any kind that a package.xml states. */
  readonly rosdeps: readonly Dependency[];
  /** The lines of `<depend>` elements that name nothing. */
  readonly namelessDependencies: readonly number[];
  readonly exports: readonly Export[];
  readonly versionControl: readonly { readonly type?: string; readonly url?: string }[];
}

const CATKIN_RUN_TAGS = ["run_depend", "exec_depend", "depend"];
const CATKIN_BUILD_TAG = /^((build|buildtool)(_export)?_|test_)?depend$/;

/** A manifest as plain data, which can be stored. */
export interface Reading {
  readonly manifest: Manifest;
  readonly guess?: Guess;
}

/** `env` supplies the variables of a package.xml's conditions. */
export function readManifest(file: string, env: NodeJS.ProcessEnv): Reading {
  const { text, guess } = readXmlText(file);
  return { manifest: parseManifest(text, file, env), guess };
}

/** Using a field that rests on a guessed encoding gives a warning, so an author's name does not trouble a build. */
export function manifestOf({ manifest, guess }: Reading): Manifest {
  if (guess === undefined) return manifest;
  const watched = { ...manifest };
  for (const [key, value] of Object.entries<unknown>({ ...manifest })) {
    if (key === "file" || !dependsOnEncoding(JSON.stringify(value ?? ""))) continue;
    const get = (): unknown => {
      warnOfGuess(guess, { file: manifest.file });
      return value;
    };
    Object.defineProperty(watched, key, { get });
  }
  return watched;
}

function parseManifest(text: string, file: string, env: NodeJS.ProcessEnv): Manifest {
  const root = parseXml(flattenProse(text), file, { rawAttributes: true });
  const fileName = basename(file);
  const kind = fileName === "stack.xml" ? "stack" : "package";
  const format = fileName === "package.xml" ? "catkin" : "rosbuild";
  const applies = ({ attributes: { condition }, line }: XmlElement): boolean =>
    format === "rosbuild" || condition === undefined || conditionHolds(condition, env, { file, line });
  const all = (tag: string): XmlElement[] => root.children.filter((child) => child.name === tag && applies(child));
  const texts = (tag: string): string[] => all(tag).map(textOf).filter(Boolean);

  const nameOf = (element: XmlElement, attribute: string): Dependency => ({
    name: format === "catkin" ? textOf(element) : (element.attributes[attribute]?.trim() ?? ""),
    line: element.line,
  });
  const depends = (format === "catkin" ? CATKIN_RUN_TAGS.flatMap(all) : all("depend")).map((each) =>
    nameOf(each, kind),
  );
  const rosdeps = format === "catkin" ? root.children.filter(isCatkinDependency) : all("rosdep");
  const buildDepends = format === "catkin" ? root.children.filter(({ name }) => CATKIN_BUILD_TAG.test(name)) : [];
  const buildType = all("export")
    .flatMap(({ children }) => children)
    .findLast((child) => child.name === "build_type" && applies(child));

  if (format === "catkin" && Number(root.attributes.format ?? 1) > 3) {
    fail(`package.xml format ${root.attributes.format} is unknown`, { file, line: root.line, hint: "use 1, 2 or 3" });
  }
  return {
    file,
    format,
    name: format === "catkin" ? texts("name")[0] : undefined,
    version: texts("version")[0],
    description: texts("description")[0] ?? all("description")[0]?.attributes.brief ?? "",
    license: texts("license").join(", "),
    authors: texts("author"),
    maintainers: all("maintainer").map((each) => ({ name: textOf(each), email: each.attributes.email })),
    url: texts("url")[0],
    dependencies: depends.filter(({ name }) => name !== ""),
    buildDependencies: buildDepends.filter(applies).map((each) => nameOf(each, kind)),
    buildType: buildType && textOf(buildType),
    rosdeps: rosdeps.map((each) => nameOf(each, "name")).filter(({ name }) => name !== ""),
    namelessDependencies: depends.filter(({ name }) => name === "").map(({ line }) => line),
    exports: all("export").flatMap(({ children }, block) =>
      children.filter(applies).map(({ name, attributes, line }) => ({ tag: name, attributes, line, block })),
    ),
    versionControl: all("versioncontrol").map(({ attributes: { type, url } }) => ({ type, url })),
  };
}

/** The manifest of a package that has no file. */
export function emptyManifest(file: string, description: string): Manifest {
  const lists = {
    authors: [],
    maintainers: [],
    dependencies: [],
    buildDependencies: [],
    rosdeps: [],
    namelessDependencies: [],
  };
  return { file, format: "rosbuild", description, license: "", ...lists, exports: [], versionControl: [] };
}

export function isMetapackage(manifest: Manifest): boolean {
  return manifest.format === "catkin" && manifest.exports.some(({ tag }) => tag === "metapackage");
}

function isCatkinDependency({ name }: XmlElement): boolean {
  return /^((build|buildtool)(_export)?_|run_|exec_|doc_|test_)?depend$/.test(name);
}

function textOf(element: XmlElement): string {
  return element.text.replace(/\s+/g, " ").trim();
}
