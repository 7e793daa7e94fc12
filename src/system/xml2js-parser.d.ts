// The package's main file also loads an XML writer, which would slow the start of every command.
declare module "xml2js/lib/parser.js" {
  export { Parser, type ParserOptions } from "xml2js";
}
