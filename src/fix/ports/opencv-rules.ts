// What OpenCV 3 and 4 have moved, renamed or stopped converting.
import { fix, review, type Fix, type FixRule } from "../fix-rule.js";
import { codeOf, matchesIn } from "../text/cpp-code.js";
import { addInclude } from "../text/include-lines.js";
import { replace, type Spot } from "../text/source.js";
import { argumentsOf, conversion, namesOf } from "./mismatches.js";
import { missingName, movedHeaders, renamed, retired } from "./error-wording.js";
import { codeIn, leadOf, startOf, wrap, type Piece } from "./expressions.js";

const C_INTERFACE = "opencv2/core/core_c.h";
const NO_CONVERSION = "OpenCV no longer converts between its C and C++ types by itself";

const C_TYPES = /^(?:_?IplImage|Cv(?:Mat|Point(?:2D32f)?|Size|Scalar|Rect|TermCriteria))$/;
const converted = (value: Piece, callee: string): Fix =>
  fix(NO_CONVERSION, wrap(value, `${callee}(`), addInclude(value.source, C_INTERFACE, value.start));

const ONLY_3 = /(?<=^[ \t]*#[ \t]*(?:el)?if\b.*\bCV_(?:MAJOR_VERSION|VERSION_MAJOR)\s*)==(?=\s*3\b)/m;

/** Whether an error comes of passing over the branch for OpenCV 3: it lies in a later one, or misses a name from it. */
function missesBranch({ source, offset }: Spot, message: string): boolean {
  const [, name] = /'(?:\w+::)*(\w+)'/.exec(/declared|does not name|unknown type/.test(message) ? message : "") ?? [];
  return matchesIn(source, ONLY_3).some(({ start }) => {
    let depth = 1;
    const last = matchesIn(source, /^[ \t]*#[ \t]*(?<word>if|endif)/m, { start, end: source.text.length }).find(
      ({ groups }) => (depth += groups.word === "if" ? 1 : -1) === 0,
    );
    const branches = codeOf(source).slice(start, last?.start);
    if (/\bCV_\w*MAJOR\w*\s*(?:>|==\s*4)/.test(branches)) return false;
    return (
      (start < offset && offset < start + branches.length) || (!!name && new RegExp(`\\b${name}\\b`).test(branches))
    );
  });
}

/** It comes before the rules that would mend the code for OpenCV 2, which was not meant to be compiled. */
export const openCvVersionRule: FixRule = {
  name: "opencv-version",
  pattern: /\bcv\b|\b(?:CV_|cv[A-Z])|opencv|declared|does not name|unknown type/,
  mend({ at, message }, project) {
    if (at === undefined || !missesBranch(at, message) || !project.hasHeader("opencv4/opencv2/core.hpp")) return [];
    const edits = matchesIn(at.source, ONLY_3).map((sign) => replace(at.source, sign, ">="));
    return [fix("the code for OpenCV 3 serves OpenCV 4 too", edits)];
  },
};

export const openCvRules: readonly FixRule[] = [
  {
    // Its second argument, whether to copy, has the same place in cvarrToMat.
    name: "opencv-c-types",
    pattern:
      /^no matching (?:function for call to 'cv::Mat::Mat\((?:const )?(?:_?IplImage|CvMat)\*|(?:constructor|conversion) .*'(?:cv::)?Mat'[^]*from '(?:const )?(?:IplImage|CvMat) \*)/,
    mend({ at }) {
      const [first, second] = at ? argumentsOf(at) : [];
      if (first === undefined || codeIn(first).includes("cvarrToMat")) return [];
      const temporary = /\bMat(?=\s*\(\s*$)/.exec(leadOf(first));
      const start = first.start - leadOf(first).length + (temporary?.index ?? 0);
      if (!temporary || /\bnew\s+[\w:]*Mat\s*\(\s*$/.test(leadOf(first))) {
        return [converted({ ...first, end: (second ?? first).end }, "cv::cvarrToMat")];
      }
      const { source } = first;
      return [
        fix(
          NO_CONVERSION,
          replace(source, { start, end: start + 3 }, "cvarrToMat"),
          addInclude(source, C_INTERFACE, start),
        ),
      ];
    },
  },
  conversion("opencv-c-types", /^(?:_?IplImage|CvMat) ?\*$/, /^cv::(?:Mat|_InputArray)$/, ({ value }) => [
    converted(value, "cv::cvarrToMat"),
  ]),
  conversion(
    "opencv-c-types",
    /^cv::(?:Mat|Point|Size|Scalar|Rect|TermCriteria)\w*(?:<.*>)?$/,
    C_TYPES,
    ({ to, value }) => {
      const type = namesOf(to).find((name) => C_TYPES.test(name)) ?? "";
      return [converted(value, `cv${type.replace(/^(?:_|Cv)/, "")}`)];
    },
  ),
  ...["vector", "string"].map((name) =>
    renamed({
      rule: "opencv-names",
      reason: `OpenCV 3 no longer brings std::${name} into its namespace`,
      owner: "cv",
      names: { [name]: `std::${name}` },
    }),
  ),
  missingName("opencv-names", "CV_FOURCC", ({ piece }) => {
    const { source } = piece;
    const edits = [
      replace(source, piece, "cv::VideoWriter::fourcc"),
      ...addInclude(source, "opencv2/videoio.hpp", piece.start),
    ];
    return [fix("OpenCV 4 has renamed this", edits)];
  }),
  missingName("opencv-names", "cv(?:Load|Save|Decode|Encode)ImageM?", ({ name, piece }) => [
    review(`${name} is gone: cv::imread() and imwrite() use a cv::Mat, which is not released by hand`, startOf(piece)),
  ]),
  retired(
    "opencv-features",
    "cv",
    "(?:Orb|Sift|Surf)(?:FeatureDetector|DescriptorExtractor)|SURF|BriefDescriptorExtractor|GridAdaptedFeatureDetector",
    "detectors are made by their own class's create(), and some have moved to opencv_contrib",
  ),
  {
    name: "opencv-features",
    pattern:
      /abstract (?:class )?type 'cv::\w+'|type 'cv::\w+' is an abstract class|'create' (?:is not a member of|in) 'cv::(?:Feature|Descriptor)/,
    mend: ({ spots }) =>
      spots
        .slice(0, 1)
        .map((at) => review("since OpenCV 3, make this with its own class's create(), whose defaults may differ", at)),
  },
  movedHeaders("opencv-names", {
    "opencv/cv.hpp": "opencv2/opencv.hpp",
    "opencv/cxcore.hpp": "opencv2/core.hpp",
    "opencv/cxeigen.hpp": "opencv2/core/eigen.hpp",
    "opencv/ml.h": "opencv2/ml.hpp",
    "opencv/cvaux.h": "opencv2/opencv.hpp",
    "cvaux.h": "opencv2/opencv.hpp",
    "opencv2/nonfree/features2d.hpp": "SIFT is in <opencv2/features2d.hpp>, and SURF in opencv_contrib's xfeatures2d",
    "opencv2/nonfree/nonfree.hpp": "SIFT is in <opencv2/features2d.hpp>, and SURF in opencv_contrib's xfeatures2d",
    "opencv2/gpu/gpu.hpp": "cv::gpu has become the cuda modules of opencv_contrib",
    "opencv2/legacy/legacy.hpp": "OpenCV 3 has dropped the module; if nothing of it is used, remove the line",
    "opencv2/contrib/contrib.hpp": "OpenCV 3 has dropped the module; if nothing of it is used, remove the line",
  }),
];
