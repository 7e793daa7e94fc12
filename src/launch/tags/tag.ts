import { diagnostic, fail, type Place } from "../../system/diagnostic.js";
import { dependsOnEncoding, warnOfGuess } from "../../system/encodings/guesses.js";
import { didYouMean } from "../../system/suggest.js";
import type { XmlElement } from "../../system/xml/xml.js";
import { readBool } from "./param-types.js";
import { diagnosticsAt } from "./placed.js";
import { readFloat } from "../python/numbers/conversions.js";
import type { Scope } from "./scope.js";
import { substitute } from "./substitute.js";

/** Counting each file as often as it is included. */
export const MAX_TAGS = 100_000;

/** How one kind of tag is read. */
export interface TagReader {
  readonly attributes: readonly string[];
  readonly read: (tag: Tag) => Promise<void> | void;
}

/** An element of a launch file, whose attributes are substituted in its scope as they are asked for. */
export class Tag {
  readonly place: Required<Place>;

  constructor(
    readonly element: XmlElement,
    readonly scope: Scope,
  ) {
    this.place = { file: scope.file, line: element.line };
  }

  optional(attribute: string): string | undefined {
    const text = this.element.attributes[attribute];
    if (text === undefined) return undefined;
    this.useText(text);
    return substitute(text, this.scope);
  }

  /** To be told of each piece of the launch file that goes into a value. */
  useText(text: string): void {
    const guess = this.scope.loading.files.get(this.scope.file)?.guess;
    if (guess && dependsOnEncoding(text)) warnOfGuess(guess, this.place);
  }

  /** An attribute that must be there, though it may be empty. */
  present(attribute: string): string {
    const hint = `add ${attribute}="…"`;
    return this.optional(attribute) ?? fail(`<${this.element.name}> has no "${attribute}" attribute`, { hint });
  }

  required(attribute: string): string {
    const text = this.present(attribute);
    return text.trim() === "" ? fail(`the "${attribute}" of <${this.element.name}> is empty`) : text;
  }

  /** Unlike a condition, it cannot be 0 or 1. */
  flag(attribute: string): boolean {
    return this.choice(attribute, ["true", "false"], (text) => text.toLowerCase()) === "true";
  }

  clearsParams(): boolean {
    return this.optional("clear_params") !== "" && this.flag("clear_params");
  }

  /** An attribute that is a number of zero or more. */
  amount(attribute: string, read: (text: string) => number | bigint | undefined = readFloat): number | undefined {
    const text = this.optional(attribute);
    if (text === undefined) return undefined;
    const value = Number(read(text));
    const kind = read === readFloat ? "number" : "whole number";
    return value >= 0 ? value : fail(`${attribute}="${text}" is not a ${kind} of 0 or more`);
  }

  /** `normalise` is what roslaunch does to this attribute before it compares. */
  choice<T extends string>(
    attribute: string,
    choices: readonly T[],
    normalise: (text: string) => string = String,
  ): T | undefined {
    const text = this.optional(attribute);
    if (text === undefined) return undefined;
    const choice = choices.find((each) => each === normalise(text));
    return choice ?? fail(`${attribute}="${text}" is not valid`, { hint: `use one of ${choices.join(", ")}` });
  }

  namespace(): string | undefined {
    const namespace = this.optional("ns");
    if (namespace === "") fail(`the "ns" of <${this.element.name}> is empty`, { hint: `write "/" for the root` });
    return namespace?.startsWith("~") ? fail(`the namespace "${namespace}" cannot be private`) : namespace;
  }

  warn(message: string, hint?: string): void {
    this.scope.loading.config.diagnostics.push(diagnostic("warning", message, { ...this.place, hint }));
  }

  note(message: string): void {
    this.scope.loading.config.diagnostics.push(diagnostic("note", message, this.place));
  }

  isEnabled(): boolean {
    const [when, unless] = [this.optional("if"), this.optional("unless")];
    if (when !== undefined && unless !== undefined) fail(`a tag cannot have both "if" and "unless"`);
    return readBool(when ?? "true") && !readBool(unless ?? "false");
  }
}

/** Reads an element's children in order. A faulty one is recorded and passed over, so that all faults show at once. */
export async function readChildren(
  parent: XmlElement,
  scope: Scope,
  readers: Readonly<Record<string, TagReader>>,
): Promise<void> {
  const { loading } = scope;
  for (const element of parent.children) {
    if (loading.signal.aborted || ++loading.tagsRead > MAX_TAGS) return;
    const tag = new Tag(element, scope);
    // roslaunch minds the case of a tag only directly inside these two.
    const name = ["launch", "group"].includes(parent.name) ? element.name : element.name.toLowerCase();
    const reader = Object.hasOwn(readers, name) ? readers[name] : undefined;
    if (reader === undefined) {
      tag.warn(
        `<${element.name}> has no meaning in <${parent.name}>`,
        didYouMean(name.toLowerCase(), Object.keys(readers)),
      );
      continue;
    }
    try {
      if (!tag.isEnabled()) continue;
      warnOfUnknownAttributes(tag, [...reader.attributes, "if", "unless"]);
      await reader.read(tag);
    } catch (error) {
      loading.config.diagnostics.push(...diagnosticsAt(tag.place, error));
    }
  }
}

function warnOfUnknownAttributes(tag: Tag, known: readonly string[]): void {
  for (const name of Object.keys(tag.element.attributes).filter((each) => !known.includes(each))) {
    tag.warn(`<${tag.element.name}> has no attribute "${name}"`, didYouMean(name, known));
  }
}
