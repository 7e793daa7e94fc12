/** Scripts of Python 2, each with what it prints there. */
export const SCRIPTS = {
  print: [
    `import sys\nprint "a", 1,\nprint "b"\nprint\nprint >>sys.stdout, "c"\nprint ("d")\nprint (1, 2)\nprint ("%d") % 3`,
    "a 1 b\n\nc\nd\n(1, 2)\n3",
  ],
  disguised_print: [`import sys\nprint >>sys.stdout, "x"\nprint ("%d") % 3`, "x\n3"],
  print_function: [`from __future__ import print_function\nprint(010, 2, sep="-")`, "8-2"],
  exceptions: [`try:\n  raise ValueError, "no"\nexcept (KeyError, StandardError), e:\n  print(e)`, "no"],
  operators: [`y = int(010 + 2L)\nexec "x = y"\nprint \`x\`, 1 <> 2, [n for n in 1, 2]`, "10 True [1, 2]"],
  parameters: [`def f(a, (b, c)):\n  return a + b * c\nprint f(1, (2, 3)), (lambda (a, b): b)((4, 5))`, "7 5"],
  strings: [`print len(ur"\\d"), "C:\\users\\Nina"`, "2 C:\\users\\Nina"],
  tabs: [`if True:\n        x = """\n\t"""\n\tprint(len(x))`, "2"],
  dicts: [
    `d = {1: 2, 3: 4}\nfor k in d.keys():\n  del d[k]; d[k + 10] = k\n` +
      `print(str([sorted(d.iteritems()), d.has_key(11), not d.has_key(1), {5: 6}.itervalues().next(), {7: 8}.items()]))`,
    "[[(11, 1), (13, 3)], True, True, 6, [(7, 8)]]",
  ],
  lists: [
    `seen = []\nmap(seen.append, xrange(2))\nprint seen, range(2) + [9], zip([1], [2]), filter(None, [0, 3])`,
    "[0, 1] [0, 1, 9] [(1, 2)] [3]",
  ],
  lists_alone: [`k = {2: 0, 1: 0}.keys()\nk.sort()\nprint(k + range(1))\nprint(len(map(abs, k)))`, "[1, 2, 0]\n2"],
  builtins: [
    `print isinstance("a", basestring), unicode(1), unichr(65), long("7"), reduce(max, [1, 3]), cmp(1, 2), apply(abs, [-4])`,
    "True 1 A 7 3 -1 4",
  ],
  hidden_builtins: [
    `def f(lat, long, range):\n  list = [long + n for n in xrange(range)]\n  return map(abs, list)\nprint f(0, 5, 2)`,
    "[5, 6]",
  ],
  nested_edits: [
    `class A:\n  def __rdiv__(self, n): return range(n)\nprint 2 / A(), reduce(max, [{1: 2}]).keys(), raw_input().upper()`,
    "[0, 1] [1] 1+1",
  ],
  input: [`input_ = raw_input()\nprint input_, input()`, "1+1 4"],
  files: [`f = file("made.py", "w")\nf.write("y = 4")\nf.close()\nexecfile("made.py")\nprint(y)`, "4"],
  csv: [
    `import csv\nwith open("t.csv", "wb") as f:\n  csv.writer(f).writerow([1, 2])\nprint(list(csv.reader(open('t.csv', 'rb'))))`,
    "[['1', '2']]",
  ],
  modules: [
    `import Queue, cPickle, os\nfrom StringIO import StringIO\ndef f():\n  queue = Queue.Queue()\n  queue.put(3)\n  return queue.get()\n` +
      `print(cPickle.loads(cPickle.dumps(f())) + int(StringIO("4").read()))`,
    "7",
  ],
  more_modules: [
    `import BaseHTTPServer, ConfigParser, Cookie, HTMLParser, SimpleHTTPServer, SimpleXMLRPCServer, SocketServer, __builtin__\n` +
      `import commands, cookielib, copy_reg, exceptions, httplib, thread, urlparse, xmlrpclib\n` +
      `print commands.getoutput("echo a"), httplib.OK + 0, urlparse.urlparse("//h:1").port, xmlrpclib.loads(xmlrpclib.dumps((2,)))[0]\n` +
      `print ConfigParser.ConfigParser().sections(), thread.allocate_lock().locked(), exceptions.KeyError is __builtin__.KeyError`,
    "a 200 1 (2,)\n[] False True",
  ],
  fallbacks: [
    `try:\n  from cStringIO import StringIO\nexcept ImportError:\n  from StringIO import StringIO\nprint(StringIO("s").read())`,
    "s",
  ],
  urllib: [`import urllib, urllib2\nprint urllib.quote("a b"), urllib2.Request("file:///x").get_method()`, "a%20b GET"],
  library: [
    `import string, sys, time, types, itertools, collections\n` +
      `print string.join(string.split(string.upper("a b")), "-"), string.atoi("3"), string.letters.count("a"), sys.maxint > 9\n` +
      `print time.clock() >= 0, type("") == types.StringType, type(1) == types.IntType, list(itertools.izip([1], [2]))\n` +
      `print isinstance({}, collections.Mapping)`,
    "A-B 3 1 True\nTrue True True [(1, 2)]\nTrue",
  ],
  translate: [`import string\nprint string.translate("a-b", string.maketrans("-", "_"))`, "a_b"],
  errno: [`try:\n  open("/no/such")\nexcept IOError, (number, text):\n  print number`, "2"],
  threads: [`import threading\nprint(threading.Thread().isAlive())`, "False"],
  sorting: [
    `x = [1, 3, 2]\nx.sort(lambda a, b: cmp(b, a))\nprint(x + sorted(x, cmp=lambda a, b: a - b))`,
    "[3, 2, 1, 1, 2, 3]",
  ],
  classes: [
    `class Meta(type):\n  tag = 5\nclass A(object):\n  __metaclass__ = Meta\n  n = 0\n  def __nonzero__(self): return False\n` +
      `  def __div__(self, other): return 6\n  def __iter__(self): return self\n  def next(self):\n    self.n += 1\n` +
      `    if self.n > 2: raise StopIteration\n    return self.n\nprint A.tag, bool(A()), A() / 2, list(A())`,
    "5 False 6 [1, 2]",
  ],
  twins: [
    `print isinstance(1, (int, long)), isinstance("", (unicode, str)), type(1) in (long, int), type(1.5) in [int, long, float]`,
    "True True True True",
  ],
  itertools: [
    `import itertools as it\nfrom itertools import imap, izip_longest, count\nfrom itertools import izip\n` +
      `def f(map):\n  return imap(abs, map)\n` +
      `print list(it.izip([1], count())), list(f([-2])), list(izip_longest([], [3])), izip(count(), count(4)).next()\n` +
      `print list(it.ifilter(None, [0, 5])), list(it.ifilterfalse(None, [0, 5]))`,
    "[(1, 0)] [2] [(None, 3)] (0, 4)\n[5] [0]",
  ],
  iterators: [`it = [4].__iter__()\nprint(it.next() + len({1: 2}.viewkeys()))`, "5"],
  shrinking: [`d = {1: 2, 3: 4}\nfor k in d.keys():\n  del d[k]\nprint(len(d))`, "0"],
  moved: [
    `import os, sys\nprint os.getcwdu() == reload(os).getcwd(), intern("a"), [x for x in open("/dev/null", "rU").xreadlines()]\n` +
      `try: 1 / 0\nexcept: print sys.exc_type.__name__`,
    "True a []\nZeroDivisionError",
  ],
  functions: [`class A:\n  def f(self): pass\na = A()\nprint a.f.im_func.func_name, a.f.im_self is a`, "f True"],
  divisions: [
    `x, n = [1, 2, 3], 7\nthird = n / 3\nprint x[len(x) / 2], x[:len(x)/2 + 1], range(third), "-" * (n / 2), n / 2.0`,
    "2 [1, 2] [0, 1] --- 3.5",
  ],
  globals: [
    `n = 1\nglobal n\ndef f():\n  "doc"\n  if n:\n    global n\n  n += 1\nf()\nprint(str(n) + f.__doc__)`,
    "2doc",
  ],
  keywords: [`class Joint: pass\nsetattr(Joint, "None", 8)\nprint(str(Joint.None) + "a.None")`, "8a.None"],
  pickle: [
    `import pickle\nf = open("p", "w")\nf.write("text")\nf = open("p", 'w')\npickle.dump([1], f)\nf.close()\nprint(pickle.load(open("p")))`,
    "[1]",
  ],
  arrays: [`import array\nprint(len(array.array("h", [1]).tostring()))`, "2"],
  elements: [
    `import xml.etree.ElementTree as E\nroot = E.fromstring("<a><b/></a>")\nprint(root.getchildren()[0].tag + root.getiterator()[0].tag)`,
    "ba",
  ],
  numpy: [`import numpy as np\nprint(np.array([1.5], dtype=np.float).astype(np.int)[0])`, "1"],
  pil: [
    `import os, Image\nfrom ImageColor import getrgb\nprint(Image.new("RGB", (1, 1), getrgb("red")).getpixel((0, 0)))`,
    "(255, 0, 0)",
  ],
  roslib: [
    `import roslib.substitution_args\nfrom roslib.rostime import Duration\n` +
      `print(roslib.substitution_args.resolve_args("$(optenv UNSET a)") + str((roslib.rostime.Time(1) + Duration(2)).secs))`,
    "a3",
  ],
  master_api: [`from roslib import masterapi\nprint(masterapi.Master("/arm").caller_id)`, "/arm"],
  message_buffer: [
    `from cStringIO import StringIO\nfrom std_msgs.msg import Int16\nb = StringIO()\nInt16(7).serialize(b)\nprint(Int16().deserialize(b.getvalue()).data)`,
    "7",
  ],
  yaml: [`import yaml\nprint(yaml.load("a: 1"))`, "{'a': 1}"],
  header: [`from roslib.msg import Header\nprint(Header(seq=3).seq)`, "3"],
};
