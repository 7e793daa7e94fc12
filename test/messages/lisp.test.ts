import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

const generating = {
  "arm/manifest.xml": manifest(),
  "arm/CMakeLists.txt": cmakeLists("rosbuild_genmsg()", "rosbuild_gensrv()"),
  "arm/msg/Joint.msg":
    "int8 LOW=-1\nfloat32 GAIN=0.5\nbool ON=True\nstring NAME=é # b\nHeader header\nfloat64[3] angles\n",
  "arm/srv/Move.srv": "Joint[] joints\n---\nbool ok\n",
};

t.test("Lisp messages are those of genlisp's own command, and exist for files that it cannot parse", async (t) => {
  const ws = rig(t, generating);
  t.equal((await ws.tsbuild(["make", "arm"])).exitCode, 0);
  for (const [kind, file] of Object.entries({ msg: "Joint.msg", srv: "Move.srv" })) {
    const search = ["-Iarm:arm/msg", "-Istd_msgs:/usr/share/std_msgs/msg"];
    const main = "import sys, genlisp; genlisp.genmain(['genlisp', *sys.argv[1:]], 'genlisp')";
    fs.mkdirSync(ws.at(kind));
    await ws.stock(["python3", "-c", main, `arm/${kind}/${file}`, "-p", "arm", "-o", kind, ...search]);
    t.match(await ws.exec(["diff", "-r", kind, `arm/${kind}_gen/lisp`]), { exitCode: 0 });
  }
  ws.write({ "arm/msg/Tabbed.msg": "\ufeffint32\tcount" });
  t.equal((await ws.tsbuild(["make", "arm"])).exitCode, 0);
  t.match(ws.read("arm/msg_gen/lisp/Tabbed.lisp"), "count");
  await ws.tsbuild(["make", "arm"], { env: { ROS_LANG_DISABLE: "roslisp" } });
  t.notOk(ws.exists("arm/msg_gen/lisp"));
});

t.test("a Python that cannot run genlisp costs only the Lisp", async (t) => {
  const ws = rig(t, { ...generating, "bare-python": '#!/bin/sh\nexec /usr/bin/python3 -S "$@"\n' });
  const result = await ws.tsbuild(["make", "arm", "--python", ws.at("bare-python")]);
  t.match(result, { exitCode: 0, stderr: /warning: genlisp failed/ });
  t.ok(ws.exists("arm/src/arm/msg/_Joint.py"));
});

t.test("a Lisp executable runs its entry point, and follows an edit to a system that it uses", async (t) => {
  const words = (text) => `(defpackage :words (:use :cl)) (in-package :words) (defun greeting () "${text}")`;
  const ws = rig(t, {
    "words/manifest.xml": manifest(),
    "words/words.asd": '(asdf:defsystem "words" :components ((:file "words")))',
    "words/words.lisp": words("hello"),
    "my greeter/greeter/manifest.xml": manifest(["roslisp_runtime", "words"]),
    "my greeter/greeter/CMakeLists.txt": cmakeLists("rosbuild_add_lisp_executable(bin/greet greeter greeter:main)"),
    "my greeter/greeter/src/greeter.asd":
      '(asdf:defsystem "greeter" :depends-on ("words") :components ((:file "main")))',
    "my greeter/greeter/src/main.lisp": `(defpackage :greeter (:use :cl) (:export :main)) (in-package :greeter)
      (defun main () (format t "~a ~a" (words::greeting) (second sb-ext:*posix-argv*)))`,
  });
  for (const text of ["hello", "goodbye"]) {
    ws.write({ "words/words.lisp": words(text) });
    t.match(await ws.tsbuild(["make", "greeter"]), { exitCode: 0 });
    t.match(await ws.exec([ws.at("my greeter/greeter/bin/greet"), "--help"]), {
      exitCode: 0,
      stdout: `${text} --help`,
    });
  }
});
