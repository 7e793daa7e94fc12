import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** The folders of src/, top first. A folder may import only from those after it. */
const layers = [
  "cli",
  "report",
  "fix",
  "testing",
  "doctor",
  "tarballs",
  "make",
  "explain",
  "generate",
  "cmake",
  "downloads",
  "launch",
  "ros",
  "model",
  "messages",
  "workspace",
  "remedies",
  "compilers",
  "installed",
  "libraries",
  "listfiles",
  "manifest",
  "system",
];

const importsPointDown = layers.slice(1).map((layer, index) => {
  // A selector's regular expression cannot hold a slash.
  const above = String.raw`^(\.\.\x2f)+(${layers.slice(0, index + 1).join("|")})\x2f`;
  const message = "Imports point down.";
  return {
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: above, message }] }],
      "no-restricted-syntax": [
        "error",
        { selector: `:matches(ImportExpression, TSImportType)[source.value=/${above}/]`, message },
      ],
    },
  };
});

export default defineConfig(
  {
    ignores: [
      "dist",
      ".node",
      ".tap",
      "examples/**/build",
      "examples/**/.tsbuild~",
      "examples/**/msg_gen",
      "examples/**/srv_gen",
    ],
  },
  js.configs.recommended,
  ts.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/**/*.ts", "bench/**/*.ts"],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    // Values from peers and from YAML go into messages as whatever they are.
    rules: { "@typescript-eslint/no-base-to-string": "off" },
  },
  importsPointDown,
);
