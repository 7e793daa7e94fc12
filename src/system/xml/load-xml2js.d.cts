import type { Parser } from "xml2js";

export function loadParser(): typeof Parser;
