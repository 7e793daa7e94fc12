// Writes a package.xml from a manifest.xml.
import type { Manifest } from "../../../manifest/manifest.js";
import { diagnostic, type Diagnostic } from "../../../system/diagnostic.js";
import { escapeXml } from "../../../system/xml/xml.js";
import { fileText, indent, paragraphs } from "../../emit/cmake-layout.js";
import { hasMessages, type Migration } from "../migration.js";
import { calls } from "../lookups.js";

const UNKNOWN_EMAIL = "maintainer@example.com";

/** These told rosbuild how to build against the package, which the CMake files now say. */
const BUILD_EXPORTS = ["cpp", "python", "rosbuild"];

function element(name: string, text?: string, attributes: Readonly<Record<string, string | undefined>> = {}): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [` ${key}="${escapeXml(value)}"`],
  );
  return text === undefined ? `<${name}${pairs.join("")}/>` : `<${name}${pairs.join("")}>${escapeXml(text)}</${name}>`;
}

/** Manifests name people in free text, such as "NAME/ADDRESS, NAME". */
function people(authors: readonly string[]): { name: string; email?: string }[] {
  const address = /[\w%+-]+(?:\.[\w%+-]+)*@(?:[a-z\d-]+\.)+[a-z]{2,}\b/i;
  return authors
    .flatMap((text) => text.split(/[,;](?!\s*\S+@)|\band\b/))
    .map((text) => {
      const email = address.exec(text)?.[0];
      const name = text
        .replace(address, "")
        .replace(/[<(]\s*[>)]|maintained by/gi, "")
        .replace(/^[\s/,:-]+|[\s/,:-]+$/g, "");
      return { name: name || (email ?? ""), email };
    })
    .filter(({ name }) => name !== "");
}

export function packageXml(
  migration: Migration,
  manifest: Manifest,
  buildType: "catkin" | "cmake",
): { text: string; diagnostics: Diagnostic[] } {
  const { name, version, needs, listfiles, contents } = migration;
  const authors = people(manifest.authors);
  const candidates = [...manifest.maintainers, ...authors];
  const maintainer = candidates.find(({ email }) => email !== undefined) ?? candidates[0] ?? { name: "Unknown" };
  const depends = [
    ...new Set([...needs.packages.map((each) => each.name), ...manifest.rosdeps.map((each) => each.name)]),
  ].filter((each) => each !== name);
  const others = (tag: string, names: readonly string[]): string[] =>
    names.filter((each) => !depends.includes(each)).map((each) => element(tag, each));
  const when = (condition: boolean, ...names: string[]): string[] => (condition ? names : []);
  const exports = [
    ...when(buildType === "cmake", element("build_type", "cmake")),
    ...manifest.exports
      .filter(({ tag }) => !BUILD_EXPORTS.includes(tag))
      .map(({ tag, attributes }) => element(tag, undefined, attributes)),
  ];
  const body = paragraphs(
    [
      element("name", name),
      element("version", version),
      element("description", manifest.description || `The ${name} package`),
    ],
    [
      element("maintainer", maintainer.name, { email: maintainer.email ?? UNKNOWN_EMAIL }),
      element("license", manifest.license || "Unspecified"),
      ...when(manifest.url !== undefined, element("url", manifest.url)),
      ...authors.map(({ name, email }) => element("author", name, { email })),
    ],
    [
      ...others("buildtool_depend", [
        buildType,
        ...when(buildType === "catkin" && contents.python !== undefined, "python3-setuptools"),
      ]),
      ...depends.map((each) => element("depend", each)),
      ...others("build_depend", when(hasMessages(migration), "message_generation")),
      ...others("build_export_depend", when(hasMessages(migration), "message_runtime")),
      ...others("exec_depend", [...when(hasMessages(migration), "message_runtime"), ...needs.runtime]),
      ...others(
        "test_depend",
        [
          ...when(calls(listfiles, /^rosbuild_add_rostest/), "rostest"),
          ...when(calls(listfiles, /^rosbuild_add_roslaunch_check$/), "roslaunch"),
        ].filter((each) => !needs.runtime.includes(each)),
      ),
    ],
    exports.length > 0 ? ["<export>", ...exports.map((line) => indent(line)), "</export>"] : [],
  );
  const missing = `the manifest gives no e-mail address, so package.xml has ${UNKNOWN_EMAIL} for its maintainer`;
  return {
    text: fileText([
      '<?xml version="1.0"?>',
      '<package format="2">',
      ...body.map((line) => indent(line)),
      "</package>",
    ]),
    diagnostics: maintainer.email === undefined ? [diagnostic("note", missing, { file: manifest.file })] : [],
  };
}
