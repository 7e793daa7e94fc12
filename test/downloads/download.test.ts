import fs from "node:fs";
import t from "tap";
import { fetchFile } from "../../src/downloads/download.js";
import { rig } from "../support/rig.js";
import { md5, sendHalf, serve } from "./server.js";

const content = "map data ".repeat(20000);
const sum = md5(content);

async function setUp(t, routes) {
  const ws = rig(t);
  const { url, requests } = await serve(t, routes);
  const file = ws.at("dätä folder/map.pgm");
  const fetch = (path, { env, ...options } = {}, wanted = {}) =>
    fetchFile({ url: url + path, file, md5: sum, ...wanted }, { env: { HOME: ws.home, ...env }, ...options });
  const failure = (...args) => fetch(...args).catch((error) => error.message);
  const left = () => (ws.exists("dätä folder") ? fs.readdirSync(ws.at("dätä folder")) : []);
  return { ws, url, requests, file, fetch, failure, left };
}

t.test("a file is fetched once, with progress, and then found to be present", async (t) => {
  const { ws, file, fetch, requests } = await setUp(t, { "/map": (response) => response.end(content) });
  const progress = [];
  t.equal(await fetch("/map", { onProgress: (text) => progress.push(text) }), "fetched");
  t.equal(await fetch("/map", {}, { md5: sum.toUpperCase() }), "present");
  t.equal(await fetch("/map", {}, { md5: undefined }), "present");
  t.equal(ws.read(file), content);
  t.equal(requests.length, 1);
  t.equal(progress.at(-1), "map.pgm: 180.0 kB of 180.0 kB");
});

t.test("redirects are followed, but not for ever and not to local files", async (t) => {
  const to = (location) => (response) => response.writeHead(302, { location }).end("moved");
  const routes = { "/a": to("b/c"), "/b/c": to("/map"), "/map": content, "/loop": to("/loop") };
  const { ws, fetch, failure } = await setUp(
    t,
    Object.assign(routes, { "/local": (r) => to(`file://${ws.at("x")}`)(r) }),
  );
  ws.write({ x: content });
  t.match(await failure("/loop"), /redirected more than 20 times/);
  t.match(await failure("/local"), /file:\/\/ is not supported here/);
  t.equal(await fetch("/a"), "fetched");
});

t.test("a truncated or refused transfer is tried again, and never leaves part of a file", async (t) => {
  const cut = (response) => sendHalf(response, content, () => response.destroy());
  const steps = [cut, (response) => response.writeHead(503).end(), (response) => response.end(content)];
  const { fetch, failure, left } = await setUp(t, { "/cut": cut, "/flaky": (response, n) => steps[n](response) });
  t.match(await failure("/cut", {}, { md5: undefined }), /closed before the whole file had arrived/);
  t.strictSame(left(), []);
  t.equal(await fetch("/flaky"), "fetched");
});

t.test("a server that stalls, before or after it answers, is given up on", async (t) => {
  const { failure, left } = await setUp(t, { "/mute": () => undefined, "/half": (r) => sendHalf(r, content) });
  const options = { env: { TSBUILD_DOWNLOAD_TIMEOUT: "1" } };
  for (const message of await Promise.all([failure("/mute", options), failure("/half", options)])) {
    t.match(message, /timed out after 1 s/);
  }
  t.strictSame(left(), []);
});

t.test("an interrupted download leaves nothing", async (t) => {
  const stop = new AbortController();
  const { failure, left } = await setUp(t, { "/half": (response) => sendHalf(response, content, () => stop.abort()) });
  t.match(await failure("/half", { signal: stop.signal }), /interrupted/);
  t.strictSame(left(), []);
});

t.test("a wrong sum is fetched once more, then fails with both sums", async (t) => {
  const routes = { "/wrong": "other", "/mended": (response, earlier) => response.end(earlier ? content : "other") };
  const { fetch, failure, left, requests } = await setUp(t, routes);
  t.match(await failure("/wrong"), `expected ${sum}, got ${md5("other")}`);
  t.equal(requests.length, 2);
  t.strictSame(left(), []);
  t.equal(await fetch("/mended"), "fetched");
});

