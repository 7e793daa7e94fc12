/** The elements in which people write freely. Comments are matched so that tags inside them are passed over. */
const PROSE = /<!--.*?(?:-->|$)|(<(description|author|maintainer|license|review)\b[^<>]*(?<!\/)>)(.*?)(<\/\2\s*>|$)/gs;

const MARKUP = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<\/?[a-z][a-z\d]*(?:\s*\/?|\s[^<>=]*=[^<>]*)>|</gis;

/**
 * Turns the content of descriptions and names into plain text: HTML tags go, closed or not, and `<me@lab.org>` or
 * `a < b` stay as written. Every line keeps its number.
 */
export function flattenProse(xml: string): string {
  return xml.replace(PROSE, (whole, open?: string, _name?: string, content?: string, close?: string) =>
    close && content?.includes("<") ? `${open}${content.replace(MARKUP, flattenMarkup)}${close}` : whole,
  );
}

function flattenMarkup(markup: string): string {
  if (markup === "<") return "&lt;";
  if (markup.startsWith("<!")) return markup;
  const breaksWords = /^<\/?(p|br|li|div|h\d|t[dr])\b/i.test(markup);
  return (breaksWords ? " " : "") + markup.replace(/[^\n]/g, "");
}
