import { stripVTControlCharacters } from "node:util";
import { escapeXml } from "../../system/xml/xml.js";

/** HTML that is safe to insert. Only `markup` makes it, so every other value is taken as text. */
class Markup {
  constructor(readonly source: string) {}
}

export type { Markup };
type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template whose values are escaped. Attribute values must stand in double quotes. */
export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.map((part, index) => part + render(values[index])).join(""));
}

function render(content: Content): string {
  if (content === false || content === undefined) return "";
  if (typeof content === "number") return String(Number(content.toFixed(3)));
  if (typeof content === "string") return escapeXml(stripVTControlCharacters(content));
  return content instanceof Markup ? content.source : content.map(render).join("");
}

export function section(title: string, note: string, body: Content): Markup {
  return markup`<section><h2>${title}</h2><p class="note">${note}</p>${body}</section>\n`;
}

export function timeText(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 120 ? `${(milliseconds / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}
