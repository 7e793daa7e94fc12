// PCL 1.11 moved to std::shared_ptr, while roscpp keeps boost::shared_ptr.
import { fix, review, type Finding, type FixRule, type Project } from "../fix-rule.js";
import { matchesIn } from "../text/cpp-code.js";
import { addInclude, includesOf } from "../text/include-lines.js";
import { replace, textOf, type Edit, type Source, type Spot } from "../text/source.js";
import { mismatchesOf, type Mismatch } from "./mismatches.js";
import { cppSources } from "./error-wording.js";
import { bracketsAt, codeIn, leadOf, startOf, statementAt, wrap, type Piece } from "./expressions.js";

const RULE = "pcl-pointers";
const REASON = "since PCL 1.11, its Ptr is a std::shared_ptr";
const ROS_KEEPS_BOOST = `${REASON}, while roscpp keeps boost::shared_ptr`;
const ROS_CLOUDS = "pcl_ros/point_cloud.h";

const matchesAnywhere = (project: Project, pattern: RegExp): (Piece & { groups: Partial<Record<string, string>> })[] =>
  cppSources(project).flatMap((source) => matchesIn(source, pattern).map((found) => ({ source, ...found })));

const CLOUD = String.raw`(?:pcl\s*::\s*)?\bPointCloud\s*<[^<>;]*>`;

/** A pattern for a cloud's Ptr and ConstPtr, under the package's names for clouds too. */
function cloudPointer(project: Project): string {
  const clouds = new Set([CLOUD]);
  for (const cloud of clouds) {
    const alias = new RegExp(`\\btypedef\\s+(?:typename\\s+)?${cloud}\\s*(?<name>\\w+)\\s*;`);
    for (const { groups } of matchesAnywhere(project, alias)) clouds.add(`(?:\\w+::)*\\b${groups.name ?? ""}\\b`);
  }
  return `(?:typename\\s+)?(?<cloud>${[...clouds].join("|")})\\s*::\\s*(?<constant>Const)?Ptr\\b`;
}

/** Boost's pointer in place of a type that is PCL's pointer to a cloud. */
function boostSpelling(type: string, project: Project): string | undefined {
  const pointer = cloudPointer(project);
  const direct = new RegExp(`^${pointer}$`).exec(type)?.groups;
  const named = /\w+$/.exec(type)?.[0] ?? "";
  const groups = direct ?? matchesAnywhere(project, new RegExp(`\\btypedef\\s+${pointer}\\s+${named}\\s*;`))[0]?.groups;
  if (groups?.cloud === undefined) return undefined;
  return `boost::shared_ptr<${groups.constant ? "const " : ""}${groups.cloud}${groups.cloud.endsWith(">") ? " " : ""}>`;
}

/** Has the callbacks that a statement names take Boost's pointer, where they are declared and where they are defined. */
function callbackEdits(spot: Spot, project: Project): Edit[] {
  const names = matchesIn(
    spot.source,
    /(?<=[(,&]\s*(?:\w+\s*::\s*)*)(?<name>[A-Za-z_]\w*)(?=\s*[,)])/,
    statementAt(spot),
  );
  const parameters = [...new Set(names.map(({ groups }) => groups.name ?? ""))]
    .flatMap((name) =>
      matchesAnywhere(project, new RegExp(`\\bvoid\\s+(?:\\w+(?:<[^<>;]*>)?\\s*::\\s*)*${name}(?=\\s*\\()`)),
    )
    .flatMap(({ source, end }) => bracketsAt({ source, offset: end })?.args ?? []);
  return parameters.flatMap(({ source, ...span }) =>
    matchesIn(source, /(?<=^(?:const\s+)?)(?!const\b)\w[\w\s:<>]*Ptr\b/, span).flatMap((type) => {
      const today = boostSpelling(textOf(source, type), project);
      return today === undefined ? [] : [replace(source, type, today)];
    }),
  );
}

/** A template fails once for each type, so the file's other calls that publish such a pointer are mended with the first. */
function publishEdits(spot: Spot, project: Project): Edit[] {
  const { source } = spot;
  const statement = statementAt(spot);
  const pointer = cloudPointer(project);
  const isCloud = (name: string): boolean => {
    const declared = matchesIn(source, new RegExp(`[\\w>][\\s&]+${name}\\s*[(=;]`)).length;
    return declared > 0 && matchesIn(source, new RegExp(`${pointer}[\\s&]+${name}\\b`)).length === declared;
  };
  return matchesIn(source, /(?<=(?:\.|->)\s*)publish\b/).flatMap(({ start, end }) => {
    const [value] = bracketsAt({ source, offset: end })?.args ?? [];
    if (value === undefined || codeIn(value).includes("ros_ptr")) return [];
    const isNamed = start >= statement.start && end <= statement.end;
    return isNamed || (/^\w+$/.test(codeIn(value)) && isCloud(codeIn(value))) ? wrap(value, "pcl::ros_ptr(") : [];
  });
}