t.test("a file damaged on disk comes back from the cache, or from the server if that is damaged too", async (t) => {
  const { ws, file, fetch, requests } = await setUp(t, { "/map": content });
  await fetch("/map");
  ws.write({ [file]: "damaged" });
  t.equal(await fetch("/elsewhere", { offline: true }), "fetched");
  t.equal(requests.length, 1);
  ws.write({ [file]: "damaged", [`${ws.home}/.cache/tsbuild/downloads/${sum}`]: "damaged" });
  t.equal(await fetch("/map"), "fetched");
  t.equal(ws.read(file), content);
});

t.test("a damaged file that cannot be replaced is set aside", async (t) => {
  const { ws, file, failure, left } = await setUp(t, {});
  ws.write({ [file]: "edited" });
  t.match(await failure("/map"), `had MD5 ${md5("edited")}, not ${sum}`);
  t.strictSame(left(), ["map.pgm.mismatch"]);
});

t.test("a dead URL, or being offline, says where to put the file", async (t) => {
  const { file, failure, requests } = await setUp(t, {});
  t.match(await failure("/map", { offline: true }), new RegExp(`offline\n.*at ${file} by hand`));
  t.equal(requests.length, 0);
  t.match(await failure("/map"), new RegExp(`404 Not Found\n.*${sum}.*at ${file} by hand, .*--mirror`));
  t.equal(requests.length, 1);
});

t.test("a cache that cannot be written does not fail a download", async (t) => {
  const { ws, fetch } = await setUp(t, { "/map": content });
  ws.write({ blocked: "" });
  t.equal(await fetch("/map", { env: { TSBUILD_CACHE_DIR: ws.at("blocked") } }), "fetched");
});

t.test("the longest matching mirror is used, and a folder is a mirror even offline", async (t) => {
  const { ws, url, file, fetch } = await setUp(t, { "/new/map": "from the server" });
  ws.write({ "my copies/map": "from the folder" });
  const mirrors = [
    { from: url, to: `${url}/none` },
    { from: `${url}/old/`, to: `${url}/new` },
  ];
  await fetch("/old/map", { mirrors }, { md5: undefined });
  t.equal(ws.read(file), "from the server");
  ws.remove(file);
  await fetch(
    "/old/map",
    { offline: true, mirrors: [{ from: `${url}/old`, to: ws.at("my copies") }] },
    { md5: undefined },
  );
  t.equal(ws.read(file), "from the folder");
});

t.test("http_proxy is asked for the whole URL, with its login, unless no_proxy covers the host", async (t) => {
  const { ws, url, file, fetch } = await setUp(t, { "/map": "direct" });
  const proxy = await serve(t, { [`${url}/map`]: "proxied" });
  const env = { http_proxy: `me:p%40ss@127.0.0.1:${proxy.port}` };
  await fetch("/map", { env }, { md5: undefined });
  t.equal(ws.read(file), "proxied");
  t.equal(proxy.requests[0].headers["proxy-authorization"], `Basic ${btoa("me:p@ss")}`);
  ws.remove(file);
  await fetch("/map", { env: { ...env, NO_PROXY: "localhost, 127.0.0.1" } }, { md5: undefined });
  t.equal(ws.read(file), "direct");
});

t.test("bad input is named, and a password is not shown", async (t) => {
  const { url, failure } = await setUp(t, {});
  t.match(await failure("/map", {}, { md5: "abc" }), /"abc" is not an MD5 sum/);
  t.match(await failure("", {}, { url: "data/map.pgm" }), /not a full URL/);
  const message = await failure("", {}, { url: `${url.replace("//", "//me:secret@")}/map` });
  t.match(message, "me:***@");
  t.notMatch(message, "secret");
});
