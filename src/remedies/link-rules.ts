import { basename } from "node:path";
import type { Rule } from "./rule.js";

/** Libraries whose code moved into headers or into the C library. */
const GONE_LIBRARIES = /^(boost_(signals2?|system)|nsl)$/;

/** The libraries that are not named after their namespace. */
const NAMESPACE_LIBRARIES = new Map(
  Object.entries({
    "boost::detail": "boost_thread",
    "boost::this_thread": "boost_thread",
    "boost::thread_detail": "boost_thread",
    "boost::gregorian": "boost_date_time",
    "boost::archive": "boost_serialization",
    "boost::re_detail": "boost_regex",
    "boost::basic_regex": "boost_regex",
    "ros::package": "roslib",
    dynamic_reconfigure: "dynamic_reconfigure_config_init_mutex",
    nodelet: "nodeletlib",
    XmlRpc: "xmlrpcpp",
    YAML: "yaml-cpp",
  }),
);

/** Libraries that are gone, and those that no longer come along with others. */
export const linkRules: readonly Rule[] = [
  {
    patterns: [/(?:cannot find|unable to find library) -l(?<name>[\w.+-]+)/g],
    remedies: ({ name = "" }, { hasLibrary }) => {
      const plain = name.replace(/(-gcc\d+)?-mt$/, "");
      const pythons = Array.from({ length: 20 }, (_, minor) => `boost_python3${20 - minor}`);
      const successor = (/^boost_python\d*$/.test(plain) ? pythons : [plain]).find(hasLibrary);
      if (successor === undefined && !GONE_LIBRARIES.test(plain)) return [];
      return [{ kind: "replace-library", name, successor, problem: `the library ${name} no longer exists` }];
    },
  },
  {
    patterns: [/ (?<file>\/[^:\n]+): error adding symbols: DSO missing from command line/g],
    remedies: ({ file = "" }, { hasLibrary }) => {
      const name = /^lib(.+?)\.so/.exec(basename(file))?.[1] ?? "";
      const library = hasLibrary(name) ? `-l${name}` : file;
      return [{ kind: "link", library, problem: `${basename(file)} was linked only through another library` }];
    },
  },
  {
    patterns: [
      /undefined reference to [`'](?:(?:vtable|typeinfo) for )?(?<scope>(?:boost::|ros::)?[A-Za-z]\w*?)(?:_\d+)?(?:::|<)/g,
    ],
    remedies: ({ scope = "" }, { hasLibrary }) => {
      const name = scope.startsWith("TiXml") ? "tinyxml" : (NAMESPACE_LIBRARIES.get(scope) ?? scope.replace("::", "_"));
      const problem = `${scope} used to be linked by a dependency`;
      return hasLibrary(name) ? [{ kind: "link", library: `-l${name}`, problem }] : [];
    },
  },
];
