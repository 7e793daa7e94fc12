// Only require() can load a library on first use without making its callers wait for a promise.
// The package's main file would also load an XML writer.
// eslint-disable-next-line @typescript-eslint/no-require-imports
exports.loadParser = () => require("xml2js/lib/parser.js").Parser;
