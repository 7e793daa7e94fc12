import { CORE_SCHEMA, load, Type, YAMLException } from "js-yaml";
import { Double, type ParamValue } from "../param-value.js";

/** Takes the place of the library's own float, under which 1.0 would become the int 1. */
const float = new Type("tag:yaml.org,2002:float", {
  kind: "scalar",
  resolve: (text: string) => /^[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|\.inf|\.nan)$/i.test(text),
  construct: (text: string) => new Double(Number(text.replace(/\.inf/i, "Infinity"))),
});

const schema = CORE_SCHEMA.extend({ implicit: [float] });

/** The value of a `_name:=text` argument: YAML as in rospy, or else the text itself. */
export function argumentValue(text: string): ParamValue {
  try {
    return (load(text, { schema }) as ParamValue | undefined) ?? text;
  } catch (error) {
    if (error instanceof YAMLException) return text;
    throw error;
  }
}
