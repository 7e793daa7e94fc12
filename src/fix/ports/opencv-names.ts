// Names that OpenCV has renamed or moved to another header. The installed headers tell where each is today.
import { join } from "node:path";
import { systemHeaderFoldersAndBelow } from "../../installed/system-folders.js";
import { isFile } from "../../system/files.js";
import { readText } from "../../system/text.js";
import { fix, type FixRule, type Project } from "../fix-rule.js";
import { codeOf, matchesIn } from "../text/cpp-code.js";
import { addInclude } from "../text/include-lines.js";
import { replace } from "../text/source.js";
import { isFrom, missingName, type Missing } from "./error-wording.js";
import { callAt, startOf } from "./expressions.js";

const MODULES =
  "imgproc calib3d imgcodecs highgui videoio features2d objdetect photo video/tracking video/background_segm"
    .split(" ")
    .map((name) => `opencv2/${name}.hpp`);

/** Those with functions come first, since they include the constants of their module. */
const C_HEADERS = [
  ...["core/core", "core/types", "imgproc/imgproc", "imgproc/types", "highgui/highgui", "calib3d/calib3d"],
  ...["videoio/videoio", "videoio/legacy/constants", "imgcodecs/legacy/constants", "video/legacy/constants"],
  "photo/legacy/constants",
].map((name) => `opencv2/${name}_c.h`);

const installed = new Map<string, string>();

function installedCode(header: string, { workspace: { prefixes } }: Project): string {
  const key = JSON.stringify([header, prefixes]);
  let code = installed.get(key);
  if (code === undefined) {
    const own = prefixes.flatMap((prefix) => [join(prefix, "include"), join(prefix, "include/opencv4")]);
    const file = [...own, ...systemHeaderFoldersAndBelow()].map((folder) => join(folder, header)).find(isFile);
    code = file === undefined ? "" : codeOf({ file, text: readText(file) });
    installed.set(key, code);
  }
  return code;
}

/** Looks for an exported function or class, a C type, a macro or an enumerator. */
function headerOf(name: string, headers: readonly string[], project: Project): string | undefined {
  const forms = [
    `^(?:CV_EXPORTS\\w*|CVAPI\\(.*\\)|CV_INLINE|(?:class|struct) CV_EXPORTS\\w*)[^;(){}:]*\\b${name}\\s*[({:]`,
    `^(?:typedef struct|\\}|#\\s*define)\\s*${name}\\b`,
    ...(/^[A-Z]\w*_|^[A-Z]{4,}$/.test(name) ? [`(?:^|\\{)\\s*${name}\\s*=`] : []),
  ];
  const declaration = new RegExp(forms.join("|"), "m");
  return headers.find((header) => declaration.test(installedCode(header, project)));
}

/** The constants whose successors have the same values. */
const CONSTANTS: readonly [RegExp, string][] = [
  [/^CV_LOAD_IMAGE_/, "IMREAD_"],
  [/^CV_GUI_/, "WINDOW_GUI_"],
  [/^CV_(?:MOP|SHAPE)_/, "MORPH_"],
  [/^CV_(?=AA$)/, "LINE_"],
  [/^CV_(?=ITERATIVE$|EPNP$|P3P$)/, "SOLVEPNP_"],
  [/^CV_(?=[A-Za-z]+\d*2[A-Za-z])/, "COLOR_"],
  [/^CV_(?=(?:CAP_PROP|IMWRITE|WINDOW|EVENT|FONT|THRESH|INTER|RETR|CHAIN|HOUGH|TM|ADAPTIVE|FM|CALIB|REDUCE)_)/, ""],
  [/^CV_(?=FILLED$|RANSAC$|LMEDS$)/, ""],
];

/** A file that calls the C interface needs its headers anyway, and those still have the old constants. */
function successorOf({ name, piece: { source } }: Missing, project: Project): string | undefined {
  const [old, prefix = ""] = CONSTANTS.find(([each]) => each.test(name)) ?? [];
  if (old === undefined || source.file.endsWith(".c") || /\bIplImage\b/.test(codeOf(source))) return undefined;
  const today = name.replace(old, prefix);
  return headerOf(today, ["opencv2/core.hpp", "opencv2/core/base.hpp", ...MODULES], project) && `cv::${today}`;
}

function including(header: string | undefined, { name, piece }: Missing): ReturnType<FixRule["mend"]> {
  const edits = header === undefined ? [] : addInclude(piece.source, header, piece.start);
  return edits.length > 0 ? [fix(`OpenCV declares ${name} in <${header}>`, edits)] : [];
}

export const openCvNameRules: readonly FixRule[] = [
  missingName("opencv-constants", "CV_\\w+", (missing, project) => {
    const { source } = missing.piece;
    const today = successorOf(missing, project);
    if (today === undefined) return [];
    const uses = matchesIn(source, new RegExp(`\\b${missing.name}\\b`));
    return [fix(`OpenCV's ${missing.name} is now ${today}`, ...uses.map((use) => replace(source, use, today)))];
  }),
  missingName("opencv-names", "(?:CV_|[Cc]v[A-Z]|Ipl[A-Z]|IPL_)\\w*", (missing, project) =>
    including(headerOf(missing.name, C_HEADERS, project)?.replace(/(\w+)\/types_c/, "$1/$1_c"), missing),
  ),
  missingName("opencv-names", "\\w+", (missing, project) => {
    const { name, owner, piece } = missing;
    // Without its namespace, a word such as `line` is more likely a variable.
    const mayBeVariable = owner === "" && /^[a-z]/.test(name) && !callAt(startOf(piece));
    const isOpenCv = !mayBeVariable && /^(?:'cv'|(?:::)?cv::|)$/.test(owner) && isFrom("cv", missing, project);
    return isOpenCv ? including(headerOf(name, MODULES, project), missing) : [];
  }),
];
