import fg from "fast-glob";
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { project, rig } from "../support/rig.js";

const read = (file) => fs.readFileSync(path.join(project, file), "utf8");
const pages = fg.sync(["README.md", "docs/*.md"], { cwd: project });
const prose = (page) => read(page).replace(/^```[^]*?^```$/gm, "");

function anchorsOf(page) {
  const headings = prose(page).match(/(?<=^#+ ).*/gm);
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/\]\(.*?\)|[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

t.test("every link leads to a file and a heading, and the README leads to every page", async (t) => {
  const broken = pages.flatMap((page) =>
    [...prose(page).matchAll(/(?:\]\(|src=")(?!https:)([^)"#]*)#?([^)"]*)/g)].flatMap(([link, name, anchor]) => {
      const target = name ? path.join(path.dirname(page), name) : page;
      const isThere = fs.existsSync(path.join(project, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return isThere ? [] : `${page}: ${link}`;
    }),
  );
  t.strictSame(broken, []);
  t.strictSame(
    pages.filter((page) => page !== "README.md" && !read("README.md").includes(`(${page})`)),
    [],
  );
});

t.test("the manual's command lines have real options, and it mentions every option", async (t) => {
  const ws = rig(t);
  const manual = pages.map(read).join("\n");
  for (const command of (await ws.tsbuild(["--help"])).stdout.match(/(?<=^ {2})\w+(?= {2})/gm)) {
    const real = (await ws.tsbuild([command, "--help"])).stdout.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
    const lines = manual.replace(/"[^"\n]*"/g, "").match(new RegExp(`tsbuild ${command}\\b[^\`#|\n]*`, "g")) ?? [];
    const used = lines.flatMap((line) => line.match(/(?<= )--[\w-]+/g) ?? []);
    t.strictSame(
      used.filter((option) => !real.includes(option)),
      [],
      `${command} has the options that the manual gives it`,
    );
    // Theirs are rospack's.
    if (["pack", "stack"].includes(command)) continue;
    t.strictSame(
      real.filter((option) => !new RegExp(`${option}(?![\\w-])`).test(manual)),
      [],
      `the manual has the options of ${command}`,
    );
  }
});
