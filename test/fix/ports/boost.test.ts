import t from "tap";
import { mends } from "./old-program.js";

t.test("durations, paths and sockets of an older Boost", async (t) => {
  const source = String.raw`#include <boost/asio/io_service.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/io_service_strand.hpp>
#include <boost/asio/strand.hpp>
#include <boost/date_time/posix_time/posix_time_types.hpp>
#include <boost/filesystem.hpp>
#include <boost/thread/xtime.hpp>
#include "show.h"
namespace fs = boost::filesystem;
using boost::posix_time::milliseconds;

void times() {
  double period = 0.0255;
  show(milliseconds(period * 1000).total_microseconds()); // prints: 25000
  show(boost::posix_time::microseconds(2e3).total_microseconds()); // prints: 2000
  show(boost::posix_time::seconds(period * 100).total_milliseconds() // review: lost its fraction
  ); // prints: 2000
  boost::xtime now;
  boost::xtime_get(&now, boost::TIME_UTC);
  show((now.sec > 1000000000)); // prints: 1
}

void paths() {
  fs::path file("/maps/hall.pgm", fs::native);
  std::string name = file.filename();
  std::string copy = "old_" + file.stem();
  show(file.file_string() << " " << name << " " << copy); // prints: /maps/hall.pgm hall.pgm old_hall
  show(file.extension().substr(1) << " " << fs::directory_entry(file).leaf().string()); // prints: pgm hall.pgm
  try {
    fs::file_size(file);
  } catch (const fs::basic_filesystem_error<fs::path>& error) {
    show(error.path1().string()); // prints: /maps/hall.pgm
  }
}

void sockets() {
  boost::asio::io_service service;
  boost::asio::strand order(service);
  boost::asio::posix::stream_descriptor port(service, dup2(1, 40));
  show(port.native() << " " << (&port.get_io_service() == &order.context())); // prints: 40 1
}

int main() { times(); paths(); sockets(); }
`;
  await mends(t, { source, links: "boost_filesystem pthread" });
});
