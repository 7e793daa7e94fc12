import fs from "node:fs";
import t from "tap";
import { Header } from "tar";
import { unpackArchive } from "../../src/tarballs/unpack-archive.js";
import { rig } from "../support/rig.js";

/** A tar file of empty entries that no careful tool would make. */
function archiveOf(...entries) {
  const blocks = entries.map((entry) => {
    const block = Buffer.alloc(512);
    new Header({ type: "File", size: 0, mode: 0o644, mtime: new Date(), ...entry }).encode(block);
    return block;
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

const failure = (ws, name) => unpackArchive(ws.at(name), ws.at("out")).then(String, (error) => error.message);

t.test("plain, gzip, bzip2 and xz archives unpack, twice over, with modes and links", async (t) => {
  const ws = rig(t, { "data/run é.sh": "#!/bin/sh\n", "data/deep/zeros": Buffer.alloc(8e6) });
  fs.symlinkSync("../run é.sh", ws.at("data/deep/link"));
  for (const name of ["a.tar", "a.tgz", "a.tar.bz2", "a.tar.xz"]) {
    await ws.exec(["tar", "caf", name, "./data"]);
    const out = ws.at(`out of ${name}`);
    await unpackArchive(ws.at(name), out);
    const written = await unpackArchive(ws.at(name), out);
    t.strictSame(
      written.sort(),
      ["deep/link", "deep/zeros", "run é.sh"].map((file) => `${out}/data/${file}`),
      name,
    );
    t.strictSame(fs.readdirSync(out), ["data"]);
    t.ok(fs.statSync(`${out}/data/deep/link`).mode & 0o100);
  }
});

t.test("an archive that reaches outside its folder writes nothing at all", async (t) => {
  const ws = rig(t, { "victim/file": "mine" });
  const link = (path, linkpath) => ({ path, linkpath, type: "SymbolicLink" });
  const cases = {
    "a parent path": [{ path: "../victim/file" }],
    "an absolute path": [{ path: ws.at("victim/file") }],
    "a link out": [link("door", "../victim"), { path: "door/file" }],
    "an absolute link": [link("door", ws.at("victim")), { path: "door/file" }],
    "a link that climbs from a link": [link("here", "."), link("door", "here/../victim")],
    "a link placed through a link": [link("here", "."), link("here/door", "../victim")],
    "a hard link": [{ path: "same", linkpath: "../victim/file", type: "Link" }],
  };
  for (const [name, entries] of Object.entries(cases)) {
    ws.write({ "bad.tar": archiveOf({ path: "harmless" }, ...entries) });
    t.match(await failure(ws, "bad.tar"), /bad\.tar: error: the entry .* outside/, name);
    t.strictSame(fs.readdirSync(ws.at("out")), [], name);
  }
  fs.symlinkSync("../victim", ws.at("out/door"));
  ws.write({ "bad.tar": archiveOf({ path: "door/file" }) });
  t.match(await failure(ws, "bad.tar"), /cannot unpack/, "a link that was already there");
  t.equal(ws.read("victim/file"), "mine");
});

t.test("a missing, truncated or mistaken archive is reported", async (t) => {
  const ws = rig(t, { "data/file": "text ".repeat(9000), "page.tgz": "<html>Not found</html>", "empty.tar": "" });
  for (const name of ["cut.tar", "cut.tgz", "cut.tar.bz2"]) {
    await ws.exec(["tar", "caf", name, "data"]);
    fs.truncateSync(ws.at(name), fs.statSync(ws.at(name)).size >> 1);
  }
  for (const name of ["cut.tar", "cut.tgz", "cut.tar.bz2", "page.tgz", "empty.tar"]) {
    t.match(await failure(ws, name), `${name}: error: cannot unpack`);
  }
  t.strictSame(fs.readdirSync(ws.at("out")), []);
  t.match(await failure(ws, "none.tgz"), /no such archive/);
});