const toPcl = (source: Source, start: number): Edit[] => [
  replace(source, { start, end: start + "boost".length }, "pcl"),
  ...addInclude(source, "pcl/memory.h", start),
];

/** Makes PCL's pointer of the variable that an expression ends in, or of the result of its function. */
function redeclared(name: string, use: Piece, project: Project): Edit[] {
  const pattern = new RegExp(
    `\\bboost(?=\\s*::\\s*shared_ptr\\s*<[^;(){}=]*?>[\\s&]*(?:const[\\s&]+)?(?:\\w+::)*${name}\\b)`,
  );
  const all = matchesAnywhere(project, pattern).filter(
    ({ source, end }) => !/^[^>]*_msgs\b/.test(source.text.slice(end)),
  );
  const near = all.findLast(({ source, start }) => source === use.source && start < use.start);
  const isFunction = near && new RegExp(`${name}\\s*\\([^;]*\\{`).test(codeIn(statementAt(startOf(near))));
  return (near && !isFunction ? [near] : all).flatMap(({ source, start }) => toPcl(source, start));
}

function mendPointer({ from, to, value }: Mismatch, project: Project): Finding[] {
  const { source } = value;
  const code = codeIn(value);
  const isFromBoost =
    /boost::/.test(from) || (!/boost::/.test(to) && /Ptr(?: ?&)?'/.test(to) && !/::(?:Const)?Ptr'/.test(from));
  if (isFromBoost && /^boost\s*::\s*(?:make_shared\b|shared_ptr\s*<[^()]*\(\s*(?:new\b|\)))/.test(code)) {
    return [fix(REASON, toPcl(source, value.start))];
  }
  // Beside roscpp, both kinds are needed, and pcl_ros converts them with shared ownership.
  if (cppSources(project).some((each) => includesOf(each).some(({ header }) => header.startsWith("pcl_ros/")))) {
    const edits = wrap(value, isFromBoost ? "pcl::pcl_ptr(" : "pcl::ros_ptr(");
    return /^pcl::\w+_ptr\(/.test(code)
      ? []
      : [fix(ROS_KEEPS_BOOST, edits, addInclude(source, ROS_CLOUDS, value.start))];
  }
  const holder = isFromBoost ? /(\w+)\s*(?:\([^()]*\))?$/.exec(code) : /(\w+)\s*[=(]\s*$/.exec(leadOf(value));
  const edits = holder?.[1] === undefined ? [] : redeclared(holder[1], value, project);
  return [
    edits.length > 0 ? fix(REASON, edits) : review(`${REASON}: declare both sides with PCL's Ptr`, startOf(value)),
  ];
}

const OF_PCL = /\bpcl::|\bPointCloud<|Indices(?:Const)?Ptr/;
const pointee = (type: string): string | undefined =>
  /shared_ptr<(?:const )?(?:\w+::)*(\w+)[^']*'[})]?$/.exec(type)?.[1];

export const pclPointerRules: readonly FixRule[] = [
  {
    name: RULE,
    pattern: /^(?=[^]*\bshared_ptr<)(?=[^]*(?:\bpcl::|\bPointCloud<))/,
    mend(error, project) {
      const { spots, message } = error;
      const inStatement = (pattern: RegExp): Spot | undefined =>
        spots.find((at) => pattern.test(codeIn(statementAt(at))));
      const isOfRos = /__(?:s_)?get\w+'|serializ|_mfi::|'(?:.*::)?(?:subscribe|registerCallback|addCallback)\b/.test(
        message,
      );
      const [publishing, subscribing] = [
        inStatement(/\bpublish\s*\(/),
        inStatement(/\b(?:subscribe|registerCallback)\b/),
      ];
      if (publishing && isOfRos) {
        const edits = publishEdits(publishing, project);
        if (edits.length > 0)
          return [fix(ROS_KEEPS_BOOST, edits, addInclude(publishing.source, ROS_CLOUDS, publishing.offset))];
      }
      if (subscribing) {
        const edits = callbackEdits(subscribing, project);
        if (edits.length > 0) return [fix(ROS_KEEPS_BOOST, edits)];
      }
      const mismatch = mismatchesOf(error).find(({ from, to }) => {
        const kinds = [from, to].filter((type) => /boost::/.test(type)).length;
        return (
          kinds < 2 &&
          pointee(from) !== undefined &&
          pointee(to) !== undefined &&
          OF_PCL.test(from + to) &&
          (kinds === 1 || (pointee(from) === pointee(to) && !/std::shared_ptr/.test(from + to) && !/<const/.test(from)))
        );
      });
      return mismatch ? mendPointer(mismatch, project) : [];
    },
  },
];
