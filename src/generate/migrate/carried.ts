// What builds of a package, and the workspace's settings, have shown that it needs, so that it builds without tsbuild.
import { basename } from "node:path";
import { cmakeArgument } from "../../listfiles/syntax.js";
import { rememberedRemedies, remedyOptions, suppliedHeaders } from "../../remedies/remedy.js";
import { suppliedText } from "../../remedies/supplied-headers.js";
import type { WorkspaceSettings } from "../../workspace/workspace-settings.js";
import { callWith, inExpression, optionItems } from "../emit/cmake-layout.js";

export interface Carried {
  readonly std?: string;
  /** Compiler options, each as its words. One without a language suits all of the package's sources. */
  readonly options: readonly { readonly words: readonly string[]; readonly language?: string }[];
  /** Headers that are supplied in place of retired ones. */
  readonly headers: readonly string[];
  readonly linkFlags: readonly string[];
  readonly libraries: readonly string[];
  /** Libraries that are gone, and what stands for each, if anything. */
  readonly successors: ReadonlyMap<string, string | undefined>;
  /** The CMake policies whose old behaviour it needs. */
  readonly oldPolicies: readonly string[];
  /** Whether the package brings a FindEigen.cmake of its own. */
  readonly findsEigen: boolean;
}

export function findCarried(
  pkg: { readonly dir: string },
  files: readonly string[],
  settings: WorkspaceSettings,
): Carried {
  const remedies = rememberedRemedies(pkg);
  const std = settings.std ?? remedies.findLast((remedy) => remedy.kind === "standard")?.standard;
  const options = [
    ...(std === undefined ? [] : [{ words: [`-std=${std}`], language: "CXX" }]),
    ...remedyOptions(remedies.filter((remedy) => remedy.kind !== "standard")),
    ...(settings.cxxFlags.length > 0 ? [{ words: settings.cxxFlags, language: "CXX" }] : []),
  ];
  const hasC = files.some((file) => file.endsWith(".c"));
  const isLibrary = (flag: string): boolean => flag.startsWith("-l");
  return {
    std,
    options: options.map(({ words, language }) => ({ words, language: hasC ? language : undefined })),
    headers: suppliedHeaders(remedies),
    linkFlags: settings.linkFlags.filter((flag) => !isLibrary(flag)),
    libraries: [
      ...remedies.flatMap((remedy) => (remedy.kind === "link" ? [remedy.library] : [])),
      ...settings.linkFlags.filter(isLibrary),
    ].map((each) => each.replace(/^-l(?!:)/, "")),
    successors: new Map(
      remedies.flatMap((remedy) => (remedy.kind === "replace-library" ? [[remedy.name, remedy.successor]] : [])),
    ),
    oldPolicies: remedies.flatMap((remedy) => (remedy.kind === "policy" ? remedy.policy : [])),
    findsEigen: files.some((file) => basename(file) === "FindEigen.cmake"),
  };
}

export const SUPPLIED = "${CMAKE_CURRENT_BINARY_DIR}/stand-ins";
const CARRIED_COMMENT = "# What this code needs from today's compilers and libraries.";

/** The commands that give the carried flags to every target, with any `others` that serve the same end. */
export function carriedFlags({ options, headers, linkFlags }: Carried, others: readonly string[] = []): string[] {
  const items = options.flatMap(({ words, language }) =>
    optionItems(words).map((item) =>
      language === undefined ? item : inExpression(`$<COMPILE_LANGUAGE:${language}>`, item),
    ),
  );
  const lines = [
    ...headers.map(
      (header) => `file(GENERATE OUTPUT "${SUPPLIED}/${header}" CONTENT ${cmakeArgument(suppliedText(header))})`,
    ),
    ...(headers.length > 0 ? [`include_directories("${SUPPLIED}")`] : []),
    ...callWith("add_compile_options", [], items),
    ...callWith("add_link_options", [], optionItems(linkFlags)),
    ...others,
  ];
  return lines.length === 0 ? [] : [CARRIED_COMMENT, ...lines];
}
