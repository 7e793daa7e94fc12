import t from "tap";
import { leavesForReview, mends } from "./old-program.js";

t.test("a cloud's header, stamp and pointer, as PCL 1.5 had them", async (t) => {
  const source = `#include <boost/make_shared.hpp>
#include <pcl/point_cloud.h>
#include <pcl/point_types.h>
#include <pcl/kdtree/kdtree_flann.h>
#include <pcl/ros/register_point_struct.h>
#include <pcl/segmentation/extract_clusters.h>
#include <sensor_msgs/PointCloud2.h>
#include "show.h"
typedef pcl::PointCloud<pcl::PointXYZ> Cloud;

size_t count(const Cloud::ConstPtr& cloud) { return cloud->size(); }

int main() {
  Cloud::Ptr cloud = boost::make_shared<Cloud>(2, 1);
  boost::shared_ptr<Cloud> other(new Cloud(3, 1));
  show(count(cloud) << " " << count(other)); // prints: 2 3

  std_msgs::Header header;
  header.frame_id = "mast";
  header.stamp = ros::Time(10, 500000000);
  cloud->header = header;
  other->header.stamp = ros::Time(12.0);
  other->header.stamp += ros::Duration(0.25);
  std_msgs::Header back = cloud->header;
  ros::Time when = other->header.stamp;
  show(back.frame_id << " " << back.stamp.toSec() << " " << when.toSec()); // prints: mast 10.5 12.25
  show(cloud->header.stamp.toSec() << " " << (other->header.stamp - header.stamp).toSec()); // prints: 10.5 1.75
  show((other->header.stamp - cloud->header.stamp).toSec()); // prints: 1.75
  std::cout << other->header.stamp; // review: now in microseconds
  show(""); // prints: 12250000

  sensor_msgs::PointCloud2 message;
  pcl::toROSMsg(*cloud, message);
  pcl::uint8_t width = message.width;
  show(int(width) << " " << pcl_isfinite(cloud->points[0].x) << pcl_isnan(1.0)); // prints: 2 10

  other->points[2].x = 9;
  pcl::KdTree<pcl::PointXYZ>::Ptr tree(new pcl::KdTreeFLANN<pcl::PointXYZ>);
  pcl::EuclideanClusterExtraction<pcl::PointXYZ> clustering;
  clustering.setSearchMethod(tree);
  clustering.setClusterTolerance(1);
  clustering.setInputCloud(other);
  std::vector<pcl::PointIndices> clusters;
  clustering.extract(clusters);
  show(clusters.size()); // prints: 2
}
`;
  await mends(t, { source, depends: ["sensor_msgs", "pcl", "roscpp"] });
});

t.test("clouds that are published and received keep roscpp's pointer", async (t) => {
  const source = `#include <pcl/point_types.h>
#include <pcl_ros/point_cloud.h>
#include "show.h"
typedef pcl::PointCloud<pcl::PointXYZ> Cloud;

struct Relay {
  void receive(const Cloud::ConstPtr& cloud);
  Cloud::ConstPtr last;
};
void Relay::receive(const Cloud::ConstPtr& cloud) { last = cloud; }

int main(int argc, char** argv) {
  ros::init(argc, argv, "relay");
  ros::NodeHandle node;
  Relay relay;
  ros::Subscriber in = node.subscribe("points", 1, &Relay::receive, &relay);
  ros::Publisher out = node.advertise<Cloud>("points", 1, true);
  Cloud::Ptr cloud(new Cloud(5, 1));
  out.publish(cloud);
  while (!relay.last && ros::ok()) ros::spinOnce();
  show(relay.last->size() << " " << (relay.last.get() == cloud.get())); // prints: 5 1
}
`;
  await mends(t, { source, depends: ["pcl_ros", "roscpp"], master: true });
});

t.test("a filter of messages, and a change of a cloud's header in place, are left to a person", async (t) => {
  const source = `#include <pcl/filters/voxel_grid.h>
#include <sensor_msgs/PointCloud2.h>
pcl::VoxelGrid<sensor_msgs::PointCloud2> grid; // review: PCLPointCloud2
struct Scan { pcl::PCLHeader header; };
void fill(std_msgs::Header& header);
void start(Scan& scan) {
  scan.header.stamp.fromSec(2); // review: set a ros::Time
  fill(scan.header); // review: there and back
}
`;
  await leavesForReview(t, { source, depends: ["sensor_msgs", "pcl"] });
});
