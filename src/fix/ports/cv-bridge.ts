// sensor_msgs::CvBridge lent out an IplImage that it owned. Today's functions give a cv::Mat, which someone must keep.
import { fix, type FixRule } from "../fix-rule.js";
import { includesOf } from "../text/include-lines.js";
import { insert, lineAround, replace } from "../text/source.js";
import { cppSources } from "./error-wording.js";

const BRIDGE = `
#ifndef CV_BRIDGE_FOR_IPLIMAGE
#define CV_BRIDGE_FOR_IPLIMAGE
#include <opencv2/imgproc/imgproc_c.h>
namespace sensor_msgs {
typedef cv_bridge::Exception CvBridgeException;
class CvBridge {
 public:
  IplImage* imgMsgToCv(const ImageConstPtr& image, const std::string& encoding = "passthrough") {
    return keep(*image, encoding);
  }
  bool fromImage(const Image& image, const std::string& encoding = "passthrough") {
    try { return keep(image, encoding); } catch (const CvBridgeException&) { return false; }
  }
  IplImage* toIpl() { return kept_ ? &view_ : NULL; }
  static ImagePtr cvToImgMsg(const IplImage* image, const std::string& encoding = "passthrough") {
    const cv::Mat pixels = cv::cvarrToMat(image);
    const std::string own = cv::typeToString(pixels.type()).substr(3);
    return cv_bridge::CvImage(std_msgs::Header(), encoding == "passthrough" ? own : encoding, pixels).toImageMsg();
  }
 private:
  IplImage* keep(const Image& image, const std::string& encoding) {
    try { kept_ = cv_bridge::toCvCopy(image, encoding == "passthrough" ? "" : encoding); }
    catch (const std::runtime_error& error) { throw CvBridgeException(error.what()); }
    return &(view_ = cvIplImage(kept_->image));
  }
  cv_bridge::CvImagePtr kept_;
  IplImage view_;
};
}
#endif`;

const TODAY = "cv_bridge/cv_bridge.h";

export const cvBridgeRule: FixRule = {
  name: "cv-bridge",
  pattern: /^'?((?:cv_bridge|opencv_latest)\/CvBridge\.h)(?:: No such file|' file not found)/,
  mend(_, project, [, old]) {
    const sources = project.hasHeader(TODAY) ? cppSources(project) : [];
    const isUsed = sources.some(({ text }) => /\bCvBridge(?:Exception)?\b(?!\.h)/.test(text));
    return sources.flatMap((source) =>
      includesOf(source)
        .filter(({ header }) => header === old)
        .map(({ start, end }) =>
          fix(
            "cv_bridge has dropped sensor_msgs::CvBridge",
            replace(source, { start: start + 1, end: end - 1 }, TODAY),
            isUsed ? insert(source, lineAround({ source, offset: end }).end, BRIDGE) : [],
          ),
        ),
    );
  },
};
