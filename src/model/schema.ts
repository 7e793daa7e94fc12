// The format of tsbuild.json. docs/tsbuild.schema.json is this schema as JSON Schema.
import * as z from "zod";
import { DEFAULT_TEST_TIMEOUT } from "./model.js";

export const SPEC_VERSION = 1;

const text = z.string().regex(/^[^\0\n\r]+$/, "must be one line of text");
const list = (description: string): z.ZodDefault<z.ZodArray<z.ZodString>> =>
  z.array(text).default([]).describe(description);

const binary = {
  name: text.describe("The name of the built file, less a library's prefix and suffix."),
  sources: z.array(text).min(1, "must name at least one file").describe("Files or globs. A leading ! excludes."),
  includeDirs: list("Header folders besides include/ and those of dependencies."),
  definitions: z
    .array(text.regex(/^[A-Za-z_]\w*(=.*)?$/, "must be NAME or NAME=value"))
    .default([])
    .describe("Preprocessor definitions: NAME or NAME=value."),
  compileFlags: list("Compiler arguments, one an item."),
  linkFlags: list("Linker arguments, one an item."),
  links: list("Libraries of this package, names of system libraries, or paths."),
  boost: z
    .array(z.string().regex(/^\w+$/, 'must be a Boost component, such as "thread"'))
    .default([])
    .describe("Boost components to link."),
  openmp: z.boolean().default(false).describe("Compile and link with OpenMP."),
};

const library = z.strictObject({
  ...binary,
  type: z.enum(["shared", "static", "module", "swigpy"]).default("shared"),
  module: text.optional().describe("For swigpy: the Python module's name, less its underscore."),
});

const executable = z.strictObject({
  ...binary,
  testOnly: z.boolean().default(false).describe("Built for the tests only."),
  gtest: z.boolean().default(false).describe("Linked against gtest, and built for the tests only."),
});

const lispExecutable = z.strictObject({
  output: text.describe("The program to write."),
  system: text.describe("The ASDF system to load."),
  entryPoint: text.describe("The function to call."),
});

const testCommon = {
  label: text.optional().describe("Matched against ROS_BUILD_TEST_LABEL."),
  future: z.boolean().default(false).describe("Expected to fail for now, so run only on request."),
};
const timeout = z.number().positive("must be above 0").default(DEFAULT_TEST_TIMEOUT).describe("Seconds.");
const file = text.describe("A file, or a glob that gives one test for each match.");

const test = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("gtest"),
    executable: text.describe("The name of one of the executables."),
    timeout,
    ...testCommon,
  }),
  z.strictObject({ kind: z.literal("pyunit"), file, timeout, ...testCommon }),
  z.strictObject({ kind: z.literal("rostest"), file, ...testCommon }),
  z.strictObject({
    kind: z.literal("roslaunch-check"),
    file: text.describe("A launch file, a folder of them, or a glob."),
    env: z.record(z.string(), z.string()).default({}).describe("Environment variables for the check."),
    ...testCommon,
  }),
]);

const download = z.strictObject({
  url: text,
  file: text.describe("Where to save it."),
  md5: z
    .string()
    .regex(/^[0-9a-fA-F]{32}$/, "must be 32 hexadecimal digits")
    .optional(),
  testOnly: z.boolean().default(false).describe("Fetched for the tests only."),
});

const archive = z.strictObject({
  file: text.describe("A tar file, which is unpacked into its own folder."),
  unpacked: text.describe("What exists once it is unpacked."),
  target: text.default("all").describe("What needs it: all, tests, or a library or executable."),
});

export const specSchema = z
  .strictObject({
    $schema: z.string().optional().describe("For editors. tsbuild ignores it."),
    version: z.literal(SPEC_VERSION).describe("The version of this file's format."),
    libraries: z.array(library).default([]),
    executables: z.array(executable).default([]),
    lispExecutables: z.array(lispExecutable).default([]),
    tests: z.array(test).default([]),
    messages: list("The .msg files in msg/."),
    services: list("The .srv files in srv/."),
    actions: list("The .action files in action/."),
    configs: list("dynamic_reconfigure's .cfg files in cfg/."),
    downloads: z.array(download).default([]),
    archives: z.array(archive).default([]),
  })
  .meta({ title: "tsbuild.json", description: "What a package builds and tests. Paths are relative to the package." });

export type Spec = z.output<typeof specSchema>;
