import t from "tap";
import { leavesForReview, mends } from "./old-program.js";

const cmake = ["include_directories(SYSTEM /usr/include/opencv4)"];

t.test("C types, moved names and headers of OpenCV 2", async (t) => {
  const source = `#include <opencv/cxcore.hpp>
#include <opencv2/core/core_c.h>
#include "show.h"

int width(CvSize size) { return size.width; }
int first(const cv::Mat& image) { return image.at<uchar>(0, 0); }

int main() {
  IplImage* old = cvCreateImage(cvSize(4, 2), IPL_DEPTH_8U, 1);
  cvZero(old);
  cv::Mat shared(old), copy = cv::Mat(old, true);
  cv::Mat assigned = old;
  cvSet(old, cv::Scalar(7));
  show(first(shared) << first(copy) << first(assigned) << first(old)); // prints: 7077

  IplImage back = shared;
  show(back.width << " " << width(shared.size())); // prints: 4 4

  cv::line(copy, cv::Point(0, 0), cv::Point(3, 0), cv::Scalar(2));
  cv::vector<cv::string> names(2, "left");
  show(cv::sum(copy)[0] << " " << names[1]); // prints: 8 left
  show(std::hex << CV_FOURCC('M', 'J', 'P', 'G')); // prints: 47504a4d
}
`;
  await mends(t, { source, cmake, links: "opencv_core opencv_imgproc opencv_videoio" });
});

t.test("constants get today's names, and the branch for OpenCV 3 is taken", async (t) => {
  const source = `#include <opencv2/core.hpp>
#include "show.h"
using namespace cv;

int main() {
  Mat colour(1, 2, CV_8UC3, Scalar(0, 0, 255)), grey, sum;
  cvtColor(colour, grey, CV_BGR2GRAY);
  reduce(grey, sum, 1, CV_REDUCE_SUM, CV_32S);
  show(sum.at<int>(0) << " " << CV_LOAD_IMAGE_UNCHANGED << " " << CV_AA << " " << CV_CAP_PROP_FPS); // prints: 152 -1 16 5
  show(cvRect(1, 2, 3, 4).height << " " << CV_StsBadArg); // prints: 4 -5
#if CV_MAJOR_VERSION == 3
  Ptr<Mat> made = makePtr<Mat>(3, 3, CV_8U);
#else
  Ptr<Mat> made = cv::createMat(2, 2, CV_8U);
#endif
  show(made->rows); // prints: 3
}
`;
  const mended = await mends(t, { source, cmake, links: "opencv_core opencv_imgproc" });
  t.match(mended, "cvtColor(colour, grey, cv::COLOR_BGR2GRAY);");
});

t.test("CvBridge still lends out an image, and makes a message of one", async (t) => {
  const source = `#include <cv_bridge/CvBridge.h>
#include "show.h"

int main() {
  IplImage* blue = cvCreateImage(cvSize(3, 1), IPL_DEPTH_8U, 3);
  cvSet(blue, cvScalar(200, 0, 0));
  sensor_msgs::ImagePtr message = sensor_msgs::CvBridge::cvToImgMsg(blue, "bgr8");
  sensor_msgs::CvBridge bridge;
  show(cvGet2D(bridge.imgMsgToCv(message, "rgb8"), 0, 2).val[2]); // prints: 200
  show(bridge.cvToImgMsg(blue)->encoding << " " << bridge.fromImage(*message, "mono8")); // prints: 8UC3 1
  show(bridge.toIpl()->nChannels << " " << bridge.fromImage(*message, "none")); // prints: 1 0
  try {
    bridge.imgMsgToCv(message, "none");
  } catch (sensor_msgs::CvBridgeException&) {
    show("refused"); // prints: refused
  }
}
`;
  await mends(t, { source, depends: ["cv_bridge", "sensor_msgs"] });
});

t.test("detectors, and images that were released by hand, are left to a person", async (t) => {
  const source = `#include <opencv2/features2d.hpp>
void load() { cvLoadImage("a.png"); } // review: imread
void surf() { cv::SurfFeatureDetector detector(400); } // review: opencv_contrib
void orb() { cv::ORB detector; } // review: create
`;
  const files = { "gpu.cpp": "#include <opencv2/gpu/gpu.hpp> // review: cuda\n" };
  await leavesForReview(t, { source, files, cmake });
});
