import path from "node:path";
import t from "tap";
import { oldestStandard } from "../support/platform.js";
import { rig } from "../support/rig.js";
import { failureOf, generate, plan } from "./support/generate.js";

const awkward = `# "quotes", """three""", a \\ backslash \\x, ??/ */ café ☃ \\
string TEXT = it's "#1" \\n ??! é
int64 LEAST=-9223372036854775808
uint64 MOST=18446744073709551615
uint8 OCTAL=010
float64 FAR=-inf
bool YES=1
int32 class
int32 class_
string from
bool delete
int32 self
int32 Type
float32[] values
`;

const files = {
  "arm/msg/Awkward.msg": awkward,
  "arm/msg/Stamped.msg": "Header header\nAwkward[2] pair\nduration age",
  "arm/srv/Move.srv": "Stamped target\n---\n",
};

t.test("awkward text and keywords survive in C++, from C++98 to C++20", async (t) => {
  const ws = rig(t, {
    "arm/msg/Awkward.msg": awkward,
    "arm/srv/Move.srv": "Awkward target\n---\n",
    "main.cpp": `#include <arm/MoveRequest.h>
int main() {
  arm::Move move;
  arm::Move::Request::_target_type& m = move.request.target;
  m.class__ = m.class_ = m.delete_ = m.self = m.Type = 1;
  m.set_values_size(2);
  std::cout << m.TEXT << "|" << m.LEAST << "|" << m.MOST << "|" << m.OCTAL << "|" << m.FAR << "|" << +m.YES << "|"
            << m.get_values_size() << "|" << ros::service_traits::datatype(move.response) << "\\n"
            << ros::message_traits::definition(m);
}`,
  });
  generate(ws, "arm");
  const compile = (...flags) =>
    ws.exec([
      "g++",
      "-Wall",
      "-Werror",
      "-Iarm/msg_gen/cpp/include",
      "-Iarm/srv_gen/cpp/include",
      "main.cpp",
      ...flags,
    ]);
  t.match(await compile(oldestStandard(), "-lrostime"), { exitCode: 0, all: /^$/ });
  t.match(await compile("-std=c++20", "-fsyntax-only"), { exitCode: 0, all: /^$/ });
  const { stdout } = await ws.exec([ws.at("a.out")], { stripFinalNewline: false });
  t.equal(stdout, `it's "#1" \\n ??! é|-9223372036854775808|18446744073709551615|10|-inf|1|2|arm/Move\n${awkward}`);
});

const usePython = `
import io, json
from arm.msg import *
from arm.srv import Move
sent = Move._request_class(Stamped(pair=[Awkward(class__=1, class_=2, from_="é", self_=3), Awkward()]))
sent.target.header.stamp.secs = 5
buffer = io.BytesIO()
sent.serialize(buffer)
class Derived(Stamped):
    __slots__ = ["note"]
def failure(work):
    try:
        work()
    except Exception as error:
        return type(error).__name__
print(json.dumps({
    "readBack": Move._request_class().deserialize(buffer.getvalue()) == sent,
    "derived": len(Derived().pair),
    "hex": buffer.getvalue().hex(),
    "text": [Awkward.TEXT, Awkward._full_text, str(Awkward.MOST), str(Awkward.FAR)],
    "failures": [
        failure(lambda: Awkward(class_="two").serialize(buffer)),
        failure(lambda: Stamped(pair=[]).serialize(buffer)),
        failure(lambda: Stamped().deserialize(b"short")),
        failure(lambda: Awkward(unknown=1)),
        failure(lambda: Awkward(1, 2)),
    ],
    "bases": [base.__module__ for base in Awkward.__mro__],
}))`;

t.test("generated Python works on genpy, and the same where there is no ROS", async (t) => {
  const ws = rig(t, files);
  generate(ws, "arm");
  const run = async (...flags) => {
    const result = await ws.exec(["python3", ...flags, "-c", usePython], { env: { PYTHONPATH: ws.at("arm/src") } });
    t.equal(result.stderr, "");
    return JSON.parse(result.stdout);
  };
  const { bases, ...withRos } = await run();
  t.ok(bases.includes("genpy.message"));
  t.has(withRos, {
    readBack: true,
    derived: 2,
    text: [`it's "#1" \\n ??! é`, awkward, "18446744073709551615", "-inf"],
    failures: ["SerializationError", "SerializationError", "DeserializationError", "AttributeError", "TypeError"],
  });
  // -S leaves out the folders that ROS is installed in.
  const { bases: bareBases, ...withoutRos } = await run("-S");
  t.notOk(bareBases.includes("genpy.message"));
  t.strictSame(withoutRos, withRos);
});

t.test("an __init__.py is replaced only when nobody wrote it", async (t) => {
  const replaces = (file, existing) => {
    const ws = rig(t, files);
    generate(ws, "arm");
    ws.write(Object.fromEntries(Object.entries(existing(ws)).map(([name, text]) => [`arm/src/arm/${name}`, text])));
    return plan(ws, "arm").outputs.has(ws.at("arm/src/arm", file));
  };
  const index = "msg/__init__.py";
  const edited = (file) => (ws) => ({ [file]: `${ws.read(`arm/src/arm/${file}`)}VERSION = 2\n` });
  t.ok(
    replaces(index, () => ({})),
    "ours",
  );
  t.ok(
    replaces("__init__.py", () => ({})),
    "ours, of the package",
  );
  t.ok(
    replaces(index, () => ({ [index]: "from _Stamped import *\nfrom _Gone import *\n" })),
    "stock rosbuild's",
  );
  t.notOk(replaces(index, edited(index)), "ours, edited");
  t.notOk(replaces("__init__.py", edited("__init__.py")), "ours, of the package, edited");
  t.notOk(
    replaces("__init__.py", () => ({ "__init__.py": "" })),
    "an empty one of the package",
  );
  t.notOk(
    replaces(index, () => ({ [index]: "from ._mine import *\n", "msg/_mine.py": "x = 1" })),
    "imports own code",
  );
});

t.test("a message that somebody wrote is not overwritten by an action's", async (t) => {
  const ws = rig(t, files);
  ws.write({ "arm/action/Go.action": "---\n---\n", "arm/msg/GoGoal.msg": "int32 mine" });
  t.match(
    failureOf(() => plan(ws, "arm")),
    /GoGoal\.msg: error: Go\.action expands to a message of this name/,
  );
});

t.test("the inputs include embedded messages of other packages, at any depth", async (t) => {
  const ws = rig(t, {
    "arm/msg/A.msg": "base/B b",
    "base/msg/B.msg": "C c",
    "base/msg/C.msg": "",
    "base/msg/D.msg": "",
  });
  const { inputs } = plan(ws, "arm", { languages: ["cpp"] });
  t.strictSame(
    inputs.map((file) => path.relative(ws.root, file)),
    ["arm/msg/A.msg", "base/msg/B.msg", "base/msg/C.msg"],
  );
});
