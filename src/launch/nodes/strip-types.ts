import { transform } from "sucrase";

/** TypeScript as JavaScript, with every line where it was. */
export function stripTypes(source: string, filePath: string): string {
  return transform(source, { filePath, transforms: ["typescript"], disableESTransforms: true }).code;
}
