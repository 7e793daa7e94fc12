import fc from "fast-check";
import t from "tap";
import { MessageCatalog } from "../../src/messages/catalog.js";
import { rig } from "../support/rig.js";
import { failureOf, installed, plan, script } from "./support/generate.js";

/** The message arm/M with this text. */
const load = (text, locate = installed) =>
  new MessageCatalog(locate, { messages: new Map([["arm/M", { file: "M.msg", text }]]) }).message("arm/M");

t.test("every installed message and service has genmsg's MD5 and full text", async (t) => {
  const expected = JSON.parse((await rig(t).stock(["python3", script("stock_describe.py")])).stdout);
  const catalog = new MessageCatalog((pkg) => `/usr/share/${pkg}`);
  const actual = expected.map(({ type, isService }) => {
    const found = isService ? catalog.service(type) : catalog.message(type);
    const parts = isService ? [found.request, found.response] : [found];
    return { type, isService, md5: found.md5, parts: parts.map(({ md5, fullText }) => [md5, fullText]) };
  });
  t.ok(expected.length > 100, "Debian's definitions are installed");
  t.strictSame(actual, expected);
});

t.test("an action expands to the files that genaction.py writes", async (t) => {
  const ws = rig(t, { "arm/action/Reach.action": "# goal\nfloat64 x\n----\n---\nint32 percent" });
  await ws.stock(["python3", "/usr/lib/actionlib_msgs/genaction.py", "arm/action/Reach.action", "-o", "stock"]);
  const expanded = [...plan(ws, "arm").outputs].filter(([file]) => file.endsWith(".msg"));
  t.equal(expanded.length, 7);
  for (const [file, text] of expanded) t.equal(text, ws.read(file.replace("arm/msg", "stock")));
});

t.test("Header needs no installed std_msgs, however it is spelled", async (t) => {
  const { md5 } = load("Header header");
  for (const type of ["Header", "std_msgs/Header", "roslib/Header"]) {
    t.equal(load(`${type} header`, () => undefined).md5, md5, type);
  }
});

t.test("the way a file was saved does not change its meaning", async (t) => {
  const text = "# café\nstring S=a # b\nint32 x\n---\nbyte y\n";
  const ws = rig(t, {
    "arm/srv/Plain.srv": text,
    "arm/srv/Crlf.srv": text.replaceAll("\n", "\r\n"),
    "arm/srv/Bom.srv": `\ufeff${text}`,
    "arm/srv/Latin.srv": Buffer.from(text, "latin1"),
    "arm/srv/Wide.srv": Buffer.from(`\ufeff${text}`, "utf16le"),
    "arm/srv/Loose.srv": "\tstring\tS = a # b \n int32\t\tx#c\n------ reply\nbyte y",
  });
  const catalog = new MessageCatalog(ws.at);
  const plain = catalog.service("arm/Plain");
  t.equal(plain.request.constants[0].value, "a # b");
  for (const name of ["Crlf", "Bom", "Latin", "Wide", "Loose"])
    t.equal(catalog.service(`arm/${name}`).md5, plain.md5, name);
});

t.test("a mistake is reported with its line, its cause and a remedy", async (t) => {
  const cases = {
    "flaot32 x": /unknown type "flaot32"\n.*did you mean "float32"/,
    "double x": /did you mean "float64"/,
    "Point x": /unknown type "Point"\n.*did you mean "geometry_msgs\/Point"/,
    "Jiont x": /did you mean "Joint"/,
    "geometry_msgs/Pointt x": /did you mean "geometry_msgs\/Point"/,
    "geometry_msg/Point x": /package "geometry_msg" was not found\n.*did you mean "geometry_msgs\/Point"/,
    "gone/Thing x": /<depend package="gone"\/>/,
    "M[] children": /arm\/M is recursive: arm\/M -> arm\/M/,
    "int32 x[3]": /brackets follow the type/,
    "int32[2][2] x": /one dimension/,
    "int32[99999999999] x": /at most 4294967295/,
    "int32 x // note": /start a comment with #/,
    "int32 first": /"first" is declared twice/,
    "uint8 BIG=256": /from 0 to 255/,
    "time T=1": /a constant cannot have the type "time"/,
    "float32 F=fast": /"fast" is not a valid float32/,
    "---": /divide .srv and .action files/,
  };
  const ws = rig(t, { "arm/msg/Joint.msg": "" });
  for (const [line, pattern] of Object.entries(cases)) {
    ws.write({ "arm/msg/M.msg": `int32 first\n\n${line}\n` });
    const failure = failureOf(() => plan(ws, "arm", { dependencies: ["geometry_msgs"] }));
    t.match(failure, /M\.msg:3: error: /, line);
    t.match(failure, pattern, line);
  }
});

t.test("all broken files are reported together, each once, at the line of the file that was written", async (t) => {
  const ws = rig(t, {
    "arm/msg/Inner.msg": "Nope a",
    "arm/msg/Outer.msg": "Inner inner",
    "arm/srv/Ask.srv": "int32 a\n---\nNope b",
    "arm/action/Go.action": "int32 a\n---\n---\n\nNope c",
  });
  const places = failureOf(() => plan(ws, "arm")).match(/\w+\.\w+:\d+/g);
  t.strictSame(places.sort(), ["Ask.srv:3", "Go.action:5", "Inner.msg:1"]);
});

t.test("recursion through other messages shows its chain, and nesting has a limit", async (t) => {
  const ws = rig(t, { "arm/msg/A.msg": "B b", "arm/msg/B.msg": "\nA[] a" });
  t.match(
    failureOf(() => new MessageCatalog(ws.at).message("arm/A")),
    /B\.msg:2: .* arm\/A -> arm\/B -> arm\/A/,
  );
  const links = Array.from({ length: 5000 }, (_, n) => [`arm/N${n}`, { file: `N${n}.msg`, text: `N${n + 1} next` }]);
  const deep = new MessageCatalog(ws.at, { messages: new Map(links) });
  t.match(
    failureOf(() => deep.message("arm/N0")),
    /nested more than 100 deep/,
  );
});

t.test("any text is either a message or a diagnostic with a line", async (t) => {
  const words = ["int8", "string", "bool", "float32", "Header", "M", "constructor", "x", "1", "-", "e"];
  const piece = fc.constantFrom(...words, ..." \t\n=#[]/é");
  const outcome = (pieces) => failureOf(() => load(pieces.join("")));
  const property = fc.property(fc.array(piece), (pieces) => /^no failure|^M\.msg:\d+: error/.test(outcome(pieces)));
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});
