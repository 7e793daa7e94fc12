// The rosbuild format: the package's CMake files as they are, with old names replaced and remedies written in.
import { carriedFlags, type Carried } from "./carried.js";
import { callWith, paragraphs, propertyItem } from "../emit/cmake-layout.js";
import type { Listfiles } from "../../listfiles/listfiles.js";
import { rewrite } from "../emit/rewrite.js";
import { modernise } from "./modernise.js";

export function refreshRosbuild({ scripts, statements }: Listfiles, carried: Carried): Map<string, string> {
  const remedies = carriedFlags(carried, callWith("link_libraries", [], carried.libraries.map(propertyItem)));
  const commands = remedies.filter((line) => !line.startsWith("#"));
  const isWritten = commands.every((line) => statements.some(({ command }) => command.text === line));
  const lines = new Map(
    statements.map((statement) => {
      const modern = modernise(statement, carried);
      const own = modern === undefined ? [] : [modern.text];
      return [statement.command, statement.name === "rosbuild_init" && !isWritten ? paragraphs(own, remedies) : own];
    }),
  );
  return new Map(
    [...scripts].map(([file, script]) => [file, rewrite(script, (command) => ({ lines: lines.get(command) ?? [] }))]),
  );
}
