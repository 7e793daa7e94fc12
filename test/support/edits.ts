// Edits a built workspace, and checks what the next build makes of that.
import { make } from "./packages.js";

/** Each edit is followed by a build, which must give the new value and name the cause. */
export function editor(t, ws, program, common = {}) {
  return async (title, edit, expected, cause, options = {}) => {
    if (typeof edit === "function") await edit();
    else ws.write(edit);
    const built = await make(ws, ["--explain"], { ...options, env: { ...common.env, ...options.env } });
    t.equal((await ws.exec([ws.at(program)])).stdout, expected, title, { stderr: built.stderr });
    t.match(built.stderr, `because ${cause}`);
  };
}

/** Neither a dry run nor a build finds anything to do, or any reason to look. */
export async function checkSettled(t, ws, options = {}) {
  for (const args of [["--dry-run"], []]) {
    const { packages, exitCode } = await make(ws, args, options);
    const busy = Object.values(packages).filter(({ status, reasons }) => status !== "up-to-date" || reasons.length > 0);
    t.strictSame({ exitCode, busy }, { exitCode: 0, busy: [] }, ["make", ...args, "has nothing to do"].join(" "));
  }
}
